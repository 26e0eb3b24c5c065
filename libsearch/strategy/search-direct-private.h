/* A byte plugin run by itself, with no matcher between: for checking it and for watching it. */
#pragma once

#include "search-strategy-private.h"

typedef struct
{
  SearchStrategy *strategy;
  const SearchPlugin *plugin;
  SearchPluginRequest request; /* The caller fills in the patterns, frequencies and sample. */
  GStrv values;
  gpointer prepared;
} SearchDirect;

/* `settings` are "key=value" strings, or NULL. It must then stay where it is until cleared. */
gboolean search_direct_prepare (SearchDirect *self,
                                SearchStrategy *strategy,
                                const char *const *settings,
                                GError **error);
void search_direct_clear (SearchDirect *self);

/* Sets `index` to NULL for a plugin that has none. */
gboolean search_direct_build_index (
    SearchDirect *self, const guint8 *bytes, gsize length, gpointer *index, GError **error);

/* Hears everything and does nothing, until the caller replaces some of its functions. */
extern const SearchObserver search_direct_idle_observer;

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SearchDirect, search_direct_clear)
