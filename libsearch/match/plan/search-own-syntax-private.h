/* What the options mean for a query that names a strategy with a syntax of its own. The core folds
 * the patterns and the text, so that the plugin compares bytes and knows nothing of the options. */
#pragma once

#include "libsearch/match/fold/search-fold-private.h"
#include "libsearch/strategy/search-registry.h"

/* The strategy that the query names, if it has its own syntax. It belongs to the registry. */
SearchStrategy *search_own_syntax_lookup (SearchRegistry *registry, const SearchQuery *query);

/* FALSE if the strategy cannot do the query. */
gboolean search_own_syntax_choose_folding (SearchStrategy *strategy,
                                           const SearchQuery *query,
                                           SearchFolding *folding,
                                           GError **error);
