/* A study as an editor runs it: on a thread, with progress, and perhaps cancelled. */
#include "libsearch/libsearch.h"
#include "libsearch/study/search-display-private.h"
#include "libsearch/study/search-report-private.h"

#include <pthread.h>

typedef struct
{
  GCancellable *cancellable;
  double cancel_at;
  double fraction;
  SearchReport *report;
  GError *error;
} Job;

static void
on_progress (double fraction, const char *label, gpointer user_data)
{
  Job *job = user_data;

  g_assert_cmpfloat (fraction, >=, job->fraction);
  g_assert_nonnull (label);
  job->fraction = fraction;
  if (fraction >= job->cancel_at)
    g_cancellable_cancel (job->cancellable);
}

static gpointer
run_job (gpointer data)
{
  Job *job = data;
  g_autoptr (SearchText) text = search_text_new_from_string ("aaaa\nAAAA\nbb\n");
  g_autoptr (SearchStudy) study = search_study_new (text, NULL);
  g_autoptr (SearchQuery) query = search_query_new ("aa", SEARCH_OPTION_IGNORE_CASE);

  job->report =
      search_study_compare (study, query, on_progress, job, job->cancellable, &job->error);
  return NULL;
}

static void
run_on_thread (Job *job)
{
  pthread_t thread;

  g_assert_cmpint (pthread_create (&thread, NULL, run_job, job), ==, 0);
  pthread_join (thread, NULL);
}

static void
test_report (void)
{
  Job job = { .cancel_at = 2 };
  guint n_rows;

  run_on_thread (&job);
  g_assert_no_error (job.error);
  g_assert_cmpfloat (job.fraction, ==, 1);
  n_rows = g_list_model_get_n_items (G_LIST_MODEL (job.report));
  g_assert_cmpuint (n_rows, >=, 10);
  for (guint i = 0; i < n_rows; i++)
    {
      g_autoptr (SearchMeasurement) row = g_list_model_get_item (G_LIST_MODEL (job.report), i);
      const char *id = search_strategy_get_id (search_measurement_get_strategy (row));

      g_assert_cmpstr (search_measurement_get_label (row), ==, id);
      g_assert_cmpuint (search_measurement_get_n_matches (row), ==, 3);
      g_assert_cmpuint (search_measurement_get_fastest_ns (row), <=,
                        search_measurement_get_search_ns (row));
      g_assert_cmpuint (search_measurement_get_search_ns (row), <=,
                        search_measurement_get_slowest_ns (row));
      g_assert_cmpint (search_measurement_get_counter (row, "lines"), ==,
                       g_str_equal (id, "harrison") ? 3 : -1);
    }
  g_object_unref (job.report);
}

static void
test_cancel (void)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  Job job = { cancellable, .cancel_at = 0.3 };

  run_on_thread (&job);
  g_assert_null (job.report);
  g_assert_error (job.error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_cmpfloat (job.fraction, <, 0.5);
  g_error_free (job.error);
}

/* To finish, this would take 100,000 comparisons at each of a million places. */
static void
test_cancel_within_a_scan (void)
{
  g_autofree char *string = g_strnfill (1100000, 'a');
  g_autoptr (SearchText) text = search_text_new_from_string (string);
  g_autoptr (SearchQuery) query = search_query_new (string + 1000000, SEARCH_OPTION_NONE);
  g_autoptr (SearchStudy) study = search_study_new (text, NULL);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  search_query_set_strategy (query, "naive");
  g_cancellable_cancel (cancellable);
  g_assert_null (search_study_trace (study, query, 1, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static char *
draw_bars (guint64 slowest_ns)
{
  g_autoptr (SearchReport) report = g_object_new (SEARCH_TYPE_REPORT, NULL);
  g_autoptr (GRegex) rest = g_regex_new ("^(?!<rect x).*\n", G_REGEX_MULTILINE, 0, NULL);
  g_autofree char *chart = NULL;

  report->title = g_strdup ("");
  report->method = g_strdup ("");
  for (guint64 median = 1000; median <= 2000; median += 1000)
    {
      SearchMeasurement *row = search_measurement_new ("id", "label", 0);

      g_array_append_vals (row->search_times, (guint64[]){ median - 1, median, slowest_ns }, 3);
      g_ptr_array_add (report->measurements, row);
    }
  chart = search_report_format (report, SEARCH_REPORT_FORMAT_SVG);
  return g_regex_replace_literal (rest, chart, -1, 0, "", 0, NULL);
}

static void
test_slow_run_leaves_the_bars (void)
{
  g_autofree char *steady = draw_bars (2000);
  g_autofree char *held_up = draw_bars (900000);

  g_assert_nonnull (strstr (steady, "width=\"380.0\""));
  g_assert_cmpstr (held_up, ==, steady);
}

static void
assert_shown (char *shown, const char *expected)
{
  g_assert_cmpstr (shown, ==, expected);
  g_free (shown);
}

static void
test_figures (void)
{
  assert_shown (search_display_time (999), "999 ns");
  assert_shown (search_display_time (9996), "10.0 µs");
  assert_shown (search_display_time (999700), "1.00 ms");
  assert_shown (search_display_time (2.5e12), "2500 s");
  assert_shown (search_display_size (1536), "1.50 KiB");
  assert_shown (search_display_count (1234567), "1,234,567");
  assert_shown (search_display_text ("a\n\x1b\xff\xef\xbf\xbfçz", 10, 6),
                "a\\n\\x1b\\xff\\u{ffff}ç…");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/study/report", test_report);
  g_test_add_func ("/study/cancel", test_cancel);
  g_test_add_func ("/study/cancel-within-a-scan", test_cancel_within_a_scan);
  g_test_add_func ("/study/slow-run-leaves-the-bars", test_slow_run_leaves_the_bars);
  g_test_add_func ("/study/figures", test_figures);
  return g_test_run ();
}
