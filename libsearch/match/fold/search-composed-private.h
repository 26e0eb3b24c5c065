/* Text as approximate matching counts its characters: folded, then composed again, so that é is one
 * character however it was stored. A plugin with its own syntax gets the same. */
#pragma once

#include "search-fold-private.h"

typedef struct
{
  SearchFolding folding;
  GString *bytes;
  GArray *changes;
  gsize original_length;
  SearchFolded folded;
} SearchComposed;

/* The part of these options that the core must apply; none for a regular expression. */
SearchFolding search_folding_for_rules (SearchOptions options);

void search_composed_init (SearchComposed *self, SearchFolding folding);
void search_composed_clear (SearchComposed *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SearchComposed, search_composed_clear)

/* Appends the next stretch of a text, and returns the new length. */
gsize search_composed_append (SearchComposed *self,
                              SearchSpan text,
                              const guint8 *from,
                              const guint8 *to);

/* Finds where an offset lies in the original. Inside what one letter became, it gives that letter's
 * end, and FALSE. */
gboolean search_composed_map_back (const SearchComposed *self, gsize offset, gsize *original);
