/* Searches a large file on several threads, in pieces cut between lines. */
#pragma once

#include "search-reading-private.h"

/* Where what is left of a text begins. */
typedef struct
{
  guint64 offset; /* Of its margin. */
  guint64 n_lines;
  guint64 own_start; /* From the start of the text, as `offset` is. */
} SearchRest;

/* Whether each line of a text can be searched apart from the others. */
gboolean search_pieces_suit (const SearchScan *scan);

/* Searches a plain file that is ASCII or UTF-8, whose text begins at `text_start`; `settled` says
 * that its encoding is known. At a line that is too long or another encoding it stops short, and
 * leaves the rest to the caller. */
void
search_pieces_search (SearchReading *reading, gsize text_start, gboolean settled, SearchRest *rest);
