#pragma once

#include "search-registry.h"

/* Fails, saying where it looked, if no plugin was loaded. */
gboolean search_registry_check_not_empty (SearchRegistry *self, GError **error);

/* Leaves out the plugins that their folder lists as being on request. */
SearchRegistry *search_registry_new_partial (const char *const *folders);

/* The whole registry of the same folders, which shares the strategies already loaded. */
SearchRegistry *search_registry_new_completing (SearchRegistry *partial);

/* As much of the default registry as the planner could pick from for a literal pattern. */
SearchRegistry *search_registry_get_default_for_literals (void);
