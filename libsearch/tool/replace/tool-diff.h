/* replace --diff: a unified diff for `git apply` and `patch -p1`. It holds the file's own bytes, so
 * applying it gives just what --in-place would. */
#pragma once

#include <libsearch/libsearch.h>

/* `edits` to `text`, which is `before` decoded, make `after`. */
void tool_diff (GString *out,
                const char *name,
                GBytes *before,
                GBytes *after,
                GBytes *text,
                SearchEdits *edits);

/* The name for a diff of a file. Neither program follows a link or takes “..”, so it is the real
 * path from the working folder; for a file outside that, from the root. */
char *tool_diff_name_file (const char *path);
