#pragma once

#include "search-registry.h"

/* Fails, saying where it looked, if no plugin was loaded. */
gboolean search_registry_check_not_empty (SearchRegistry *self, GError **error);
