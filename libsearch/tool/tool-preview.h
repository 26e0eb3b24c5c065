/* replace --dry-run: the lines that would change, before and after. */
#pragma once

#include <libsearch/libsearch.h>

void tool_preview (GString *out, const char *name, SearchText *text, SearchEdits *edits);
