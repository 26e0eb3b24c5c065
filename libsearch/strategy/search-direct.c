#include "search-direct-private.h"

gboolean
search_direct_prepare (SearchDirect *self,
                       SearchStrategy *strategy,
                       const char *const *settings,
                       GError **error)
{
  GError *plugin_error = NULL;

  self->strategy = strategy;
  self->plugin = search_strategy_get_plugin (strategy);
  self->values = search_strategy_resolve_settings (strategy, settings, error);
  if (self->values == NULL)
    return FALSE;

  self->request.struct_size = sizeof self->request;
  self->request.settings = (const char *const *) self->values;
  self->request.table_limit = SEARCH_TABLE_LIMIT;
  self->prepared = self->plugin->prepare (&self->request, &plugin_error);
  if (self->prepared == NULL)
    search_strategy_propagate_error (strategy, error, plugin_error);
  return self->prepared != NULL;
}

void
search_direct_clear (SearchDirect *self)
{
  if (self->prepared != NULL)
    self->plugin->free (g_steal_pointer (&self->prepared));
  g_clear_pointer (&self->values, g_strfreev);
}

gboolean
search_direct_build_index (
    SearchDirect *self, const guint8 *bytes, gsize length, gpointer *index, GError **error)
{
  GError *plugin_error = NULL;

  *index = NULL;
  if (self->plugin->build_index == NULL)
    return TRUE;

  *index = self->plugin->build_index (self->prepared, bytes, length, &plugin_error);
  if (*index == NULL)
    search_strategy_propagate_error (self->strategy, error, plugin_error);
  return *index != NULL;
}

static void
ignore_align (SearchObserver *observer, gsize text_position)
{
}

static void
ignore_look (SearchObserver *observer,
             gsize text_position,
             gsize pattern_position,
             SearchLook outcome)
{
}

static void
ignore_cell (
    SearchObserver *observer, const char *table, const char *row, const char *column, gint64 value)
{
}

static void
ignore_count (SearchObserver *observer, const char *counter, guint64 amount)
{
}

static void
ignore_note (SearchObserver *observer, const char *name, gint64 value)
{
}

const SearchObserver search_direct_idle_observer = {
  .align = ignore_align,
  .look = ignore_look,
  .cell = ignore_cell,
  .count = ignore_count,
  .note = ignore_note,
};
