/* The matcher's promises besides which bytes match: errors, planning, threads and streams. */

#include "support.h"

#include <gio/gunixinputstream.h>
#include <glib-unix.h>
#include <glib/gstdio.h>
#include <pthread.h>
#include <string.h>

#define TOOL_DEFAULTS (SEARCH_OPTION_CANONICAL | SEARCH_OPTION_ANY_LINE_END)

static void
assert_refused (const SearchQuery *query,
                SearchRegistry *registry,
                SearchError code,
                const char *glob)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (search_matcher_new (query, NULL, registry, &error));
  g_assert_error (error, SEARCH_ERROR, (int) code);
  if (!g_pattern_match_simple (glob, error->message))
    g_test_fail_printf ("“%s” is not like “%s”", error->message, glob);
}

static void
test_refusals (void)
{
  static const struct
  {
    const char *patterns;
    const char *strategy;
    SearchOptions options;
    SearchError code;
    const char *glob;
  } rows[] = {
    { "", NULL, 0, SEARCH_ERROR_BAD_PATTERN, "*no pattern*" },
    { "a||b", NULL, 0, SEARCH_ERROR_BAD_PATTERN, "Pattern 2*empty*" },
    { "\u0301", NULL, SEARCH_OPTION_IGNORE_ACCENTS, SEARCH_ERROR_BAD_PATTERN, "*only accents*" },
    { "a", "no-such", 0, SEARCH_ERROR_NO_STRATEGY, "*no-such*" },
    { "a", "kmp", SEARCH_OPTION_REGEX, SEARCH_ERROR_INCOMPATIBLE, "*kmp*regular expression*" },
    { "ab", "kmp", SEARCH_OPTION_APPROXIMATE, SEARCH_ERROR_INCOMPATIBLE, "*kmp*approximate*" },
    { "a", "regex", 0, SEARCH_ERROR_INCOMPATIBLE, "*regex*literal*" },
    { "a", NULL, SEARCH_OPTION_REGEX | SEARCH_OPTION_IGNORE_ACCENTS, SEARCH_ERROR_INCOMPATIBLE,
      "*regular expression*accents*" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++)
    {
      g_autoptr (SearchQuery) query =
          make_query (rows[i].patterns, rows[i].options, rows[i].strategy);

      assert_refused (query, NULL, rows[i].code, rows[i].glob);
    }
}

static void
test_no_plugins (void)
{
  g_autofree char *folder = g_dir_make_tmp (NULL, NULL);
  g_autofree char *glob = g_strconcat ("*", folder, "*", NULL);
  g_autoptr (SearchRegistry) registry = search_registry_new ((const char *[]){ folder, NULL });
  g_autoptr (SearchQuery) query = make_query ("a", 0, NULL);

  assert_refused (query, registry, SEARCH_ERROR_NO_STRATEGY, glob);
  g_rmdir (folder);
}

static void
test_settings (void)
{
  g_autoptr (SearchQuery) query = make_query ("a", 0, NULL);
  g_autoptr (SearchMatcher) matcher = NULL;

  search_query_add_setting (query, "table=weak");
  matcher = search_matcher_new (query, NULL, NULL, NULL);
  g_assert_cmpstr (search_strategy_get_id (search_matcher_get_strategy (matcher)), ==, "kmp");

  search_query_add_setting (query, "colour=red");
  assert_refused (query, NULL, SEARCH_ERROR_BAD_SETTING, "Name the strategy*");
}

static void
test_tables_of_all_patterns (void)
{
  g_autoptr (SearchQuery) query = make_query ("", 0, "automaton");
  g_autofree char *pattern = g_strnfill (200000, 'a');

  for (guint i = 0; i < 30; i++)
    {
      pattern[i] = 'b';
      search_query_add_pattern (query, pattern);
    }
  assert_refused (query, NULL, SEARCH_ERROR_LIMIT, "*automaton*1024 MiB*");
}

static void
assert_chosen (const SearchQuery *query, SearchText *text, const char *glob)
{
  g_autoptr (SearchMatcher) matcher = search_matcher_new (query, text, NULL, NULL);
  g_autofree char *explanation = search_matcher_explain (matcher);

  if (!g_pattern_match_simple (glob, explanation))
    g_test_fail_printf ("“%s” is not like “%s”", explanation, glob);
}

static void
test_choice (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (3);
  g_autoptr (GString) string = g_string_new ("");
  g_autoptr (SearchText) text = NULL;
  g_autoptr (SearchQuery) one = make_query ("word", TOOL_DEFAULTS, NULL);
  g_autoptr (SearchQuery) caseless = make_query ("working", SEARCH_OPTION_IGNORE_CASE, NULL);
  g_autoptr (SearchQuery) named = make_query ("word", SEARCH_OPTION_IGNORE_CASE, "kmp");
  g_autoptr (SearchQuery) accented = make_query ("word", SEARCH_OPTION_IGNORE_ACCENTS, NULL);
  g_autoptr (SearchText) odd_text = NULL;
  g_autoptr (SearchQuery) lengthy = make_query ("", 0, NULL);
  g_autoptr (SearchQuery) many = make_query ("", 0, NULL);

  while (string->len < 20000)
    g_string_append_c (string, (char) g_rand_int_range (rand, 'a', 'z' + 1));
  text = make_text (string);
  odd_text = make_text (g_string_prepend (string, "ſ\u212A"));
  search_query_add_bytes (lengthy, (const guint8 *) string->str, 600);
  for (guint i = 0; i < 1000; i++)
    search_query_add_bytes (many, (const guint8 *) string->str + i, 12);

  assert_chosen (one, text, "menorfreq-vector (* kernel, *): the lowest estimate*");
  assert_chosen (caseless, odd_text, "menorfreq-vector*1 fragment, which the core verifies");
  assert_chosen (accented, text, "menorfreq-vector*rare spellings*");
  assert_chosen (named, text, "kmp*by name*folded copy*");
  assert_chosen (lengthy, text, "q-gram*");
  assert_chosen (many, text, "filtered-aho-corasick*");
}

static void
test_bad_ranges (void)
{
  g_autoptr (SearchQuery) query = make_query ("a", 0, NULL);
  g_autoptr (SearchText) text = search_text_new_from_string ("aaa");
  g_autoptr (SearchMatcher) matcher = search_matcher_new (query, text, NULL, NULL);
  static const SearchRange ranges[] = { { 2, 1 }, { 0, 4 } };
  g_autoptr (GError) error = NULL;
  SearchMatch match;
  gboolean found;

  for (guint i = 0; i < G_N_ELEMENTS (ranges); i++)
    {
      g_assert_null (search_matcher_find_all (matcher, text, &ranges[i], NULL, &error));
      g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_RANGE);
      g_clear_error (&error);
    }
  g_assert_false (search_matcher_find_next (matcher, text, NULL, 4, &found, &match, NULL, &error));
  g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_RANGE);
}

static gboolean
cancel (const SearchBatch *batch, gpointer user_data)
{
  g_cancellable_cancel (user_data);
  return TRUE;
}

static void
test_cancel (void)
{
  static const SearchOptions options[] = { 0, SEARCH_OPTION_IGNORE_ACCENTS, SEARCH_OPTION_REGEX };
  g_autoptr (GString) string = g_string_new ("");
  g_autoptr (SearchText) text = NULL;

  append_repeated (string, "some words ", 20000);
  text = make_text (string);
  for (guint i = 0; i < G_N_ELEMENTS (options); i++)
    {
      g_autoptr (SearchQuery) query = make_query ("absent", options[i], NULL);
      g_autoptr (SearchMatcher) matcher = search_matcher_new (query, text, NULL, NULL);
      g_autoptr (GCancellable) cancellable = g_cancellable_new ();
      g_autoptr (GError) error = NULL;

      g_assert_false (
          search_matcher_scan (matcher, text, NULL, cancel, cancellable, cancellable, &error));
      g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    }
}

static gboolean
stop_at_match (const SearchBatch *batch, gpointer user_data)
{
  *(gsize *) user_data += batch->n_matches;
  return batch->n_matches == 0;
}

/* The pipe stays open, so a scan that waited for more would never return. */
static void
test_prompt_stream (void)
{
  static const SearchOptions options[] = { 0, TOOL_DEFAULTS | SEARCH_OPTION_WHOLE_WORD,
                                           SEARCH_OPTION_IGNORE_ACCENTS, SEARCH_OPTION_REGEX };

  for (guint i = 0; i < G_N_ELEMENTS (options); i++)
    {
      g_autoptr (SearchQuery) query = make_query ("fault", options[i], NULL);
      g_autoptr (SearchMatcher) matcher = search_matcher_new (query, NULL, NULL, NULL);
      g_autoptr (GInputStream) stream = NULL;
      gsize n_matches = 0;
      int ends[2];

      g_assert_true (g_unix_open_pipe (ends, 0, NULL));
      stream = g_unix_input_stream_new (ends[0], TRUE);
      g_assert_cmpint (write (ends[1], "a fault\n", 8), ==, 8);
      g_assert_true (
          search_matcher_scan_stream (matcher, stream, stop_at_match, &n_matches, NULL, NULL));
      g_assert_cmpuint (n_matches, ==, 1);
      close (ends[1]);
    }
}

static void
test_failing_stream (void)
{
  g_autoptr (SearchQuery) query = make_query ("a", 0, NULL);
  g_autoptr (SearchMatcher) matcher = search_matcher_new (query, NULL, NULL, NULL);
  g_autoptr (GInputStream) stream = g_memory_input_stream_new ();
  g_autoptr (GError) error = NULL;
  guint64 count;

  g_input_stream_close (stream, NULL, NULL);
  g_assert_false (search_matcher_count_stream (matcher, stream, &count, NULL, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CLOSED);
}

static void
test_long_run_of_marks (void)
{
  g_autoptr (GString) string = g_string_new ("xa");
  g_autoptr (SearchQuery) blind = make_query ("ab", SEARCH_OPTION_IGNORE_ACCENTS, NULL);
  g_autoptr (SearchQuery) canonical = make_query ("ab", SEARCH_OPTION_CANONICAL, NULL);
  g_autoptr (SearchMatcher) matcher = search_matcher_new (blind, NULL, NULL, NULL);
  g_autoptr (GArray) streamed = g_array_new (FALSE, FALSE, sizeof (SearchMatch));
  g_autoptr (GInputStream) stream = NULL;
  g_autoptr (SearchText) text = NULL;
  g_autoptr (GArray) matches = NULL;
  g_autoptr (GArray) none = NULL;

  append_repeated (string, "\u0301\u0323", 200000);
  g_string_append (string, "b\u0301");
  text = make_text (string);
  matches = find_all (blind, text);
  g_assert_cmpuint (matches->len, ==, 1);
  g_assert_cmpuint (g_array_index (matches, SearchMatch, 0).start, ==, 1);
  g_assert_cmpuint (g_array_index (matches, SearchMatch, 0).end, ==, string->len);

  stream = g_memory_input_stream_new_from_data (string->str, (gssize) string->len, NULL);
  g_assert_true (search_matcher_scan_stream (matcher, stream, append_batch, streamed, NULL, NULL));
  assert_same_matches (streamed, matches);

  none = find_all (canonical, text);
  g_assert_cmpuint (none->len, ==, 0);
}

/* No place in a periodic text says where the list stands, so this has to go back to the start. */
static void
test_previous_in_periodic_text (void)
{
  g_autoptr (GString) string = g_string_new ("b");
  g_autoptr (SearchQuery) query = make_query ("aaa", 0, NULL);
  g_autoptr (SearchMatcher) matcher = search_matcher_new (query, NULL, NULL, NULL);
  g_autoptr (SearchText) text = NULL;
  SearchMatch match;
  gboolean found;

  append_repeated (string, "a", 100000);
  text = make_text (string);
  g_assert_true (
      search_matcher_find_previous (matcher, text, NULL, 90000, &found, &match, NULL, NULL));
  g_assert_true (found);
  g_assert_cmpuint (match.start, ==, 1 + 29999 * 3);
}

/* The word rule looks across a ring's join, but its first byte always starts a character. */
static void
test_start_of_ring (void)
{
  g_autoptr (SearchQuery) query = make_query (
      "\xA9|a", SEARCH_OPTION_CIRCULAR | SEARCH_OPTION_WHOLE_WORD | SEARCH_OPTION_CANONICAL, NULL);
  g_autoptr (SearchText) split = search_text_new_from_string ("\xA9 \xE2\x84");
  g_autoptr (SearchText) joined = search_text_new_from_string ("a b");
  g_autoptr (GArray) one = find_all (query, split);
  g_autoptr (GArray) none = find_all (query, joined);

  g_assert_cmpuint (one->len, ==, 1);
  g_assert_cmpuint (none->len, ==, 0);
}

typedef struct
{
  SearchMatcher *matcher;
  SearchText *text;
  guint64 count;
} Share;

static void *
count_matches (void *data)
{
  Share *share = data;

  g_assert_true (
      search_matcher_count (share->matcher, share->text, NULL, &share->count, NULL, NULL));
  return NULL;
}

/* The text defeats the filter, so the threads race to prepare the fallback. */
static void
test_threads (void)
{
  g_autoptr (GString) string = g_string_new ("");
  g_autoptr (SearchQuery) query = make_query ("aaaaaaaaK", SEARCH_OPTION_IGNORE_CASE, NULL);
  g_autoptr (SearchMatcher) matcher = search_matcher_new (query, NULL, NULL, NULL);
  g_autoptr (SearchText) text = NULL;
  pthread_t threads[4];
  Share shares[G_N_ELEMENTS (threads)];

  for (guint i = 0; i < 50; i++)
    {
      append_repeated (string, "A", 2000);
      g_string_append (string, "\u212A");
    }
  text = make_text (string);
  for (guint i = 0; i < G_N_ELEMENTS (threads); i++)
    {
      shares[i] = (Share){ matcher, text };
      g_assert_cmpint (pthread_create (&threads[i], NULL, count_matches, &shares[i]), ==, 0);
    }
  for (guint i = 0; i < G_N_ELEMENTS (threads); i++)
    {
      pthread_join (threads[i], NULL);
      g_assert_cmpuint (shares[i].count, ==, 50);
    }
}

/* Kinds that GLib's own functions, and so the reference, get wrong or leave out. */
static void
test_case_facts (void)
{
  static const struct
  {
    const char *pattern;
    const char *text;
    guint n_matches;
  } rows[] = {
    { "Ꭰ", "Ꭰꭰ", 2 }, { "ß", "ßẞss", 2 }, { "i", "Iiİı", 2 }, { "ǆ", "Ǆǅǆ", 3 },
    { "ᾳ", "ᾳᾼαι", 2 },   { "𐐀", "𐐀𐐨", 2 },   { "µ", "µμΜ", 3 },  { "ⱥ", "Ⱥⱥ", 2 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++)
    {
      g_autoptr (SearchQuery) query =
          make_query (rows[i].pattern, SEARCH_OPTION_IGNORE_CASE | TOOL_DEFAULTS, NULL);
      g_autoptr (SearchText) text = search_text_new_from_string (rows[i].text);
      g_autoptr (GArray) matches = find_all (query, text);

      g_assert_cmpuint (matches->len, ==, rows[i].n_matches);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/matcher/refusals", test_refusals);
  g_test_add_func ("/matcher/no-plugins", test_no_plugins);
  g_test_add_func ("/matcher/settings", test_settings);
  g_test_add_func ("/matcher/tables-of-all-patterns", test_tables_of_all_patterns);
  g_test_add_func ("/matcher/choice", test_choice);
  g_test_add_func ("/matcher/bad-ranges", test_bad_ranges);
  g_test_add_func ("/matcher/cancel", test_cancel);
  g_test_add_func ("/matcher/prompt-stream", test_prompt_stream);
  g_test_add_func ("/matcher/failing-stream", test_failing_stream);
  g_test_add_func ("/matcher/long-run-of-marks", test_long_run_of_marks);
  g_test_add_func ("/matcher/previous-in-periodic-text", test_previous_in_periodic_text);
  g_test_add_func ("/matcher/start-of-ring", test_start_of_ring);
  g_test_add_func ("/matcher/threads", test_threads);
  g_test_add_func ("/matcher/case-facts", test_case_facts);
  return g_test_run ();
}
