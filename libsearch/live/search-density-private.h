/* Density: roughly where the matches of one segment start, in constant space. */
#pragma once

#include <libsearch/match/search-match.h>

/* About one slot for each pixel of a scrollbar, even when one segment is the whole text. */
#define SEARCH_DENSITY_N_SLOTS 1024

typedef struct
{
  guint64 slots[SEARCH_DENSITY_N_SLOTS / 64]; /* A bit for each: whether a match starts in it. */
  guint shift;                                /* A slot covers 1 << shift bytes. */
} SearchDensity;

/* It starts zeroed. Offsets count from `origin`. */
void search_density_add (SearchDensity *self, guint64 origin, const SearchMatch *matches, gsize n);

/* How many of the marked slots start before the offset. */
guint search_density_count_before (const SearchDensity *self, guint64 offset);
