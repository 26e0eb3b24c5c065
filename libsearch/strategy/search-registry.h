#pragma once

#include <gio/gio.h>
#include <libsearch/strategy/search-strategy.h>

G_BEGIN_DECLS

#define SEARCH_TYPE_REGISTRY (search_registry_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchRegistry, search_registry, SEARCH, REGISTRY, GObject)

SEARCH_API SearchRegistry *search_registry_get_default (void);
SEARCH_API SearchRegistry *search_registry_new (const char *const *folders);

SEARCH_API const char *const *search_registry_get_folders (SearchRegistry *self);
SEARCH_API SearchStrategy *
search_registry_lookup (SearchRegistry *self, const char *id, GError **error);

SEARCH_API guint search_registry_get_n_refusals (SearchRegistry *self);
SEARCH_API const char *search_registry_get_refused_path (SearchRegistry *self, guint index);
SEARCH_API const GError *search_registry_get_refusal (SearchRegistry *self, guint index);

G_END_DECLS
