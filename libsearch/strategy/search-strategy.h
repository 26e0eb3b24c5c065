#pragma once

#include <glib-object.h>
#include <libsearch/search-macros.h>
#include <libsearch/strategy/search-capabilities.h>

G_BEGIN_DECLS

#define SEARCH_TYPE_STRATEGY (search_strategy_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchStrategy, search_strategy, SEARCH, STRATEGY, GObject)

SEARCH_API SearchStrategy *search_strategy_new_for_path (const char *path, GError **error);

SEARCH_API const char *search_strategy_get_id (SearchStrategy *self);
SEARCH_API const char *search_strategy_get_name (SearchStrategy *self);
SEARCH_API const char *search_strategy_get_summary (SearchStrategy *self);
SEARCH_API const char *search_strategy_get_path (SearchStrategy *self);
SEARCH_API SearchCapabilities search_strategy_get_capabilities (SearchStrategy *self);
SEARCH_API GStrv search_strategy_dup_capability_names (SearchStrategy *self);

SEARCH_API const char *const *search_strategy_get_setting_keys (SearchStrategy *self);
SEARCH_API const char *search_strategy_get_setting_summary (SearchStrategy *self, const char *key);
SEARCH_API const char *search_strategy_get_setting_default (SearchStrategy *self, const char *key);
SEARCH_API GStrv search_strategy_dup_setting_choices (SearchStrategy *self, const char *key);

G_END_DECLS
