#pragma once

#include <glib-object.h>
#include <libsearch/search-macros.h>
#include <libsearch/strategy/search-capabilities.h>

G_BEGIN_DECLS

#define SEARCH_TYPE_STRATEGY (search_strategy_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchStrategy, search_strategy, SEARCH, STRATEGY, GObject)

SEARCH_API const char *search_strategy_get_id (SearchStrategy *self);
SEARCH_API const char *search_strategy_get_name (SearchStrategy *self);
SEARCH_API const char *search_strategy_get_summary (SearchStrategy *self);
SEARCH_API const char *search_strategy_get_path (SearchStrategy *self);
SEARCH_API SearchCapabilities search_strategy_get_capabilities (SearchStrategy *self);

G_END_DECLS
