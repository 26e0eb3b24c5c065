/* Comparisons and sweeps: every strategy on the same queries, and all must agree. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "libsearch/search-error.h"
#include "search-display-private.h"
#include "search-measure-private.h"
#include "search-report-private.h"
#include "search-study-private.h"

#define DEFAULT_RUNS 7

/* The study of 1984 drew 200 patterns of each length from 20,000 characters. A longer text gets
 * fewer, for about the same work. */
#define SWEEP_MOST_PATTERNS 200
#define SWEEP_LEAST_PATTERNS 5
#define SWEEP_BYTES_PER_LENGTH 4000000

static const guint sweep_lengths[] = { 2, 3, 5, 10, 15, 25, 50, 100 };

typedef struct
{
  SearchMeasure measure;
  GPtrArray *contenders;
  SearchReport *report;
  GError *first_refusal;

  SearchStudyProgressFunc progress;
  gpointer user_data;
  const char *label;
  double n_passes_done;
  double n_passes;
} Contest;

static void
contest_clear (Contest *self)
{
  g_clear_pointer (&self->contenders, g_ptr_array_unref);
  g_clear_object (&self->report);
  g_clear_error (&self->first_refusal);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Contest, contest_clear)

static void
on_pass (gpointer user_data)
{
  Contest *self = user_data;

  if (self->progress != NULL)
    self->progress (self->n_passes_done / self->n_passes, self->label, self->user_data);
  self->n_passes_done++;
}

static double
count_passes (const Contest *self, guint n_queries)
{
  return n_queries * ((double) self->measure.n_runs + SEARCH_MEASURE_EXTRA_PASSES);
}

static gboolean
contest_begin (Contest *self,
               SearchStudy *study,
               const SearchQuery *with_options,
               guint n_queries,
               GCancellable *cancellable,
               GError **error)
{
  self->contenders = search_study_list_contenders (study, with_options, error);
  if (self->contenders == NULL)
    return FALSE;

  self->report = g_object_new (SEARCH_TYPE_REPORT, NULL);
  self->report->n_series = self->contenders->len;
  self->measure.text = study->text;
  self->measure.has_options = with_options != NULL;
  self->measure.registry = study->registry;
  self->measure.cancellable = cancellable;
  self->measure.on_pass = on_pass;
  self->measure.user_data = self;
  self->n_passes = count_passes (self, n_queries) * self->contenders->len;
  return TRUE;
}

static SearchReport *
contest_finish (Contest *self, GError **error)
{
  if (self->report->measurements->len == 0)
    {
      g_propagate_error (error, g_steal_pointer (&self->first_refusal));
      return NULL;
    }
  if (self->progress != NULL)
    self->progress (1, self->label, self->user_data);
  return g_steal_pointer (&self->report);
}

static SearchQuery *
make_query_for (const SearchContender *contender, const SearchQuery *plain)
{
  SearchQuery *query = search_query_copy (plain);

  search_query_set_strategy (query, contender->id);
  for (GStrv setting = contender->settings; *setting != NULL; setting++)
    search_query_add_setting (query, *setting);
  return query;
}

static gboolean
measure_queries (Contest *self,
                 const SearchContender *contender,
                 GPtrArray *queries,
                 SearchMeasurement *into,
                 GError **error)
{
  for (guint q = 0; q < queries->len; q++)
    {
      g_autoptr (SearchQuery) query = make_query_for (contender, queries->pdata[q]);

      if (g_cancellable_set_error_if_cancelled (self->measure.cancellable, error) ||
          !search_measure (&self->measure, query, into, error))
        return FALSE;
    }
  return TRUE;
}

/* The queries are known to be sound, so these errors are one strategy's refusal. */
static gboolean
take_refusal (Contest *self, const SearchContender *contender, const GError *error)
{
  g_autofree char *note = NULL;

  if (!g_error_matches (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT) &&
      !g_error_matches (error, SEARCH_ERROR, SEARCH_ERROR_BAD_PATTERN))
    return FALSE;

  if (contender->settings[0] != NULL)
    note = g_strdup_printf ("%s (%s)", error->message, contender->label);
  search_report_add_note (self->report, note != NULL ? note : error->message);
  if (self->first_refusal == NULL)
    self->first_refusal = g_error_copy (error);
  return TRUE;
}

static gboolean
check_agreement (const SearchMeasurement *a, const SearchMeasurement *b, GError **error)
{
  g_autofree char *a_count = search_display_count (a->n_matches);
  g_autofree char *b_count = search_display_count (b->n_matches);

  if (a->n_matches != b->n_matches)
    g_set_error (
        error, SEARCH_ERROR, SEARCH_ERROR_BAD_PLUGIN,
        _ ("The strategies disagree on the number of matches: “%s” found %s, and “%s” found %s"),
        a->label, a_count, b->label, b_count);
  else if (a->digest != b->digest)
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_PLUGIN,
                 _ ("The strategies disagree: “%s” and “%s” found matches in different places"),
                 a->label, b->label);
  return a->n_matches == b->n_matches && a->digest == b->digest;
}

/* Adds a measurement for each strategy that takes the queries. */
static gboolean
contest_run (Contest *self, GPtrArray *queries, guint pattern_length, GError **error)
{
  GPtrArray *measurements = self->report->measurements;
  guint first = measurements->len;

  for (guint c = 0; c < self->contenders->len; c++)
    {
      const SearchContender *contender = self->contenders->pdata[c];
      g_autoptr (SearchMeasurement) row =
          search_measurement_new (contender->id, contender->label, c);
      g_autoptr (GError) failure = NULL;
      double passes_after = self->n_passes_done + count_passes (self, queries->len);

      row->pattern_length = pattern_length;
      self->label = contender->label;
      if (measure_queries (self, contender, queries, row, &failure))
        {
          g_ptr_array_add (measurements, g_object_ref (row));
          if (!check_agreement (measurements->pdata[first], row, error))
            return FALSE;
        }
      else if (!take_refusal (self, contender, failure))
        {
          g_propagate_error (error, g_steal_pointer (&failure));
          return FALSE;
        }
      self->n_passes_done = passes_after;
    }
  return TRUE;
}

/* The strategies take turns, so that a machine that speeds up or slows down favours none. */
static gboolean
contest_repeat (Contest *self, const SearchQuery *plain, guint n_rounds, GError **error)
{
  for (guint round = 0; round < n_rounds; round++)
    for (guint i = 0; i < self->report->measurements->len; i++)
      {
        SearchMeasurement *row = search_report_at (self->report, i);
        const SearchContender *contender = self->contenders->pdata[row->series];
        g_autoptr (SearchQuery) query = make_query_for (contender, plain);

        self->label = contender->label;
        if (g_cancellable_set_error_if_cancelled (self->measure.cancellable, error) ||
            !search_measure_again (&self->measure, query, row, error))
          return FALSE;
      }
  return TRUE;
}

static GPtrArray *
new_query_list (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) search_query_free);
}

static void
describe_comparison (SearchReport *report, const SearchMeasure *measure, const SearchQuery *query)
{
  g_autofree char *patterns = search_study_describe_patterns (query);
  g_autofree char *options = search_study_describe_options (query);
  g_autofree char *size = search_display_size (search_text_get_length (measure->text));
  g_autofree char *matches = search_display_count (search_report_at (report, 0)->n_matches);
  guint n_runs = search_report_at (report, 0)->search_times->len;

  if (measure->has_options && options[0] != '\0')
    /* Translators: a pattern, a size, and such as "ignoring case, as whole words". */
    report->title =
        g_strdup_printf (_ ("Searching for %s in %s of text, %s"), patterns, size, options);
  else
    report->title = g_strdup_printf (_ ("Searching for %s in %s of text"), patterns, size);
  report->method = g_strdup_printf (
      measure->has_options
          ? g_dngettext (GETTEXT_PACKAGE, "Matches: %s. Times are of %u run.",
                         "Matches: %s. Times are medians of %u runs.", n_runs)
          : g_dngettext (GETTEXT_PACKAGE, "Exact, overlapping matches: %s. Times are of %u run.",
                         "Exact, overlapping matches: %s. Times are medians of %u runs.", n_runs),
      matches, n_runs);
}

/**
 * search_study_compare:
 * @self: a study
 * @query: the patterns; the rest is used only after [method@Search.Study.set_uses_options]
 * @progress: (scope call) (nullable) (closure user_data): hears how it is going
 * @user_data: passed to @progress
 * @cancellable: (nullable): stops the work
 * @error: where to say why it failed
 *
 * Has each strategy find the exact, overlapping matches of the patterns, or those of the query's
 * options, and measures it.
 *
 * A strategy that refuses the patterns gets a note in the report, and it is an error only if all
 * do. Strategies that disagree are a `SEARCH_ERROR_BAD_PLUGIN`.
 *
 * Returns: (transfer full): the report, or `NULL`
 */
SearchReport *
search_study_compare (SearchStudy *self,
                      const SearchQuery *query,
                      SearchStudyProgressFunc progress,
                      gpointer user_data,
                      GCancellable *cancellable,
                      GError **error)
{
  g_auto (Contest) contest = { .progress = progress, .user_data = user_data };
  g_autoptr (GPtrArray) queries = new_query_list ();
  SearchQuery *plain;
  SearchReport *report;
  guint n_runs;

  g_return_val_if_fail (SEARCH_IS_STUDY (self), NULL);
  g_return_val_if_fail (query != NULL, NULL);

  if (!search_study_check (self, error))
    return NULL;
  plain = search_study_copy_patterns (query, self->uses_options, error);
  if (plain == NULL)
    return NULL;
  g_ptr_array_add (queries, plain);

  n_runs = self->n_runs > 0 ? self->n_runs : DEFAULT_RUNS;
  contest.measure.n_runs = 1;
  if (!contest_begin (&contest, self, self->uses_options ? query : NULL, 1, cancellable, error))
    return NULL;
  contest.n_passes += (n_runs - 1.0) * contest.contenders->len;
  if (!contest_run (&contest, queries, 0, error) ||
      !contest_repeat (&contest, plain, n_runs - 1, error))
    return NULL;

  report = contest_finish (&contest, error);
  if (report != NULL)
    describe_comparison (report, &contest.measure, plain);
  return report;
}

static GPtrArray *
draw_queries (SearchText *text, GRand *random, guint n_queries, guint length)
{
  GPtrArray *queries = new_query_list ();
  guint64 n_places = search_text_get_n_chars (text) - length + 1;

  for (guint q = 0; q < n_queries; q++)
    {
      guint64 first = (guint64) (g_rand_double (random) * (double) n_places);
      SearchRange range = { search_text_char_to_byte (text, first),
                            search_text_char_to_byte (text, first + length) };
      g_autoptr (GBytes) bytes = search_text_get_bytes (text, &range);
      SearchQuery *query = search_query_new (NULL, SEARCH_OPTION_OVERLAP);

      search_query_add_bytes (query, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
      g_ptr_array_add (queries, query);
    }
  return queries;
}

/**
 * search_study_sweep:
 * @self: a study
 * @seed: the same seed draws the same patterns
 * @progress: (scope call) (nullable) (closure user_data): hears how it is going
 * @user_data: passed to @progress
 * @cancellable: (nullable): stops the work
 * @error: where to say why it failed
 *
 * Compares the strategies on patterns of 2 to 100 characters, drawn from the text at random: 200 of
 * each length from a text of up to 20,000 bytes, and from a longer one fewer, down to 5.
 *
 * Returns: (transfer full): a report with a measurement for each length and strategy, or `NULL`
 */
SearchReport *
search_study_sweep (SearchStudy *self,
                    guint32 seed,
                    SearchStudyProgressFunc progress,
                    gpointer user_data,
                    GCancellable *cancellable,
                    GError **error)
{
  g_auto (Contest) contest = { .progress = progress, .user_data = user_data };
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autofree char *size = NULL;
  guint n_lengths = 0;
  guint n_queries;

  g_return_val_if_fail (SEARCH_IS_STUDY (self), NULL);

  if (!search_study_check (self, error))
    return NULL;
  while (n_lengths < G_N_ELEMENTS (sweep_lengths) &&
         sweep_lengths[n_lengths] <= search_text_get_n_chars (self->text))
    n_lengths++;
  if (n_lengths == 0)
    {
      g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_RANGE,
                   _ ("The text is too short to draw patterns from"));
      return NULL;
    }
  n_queries = (guint) CLAMP (SWEEP_BYTES_PER_LENGTH / search_text_get_length (self->text),
                             SWEEP_LEAST_PATTERNS, SWEEP_MOST_PATTERNS);
  contest.measure.n_runs = MAX (self->n_runs, 1);
  if (!contest_begin (&contest, self, NULL, n_lengths * n_queries, cancellable, error))
    return NULL;

  for (guint i = 0; i < n_lengths; i++)
    {
      g_autoptr (GPtrArray) queries =
          draw_queries (self->text, random, n_queries, sweep_lengths[i]);

      if (!contest_run (&contest, queries, sweep_lengths[i], error))
        return NULL;
    }
  size = search_display_size (search_text_get_length (self->text));
  contest.report->is_sweep = TRUE;
  contest.report->title = g_strdup_printf (_ ("Patterns of growing length in %s of text"), size);
  contest.report->method = g_strdup_printf (
      _ ("%u patterns of each length, drawn from the text with seed %u. Times are their medians."),
      n_queries, seed);
  return contest_finish (&contest, error);
}
