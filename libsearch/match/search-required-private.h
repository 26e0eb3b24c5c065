/* What a text must hold for a matcher to find anything in it, so that an index can rule texts
 * out. */
#pragma once

#include "fold/search-fold-private.h"
#include "search-matcher.h"

#include "libsearch/search-plugin.h"

/* A text that has a match holds at least one of these literals, once it is folded. They are folded
 * already, and may be as short as a byte. One may lie beside the match, and may hold line ends. */
typedef struct
{
  SearchFolding folding;
  GArray *literals; /* Of SearchPluginPattern, without free bits. Never empty. */
  GStringChunk *storage;
} SearchRequired;

/* Gives SearchRequired sets, every one of which holds; none if nothing is known. They are valid as
 * long as both the array and the matcher are. */
GPtrArray *search_matcher_list_required (SearchMatcher *self);
