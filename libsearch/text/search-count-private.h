#pragma once

#include "search-count.h"

/* The last offset at or before `offset` that is inside neither a character nor a CRLF. Counts of
 * the two sides of such a cut add up. */
gsize search_find_cut (const guint8 *bytes, gsize length, gsize offset);

/* The offset after that many characters or line ends; `length` if there are fewer. */
gsize search_skip_chars (const guint8 *bytes, gsize length, gsize n_chars);
gsize search_skip_line_ends (const guint8 *bytes, gsize length, gsize n_line_ends);
