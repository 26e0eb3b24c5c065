#pragma once

#include "libsearch/search-plugin.h"
#include "search-strategy.h"

#define SEARCH_TABLE_LIMIT ((gsize) 1 << 30)
#define SEARCH_CAPABILITIES_OWN_RULES                                                              \
  (SEARCH_CAPABILITY_REGEX | SEARCH_CAPABILITY_APPROXIMATE | SEARCH_CAPABILITY_OWN_SYNTAX)

/* Checks the descriptor. On success the strategy refers to it for good, so it must be constant. */
SearchStrategy *
search_strategy_new_for_plugin (const SearchPlugin *plugin, const char *path, GError **error);

/* Always a whole SearchPlugin: members that an older plugin lacks are zero. */
const SearchPlugin *search_strategy_get_plugin (SearchStrategy *self);

/* Turns "key=value" strings (or NULL) into the values that a SearchPluginRequest holds. */
GStrv
search_strategy_resolve_settings (SearchStrategy *self, const char *const *given, GError **error);

/* Takes the error that the plugin set, or NULL if it failed without one, and gives it as a
 * SearchError that names the strategy. */
void search_strategy_propagate_error (SearchStrategy *self, GError **error, GError *plugin_error);
