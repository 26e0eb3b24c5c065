/* Regular expressions that are only literals, such as cat|dog, are searched for as literals. */
#pragma once

#include "libsearch/match/search-query.h"
#include "libsearch/strategy/search-registry.h"

/* A query for literals that gives the same matches, if a plugin knows one; or NULL. For each of its
 * patterns, adds to `owners` the guint32 number of the expression that it came from. */
SearchQuery *
search_find_equivalent (const SearchQuery *query, SearchRegistry *registry, GArray *owners);
