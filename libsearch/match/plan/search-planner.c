/* The planner prices each job with each strategy that can do it, and prepares the cheapest. */

#include "config.h"

#include "search-planner-private.h"

#include "libsearch/search-error.h"
#include "libsearch/strategy/search-registry-private.h"

#include <glib/gi18n-lib.h>

/* A plugin that takes one pattern at a time is asked about this many of them. */
#define MAX_ESTIMATED_PATTERNS 4

/* Sorting the merged occurrences, for each pattern and each byte of text. */
#define MERGE_NS 0.01

typedef struct
{
  SearchStrategy *strategy;
  const SearchJob *job;
  double cost;
} Candidate;

SearchJob
search_job_make (SearchRoute route,
                 const SearchPluginPattern *patterns,
                 gsize n_patterns,
                 const SearchSample *sample)
{
  return (SearchJob){
    .route = route,
    .request = {
      .struct_size = sizeof (SearchPluginRequest),
      .patterns = patterns,
      .n_patterns = n_patterns,
      .frequencies = sample->frequencies,
      .sample = sample->bytes,
      .sample_length = sample->length,
      .table_limit = SEARCH_TABLE_LIMIT,
    },
  };
}

void
search_choice_clear (SearchChoice *self)
{
  g_clear_pointer (&self->runner, search_runner_free);
  g_clear_pointer (&self->filter, search_filter_free);
  *self = (SearchChoice){ NULL };
}

static gboolean
can_do (const SearchPlugin *plugin, const SearchJob *job)
{
  gboolean has_own_rules = (plugin->capabilities & SEARCH_CAPABILITIES_OWN_RULES) != 0;

  return (plugin->capabilities & job->needs) == job->needs &&
         has_own_rules == (job->route == SEARCH_ROUTE_RULES);
}

/* Negative if the plugin gives no estimate. */
static double
estimate (const SearchPlugin *plugin, const SearchJob *job, GStrv settings)
{
  SearchPluginRequest request = job->request;
  gsize n_patterns = request.n_patterns;
  gsize n_asked = MIN (n_patterns, MAX_ESTIMATED_PATTERNS);
  double sum = 0;

  request.settings = (const char *const *) settings;
  if (!(plugin->capabilities & SEARCH_CAPABILITY_ESTIMATE))
    return -1;
  if (n_patterns == 1 || (plugin->capabilities & SEARCH_CAPABILITY_MANY_PATTERNS))
    return plugin->estimate (&request);

  request.n_patterns = 1;
  for (gsize i = 0; i < n_asked; i++)
    {
      double cost;

      request.patterns = &job->request.patterns[i * n_patterns / n_asked];
      cost = plugin->estimate (&request);
      if (!(cost >= 0))
        return -1;
      sum += cost + MERGE_NS;
    }
  return sum * (double) n_patterns / (double) n_asked;
}

/* Adds the jobs that the strategy can do; unless `is_named`, only those that it estimates. */
static gboolean
add_candidates (GArray *candidates,
                SearchStrategy *strategy,
                gboolean is_named,
                const SearchQuery *query,
                const SearchJob *jobs,
                guint n_jobs,
                GError **error)
{
  const SearchPlugin *plugin = search_strategy_get_plugin (strategy);
  g_auto (GStrv) settings = NULL;

  for (guint i = 0; i < n_jobs; i++)
    {
      Candidate candidate = { strategy, &jobs[i], 0 };

      if (!can_do (plugin, &jobs[i]))
        continue;
      if (settings == NULL)
        settings =
            search_strategy_resolve_settings (strategy, search_query_get_settings (query), error);
      if (settings == NULL)
        return FALSE;

      if (!is_named)
        candidate.cost = estimate (plugin, &jobs[i], settings);
      if (candidate.cost >= 0)
        {
          candidate.cost += jobs[i].overhead;
          g_array_append_val (candidates, candidate);
        }
    }
  return TRUE;
}

static const char *
describe_job (const SearchJob *job, SearchCapabilities offered)
{
  SearchCapabilities lacking = job->needs & ~offered;

  if (lacking & SEARCH_CAPABILITY_REGEX)
    return _ ("regular expressions");
  if (lacking & SEARCH_CAPABILITY_APPROXIMATE)
    return _ ("approximate matching");
  return job->route == SEARCH_ROUTE_RULES ? _ ("several patterns at once") : _ ("literal patterns");
}

static gboolean
list_named (GArray *candidates,
            SearchRegistry *registry,
            const SearchQuery *query,
            const SearchJob *jobs,
            guint n_jobs,
            GError **error)
{
  const char *id = search_query_get_strategy (query);
  SearchStrategy *strategy = search_registry_lookup (registry, id, error);

  if (strategy == NULL || !add_candidates (candidates, strategy, TRUE, query, jobs, n_jobs, error))
    return FALSE;
  if (candidates->len == 0)
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_INCOMPATIBLE,
                 _ ("Strategy “%s” cannot be used for %s"), id,
                 describe_job (jobs, search_strategy_get_capabilities (strategy)));
  return candidates->len > 0;
}

/* Settings narrow the choice to the strategies that have them. */
static gboolean
list_all (GArray *candidates,
          SearchRegistry *registry,
          const SearchQuery *query,
          const SearchJob *jobs,
          guint n_jobs,
          GError **error)
{
  gboolean lacks_settings = FALSE;
  g_autofree char *folders = NULL;

  for (guint i = 0; i < g_list_model_get_n_items (G_LIST_MODEL (registry)); i++)
    {
      g_autoptr (SearchStrategy) strategy = g_list_model_get_item (G_LIST_MODEL (registry), i);

      if (search_strategy_get_capabilities (strategy) & SEARCH_CAPABILITY_ESTIMATE)
        lacks_settings |= !add_candidates (candidates, strategy, FALSE, query, jobs, n_jobs, NULL);
    }
  if (candidates->len > 0)
    return TRUE;

  folders = g_strjoinv (", ", (GStrv) search_registry_get_folders (registry));
  if (lacks_settings)
    {
      g_autofree char *settings = g_strjoinv (", ", (GStrv) search_query_get_settings (query));

      g_set_error (
          error, SEARCH_ERROR, SEARCH_ERROR_BAD_SETTING,
          _ ("Name the strategy that “%s” is for: none that is chosen automatically takes it"),
          settings);
    }
  else
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_NO_STRATEGY,
                 _ ("No strategy that can be chosen automatically for %s was found in: %s"),
                 describe_job (jobs, SEARCH_CAPABILITY_NONE), folders);
  return FALSE;
}

static SearchRunner *
prepare (const Candidate *candidate, const SearchQuery *query, GError **error)
{
  SearchPluginRequest request = candidate->job->request;
  g_auto (GStrv) settings = search_strategy_resolve_settings (
      candidate->strategy, search_query_get_settings (query), NULL);

  request.settings = (const char *const *) settings;
  if (candidate->job->countable != NULL && (search_strategy_get_capabilities (candidate->strategy) &
                                            SEARCH_CAPABILITY_EXACT_FREQUENCIES))
    request.frequencies = search_text_get_frequencies (candidate->job->countable);
  return search_runner_new (candidate->strategy, &request, error);
}

static int
compare_costs (gconstpointer a, gconstpointer b)
{
  const Candidate *first = a;
  const Candidate *second = b;

  return (first->cost > second->cost) - (first->cost < second->cost);
}

static void
record_choice (SearchChoice *choice, const Candidate *chosen, const Candidate *end)
{
  choice->route = chosen->job->route;
  choice->cost = chosen->cost;
  for (const Candidate *other = chosen; other < end && choice->second == NULL; other++)
    if (other->strategy != chosen->strategy)
      {
        choice->second = other->strategy;
        choice->second_cost = other->cost;
      }
}

gboolean
search_planner_choose (SearchRegistry *registry,
                       const SearchQuery *query,
                       const SearchJob *jobs,
                       guint n_jobs,
                       SearchChoice *choice,
                       GError **error)
{
  g_autoptr (GArray) candidates = g_array_sized_new (FALSE, FALSE, sizeof (Candidate), 16);
  g_autoptr (GError) refusal = NULL;
  gboolean is_named = search_query_get_strategy (query) != NULL;

  *choice = (SearchChoice){ NULL };
  if (!search_registry_check_not_empty (registry, error) ||
      !(is_named ? list_named : list_all) (candidates, registry, query, jobs, n_jobs, error))
    return FALSE;

  g_array_sort (candidates, compare_costs);
  for (guint i = 0; i < candidates->len; i++)
    {
      const Candidate *candidate = &g_array_index (candidates, Candidate, i);

      g_clear_error (&refusal);
      choice->runner = prepare (candidate, query, &refusal);
      if (choice->runner != NULL)
        {
          record_choice (choice, candidate, candidate + (candidates->len - i));
          return TRUE;
        }
      if (!g_error_matches (refusal, SEARCH_ERROR, SEARCH_ERROR_LIMIT))
        break;
      choice->refused = candidate->strategy;
    }
  g_propagate_error (error, g_steal_pointer (&refusal));
  return FALSE;
}
