/* replace --dry-run: the lines that would change, before and after. */
#pragma once

#include <libsearch/libsearch.h>

/* Appends them to `out`. The new lines also go to `encoder`, which fails where saving would. */
gboolean tool_preview (GString *out,
                       const char *name,
                       SearchText *text,
                       SearchEdits *edits,
                       GOutputStream *encoder,
                       GError **error);
