/* replace --dry-run: the lines that would change, before and after. */
#pragma once

#include <libsearch/libsearch.h>

/* `separator` follows the name. */
void
tool_preview (GString *out, const char *name, char separator, GBytes *text, SearchEdits *edits);
