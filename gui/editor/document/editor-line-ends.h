/* The three line ends, by their names: LF, CRLF and CR. */
#pragma once

#include <libsearch/libsearch.h>

G_BEGIN_DECLS

const char *editor_line_end_get_name (const char *line_end);
const char *editor_line_end_from_name (const char *name);
const char *editor_line_end_find_commonest (SearchText *text, gboolean *is_mixed);
SearchReplacer *editor_line_end_new_converter (const char *line_end, GError **error);

G_END_DECLS
