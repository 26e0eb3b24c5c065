#include "search-equivalent-private.h"

#include "search-planner-private.h"

typedef struct
{
  SearchQuery *query;
  GArray *owners;
  guint32 n_expressions;
} Equivalent;

static void
add_literals (const SearchPluginPattern *literals, gsize n, gboolean ignores_case, gpointer data)
{
  Equivalent *self = data;

  if (ignores_case)
    search_query_set_options (self->query,
                              search_query_get_options (self->query) | SEARCH_OPTION_IGNORE_CASE);
  for (gsize i = 0; i < n; i++)
    {
      search_query_add_bytes (self->query, literals[i].bytes, literals[i].length);
      g_array_append_val (self->owners, self->n_expressions);
    }
  self->n_expressions++;
}

static SearchQuery *
ask (SearchStrategy *strategy, const SearchQuery *query, GArray *owners)
{
  static const guint64 no_frequencies[256];
  SearchOptions options = search_query_get_options (query);
  guint n_patterns = search_query_get_n_patterns (query);
  g_autofree SearchPluginPattern *patterns = g_new0 (SearchPluginPattern, n_patterns);
  g_auto (GStrv) settings = search_strategy_resolve_settings (strategy, NULL, NULL);
  g_autoptr (SearchQuery) literals =
      search_query_new (NULL, options & (SEARCH_OPTION_WHOLE_WORD | SEARCH_OPTION_WHOLE_LINE));
  Equivalent equivalent = { literals, g_array_set_size (owners, 0) };
  SearchPluginRequest request = {
    .struct_size = sizeof request,
    .patterns = patterns,
    .n_patterns = n_patterns,
    .settings = (const char *const *) settings,
    .frequencies = no_frequencies,
    .sample = (const guint8 *) "",
    .table_limit = SEARCH_TABLE_LIMIT,
    .flags = search_flags_for_options (options),
  };

  for (guint i = 0; i < n_patterns; i++)
    patterns[i].bytes = search_query_get_pattern (query, i, &patterns[i].length);
  search_strategy_get_plugin (strategy)->list_equivalent (&request, add_literals, &equivalent);
  return equivalent.n_expressions == n_patterns ? g_steal_pointer (&literals) : NULL;
}

SearchQuery *
search_find_equivalent (const SearchQuery *query, SearchRegistry *registry, GArray *owners)
{
  SearchCapabilities needs =
      SEARCH_CAPABILITY_REGEX | SEARCH_CAPABILITY_ESTIMATE |
      (search_query_get_n_patterns (query) > 1 ? SEARCH_CAPABILITY_MANY_PATTERNS : 0);
  const char *const *settings = search_query_get_settings (query);
  SearchQuery *literals = NULL;

  if (search_query_get_strategy (query) != NULL || (settings != NULL && settings[0] != NULL))
    return NULL;

  for (guint i = 0; literals == NULL && i < g_list_model_get_n_items (G_LIST_MODEL (registry)); i++)
    {
      g_autoptr (SearchStrategy) strategy = g_list_model_get_item (G_LIST_MODEL (registry), i);

      if ((search_strategy_get_capabilities (strategy) & needs) == needs &&
          search_strategy_get_plugin (strategy)->list_equivalent != NULL)
        literals = ask (strategy, query, owners);
    }
  return literals;
}
