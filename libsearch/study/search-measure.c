/* Times are taken through a matcher, as users search. Inspections come from a separate, watched
 * pass, so that counting them slows nothing that is timed. */
#include "search-measure-private.h"

#include "libsearch/match/plan/search-runner-private.h"
#include "libsearch/match/search-matcher.h"
#include "search-watch-private.h"

/* A search this quick is slowed by what another strategy left in the processor. */
#define QUICK_NS 1000000

#define DIGEST_MULTIPLIER G_GUINT64_CONSTANT (0x9E3779B97F4A7C15)

typedef struct
{
  SearchWatch watch;
  SearchMeasurement *into;
  guint64 index_bytes;
} Tally;

static void
on_align (SearchObserver *observer, gsize text_position)
{
  search_watch_poll ((SearchWatch *) observer);
}

static void
on_look (SearchObserver *observer, gsize text_position, gsize pattern_position, SearchLook outcome)
{
  ((Tally *) observer)->into->inspections++;
}

static void
on_count (SearchObserver *observer, const char *counter, guint64 amount)
{
  Tally *tally = (Tally *) observer;

  if (strcmp (counter, "index-bytes") == 0)
    tally->index_bytes = amount;
  else
    search_measurement_add_to_counter (tally->into, counter, amount);
}

/* A plugin for one pattern reads the text once for each. */
static gboolean
watch_plugin (Tally *tally, const SearchQuery *query, GError **error)
{
  g_autoptr (GArray) patterns = search_watch_list_patterns (query);
  SearchCapabilities has = search_strategy_get_capabilities (tally->watch.strategy);
  guint at_once = has & SEARCH_CAPABILITY_MANY_PATTERNS ? patterns->len : 1;
  gboolean ok = TRUE;

  for (guint p = 0; ok && p < patterns->len; p += at_once)
    ok = search_watch_run (&tally->watch, &g_array_index (patterns, SearchPluginPattern, p),
                           at_once, error);
  search_watch_clear (&tally->watch);
  return ok;
}

static guint64
mix (guint64 digest, guint64 value)
{
  digest = (digest + value + 1) * DIGEST_MULTIPLIER;
  return digest ^ digest >> 32;
}

static gboolean
digest_matches (const SearchBatch *batch, gpointer user_data)
{
  SearchMeasurement *into = user_data;

  for (gsize i = 0; i < batch->n_matches; i++)
    into->digest = mix (mix (mix (into->digest, batch->matches[i].start), batch->matches[i].end),
                        batch->matches[i].pattern);
  into->n_matches += batch->n_matches;
  return TRUE;
}

static gboolean
drop_matches (const SearchBatch *batch, gpointer user_data)
{
  return TRUE;
}

/* With options, only the matcher knows what the plugin is given: fragments, or folded text. */
static gboolean
watch_matcher (const SearchMeasure *self, Tally *tally, const SearchQuery *query, GError **error)
{
  g_autoptr (SearchMatcher) matcher = search_matcher_new (query, self->text, self->registry, error);
  gboolean ok;

  search_runner_observe_thread (&tally->watch.observer);
  ok = matcher != NULL && search_matcher_scan (matcher, self->text, NULL, drop_matches, NULL,
                                               self->cancellable, error);
  search_runner_observe_thread (NULL);
  return ok;
}

static gboolean
count_inspections (const SearchMeasure *self,
                   Tally *tally,
                   const SearchQuery *query,
                   GError **error)
{
  SearchCapabilities has = search_strategy_get_capabilities (tally->watch.strategy);

  tally->into->is_instrumented = (has & SEARCH_CAPABILITY_INSTRUMENTED) != 0;
  if (!(has & (SEARCH_CAPABILITY_INSTRUMENTED | SEARCH_CAPABILITY_INDEX)))
    return TRUE;

  tally->watch.observer = search_direct_idle_observer;
  tally->watch.observer.align = on_align;
  tally->watch.observer.look = on_look;
  tally->watch.observer.count = on_count;
  return self->has_options ? watch_matcher (self, tally, query, error)
                           : watch_plugin (tally, query, error);
}

/* This pass also warms the caches, and leaves any index with the text. */
static gboolean
learn_matches (const SearchMeasure *self,
               const SearchQuery *query,
               SearchMeasurement *into,
               gsize *table_size,
               GError **error)
{
  g_autoptr (SearchMatcher) matcher = NULL;

  self->on_pass (self->user_data);
  matcher = search_matcher_new (query, self->text, self->registry, error);
  if (matcher == NULL)
    return FALSE;

  g_set_object (&into->strategy, search_matcher_get_strategy (matcher));
  *table_size = search_matcher_get_table_size (matcher);
  return search_matcher_scan (matcher, self->text, NULL, digest_matches, into, self->cancellable,
                              error);
}

static gboolean
time_run (const SearchMeasure *self,
          const SearchQuery *query,
          guint64 *prepare_ns,
          guint64 *search_ns,
          GError **error)
{
  guint64 began = search_now_ns ();
  g_autoptr (SearchMatcher) matcher = search_matcher_new (query, self->text, self->registry, error);
  guint64 prepared = search_now_ns ();

  if (matcher == NULL || !search_matcher_scan (matcher, self->text, NULL, drop_matches, NULL,
                                               self->cancellable, error))
    return FALSE;

  *search_ns = search_now_ns () - prepared;
  *prepare_ns = prepared - began;
  return TRUE;
}

static void
keep_times (GArray *kept, GArray *times, gboolean median_only)
{
  guint64 median = search_times_sort (times);

  if (median_only)
    g_array_append_val (kept, median);
  else
    g_array_append_vals (kept, times->data, times->len);
  search_times_sort (kept);
}

static gboolean
time_runs (const SearchMeasure *self,
           const SearchQuery *query,
           SearchMeasurement *into,
           GError **error)
{
  g_autoptr (GArray) prepare_times = g_array_new (FALSE, FALSE, sizeof (guint64));
  g_autoptr (GArray) search_times = g_array_new (FALSE, FALSE, sizeof (guint64));

  for (guint run = 0; run < self->n_runs; run++)
    {
      guint64 prepare_ns, search_ns;

      self->on_pass (self->user_data);
      if (!time_run (self, query, &prepare_ns, &search_ns, error))
        return FALSE;
      prepare_ns += into->index_ns;
      g_array_append_val (prepare_times, prepare_ns);
      g_array_append_val (search_times, search_ns);
    }
  keep_times (into->prepare_times, prepare_times, into->pattern_length > 0);
  keep_times (into->search_times, search_times, into->pattern_length > 0);
  return TRUE;
}

gboolean
search_measure (const SearchMeasure *self,
                const SearchQuery *query,
                SearchMeasurement *into,
                GError **error)
{
  Tally tally = { .into = into };
  gsize table_size;

  if (!learn_matches (self, query, into, &table_size, error))
    return FALSE;

  self->on_pass (self->user_data);
  tally.watch = (SearchWatch){
    .text = self->text,
    .strategy = into->strategy,
    .settings = search_query_get_settings (query),
    .cancellable = self->cancellable,
  };
  if (!count_inspections (self, &tally, query, error))
    return FALSE;

  into->n_chars += search_text_get_n_chars (self->text);
  into->table_size = MAX (into->table_size, table_size + tally.index_bytes);
  into->index_ns = tally.watch.index_ns;
  return time_runs (self, query, into, error);
}

gboolean
search_measure_again (const SearchMeasure *self,
                      const SearchQuery *query,
                      SearchMeasurement *into,
                      GError **error)
{
  guint64 unused_ns;

  if (search_measurement_get_fastest_ns (into) < QUICK_NS &&
      !time_run (self, query, &unused_ns, &unused_ns, error))
    return FALSE;
  return time_runs (self, query, into, error);
}
