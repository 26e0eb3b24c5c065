/* The classic strategies against the literature: worked examples, counts of inspections, limits. */
#include "libsearch/libsearch.h"
#include "libsearch/strategy/search-direct-private.h"

#define STUDY_TEXT_LENGTH 20000
#define STUDY_PATTERNS 200

/* Runs one plugin, and writes down the values of one row of its tables, or of one of its notes. */
typedef struct
{
  SearchObserver observer;
  const char *wanted;
  GString *values;
  guint64 n_looks;
} Listener;

static void
on_note (SearchObserver *observer, const char *name, gint64 value)
{
  Listener *self = (Listener *) observer;

  if (g_strcmp0 (name, self->wanted) == 0)
    g_string_append_printf (self->values, "%s%" G_GINT64_FORMAT, self->values->len ? " " : "",
                            value);
}

static void
on_cell (
    SearchObserver *observer, const char *table, const char *row, const char *column, gint64 value)
{
  on_note (observer, row, value);
}

static void
on_look (SearchObserver *observer, gsize text_position, gsize pattern_position, SearchLook outcome)
{
  ((Listener *) observer)->n_looks++;
}

static gboolean
drop (SearchScan *scan)
{
  scan->n_found = 0;
  return TRUE;
}

static SearchStrategy *
lookup (const char *id)
{
  SearchStrategy *strategy = search_registry_lookup (search_registry_get_default (), id, NULL);

  g_assert_nonnull (strategy);
  return strategy;
}

/* `choice` is an id, and then any settings, with spaces between. */
static void
listen_to (
    Listener *self, const char *choice, SearchPluginPattern pattern, const void *text, gsize length)
{
  g_auto (GStrv) words = g_strsplit (choice, " ", -1);
  guint64 frequencies[256] = { 0 };
  g_auto (SearchDirect)
      direct = { .request = { .patterns = &pattern, .n_patterns = 1, .frequencies = frequencies } };
  gsize starts[SEARCH_SCAN_CAPACITY];
  guint32 numbers[SEARCH_SCAN_CAPACITY];
  SearchScan scan = { text, length, starts, numbers, .flush = drop };

  for (gsize i = 0; i < length; i++)
    frequencies[scan.bytes[i]]++;
  self->observer = search_direct_idle_observer;
  self->observer.look = on_look;
  if (self->wanted != NULL)
    {
      self->observer.note = on_note;
      self->observer.cell = on_cell;
      self->observer.max_columns = 100;
    }
  g_assert_true (
      search_direct_prepare (&direct, lookup (words[0]), (const char *const *) words + 1, NULL));
  direct.plugin->scan_observed (direct.prepared, &scan, &self->observer);
}

static void
assert_values (const char *choice,
               const char *pattern,
               const char *text,
               const char *wanted,
               const char *expected)
{
  g_autoptr (GString) values = g_string_new (NULL);
  Listener listener = { .wanted = wanted, .values = values };

  listen_to (&listener, choice, (SearchPluginPattern){ (const guint8 *) pattern, strlen (pattern) },
             text, strlen (text));
  g_assert_cmpstr (values->str, ==, expected);
}

static guint64
count_looks (const char *choice, const void *pattern, gsize m, const void *text, gsize n)
{
  Listener listener = { 0 };

  listen_to (&listener, choice, (SearchPluginPattern){ pattern, m }, text, n);
  return listener.n_looks;
}

static void
test_tables (void)
{
  assert_values ("kmp", "abcabcaca", "", "next", "0 1 1 0 1 1 0 5 0");
  assert_values ("kmp table=weak", "abcabcaca", "", "next", "0 1 1 1 2 3 4 5 1");
  assert_values ("kmp", "ababaca", "", "border", "0 0 1 2 3 0 1");
  assert_values ("automaton", "ABABAC", "", "A", "1 1 3 1 5 1 1");
  assert_values ("automaton", "ABABAC", "", "B", "0 2 0 4 0 4 0");
  assert_values ("automaton", "ABABAC", "", "C", "0 0 0 0 0 6 0");
  assert_values ("boyer-moore", "ABYXCDEYX", "", "delta2", "17 16 15 14 13 12 7 10 1");
  /* Without Rytter's correction, the shifts of a pattern with several periods are too long. */
  assert_values ("boyer-moore", "aaaaa", "", "delta2", "5 5 5 5 5");
  assert_values ("boyer-moore", "abcc", "", "delta1", "3 2 0 4");
  assert_values ("boyer-moore-simple", "abcc", "", "delta1", "3 2 2 4");
  assert_values ("horspool", "abcc", "", "shift", "3 2 1 4");
  assert_values ("menorfreq", "abc", "aaabbc", "frequency", "3 2 1");
}

/* The pattern's hash comes first, and then each window's. */
static void
test_rolling_hash (void)
{
  assert_values ("rabin-karp base=10 modulus=997", "\2\6\5\3\5", "\3\1\4\1\5\11\2\6\5\3\5", "hash",
                 "613 508 201 715 971 442 929 613");
}

static char *
list_matches (const char *id, const char *setting, const char *patterns, const char *string)
{
  g_auto (GStrv) words = g_strsplit (patterns, " ", -1);
  g_autoptr (SearchQuery) query = search_query_new (NULL, SEARCH_OPTION_OVERLAP);
  g_autoptr (SearchText) text = search_text_new_from_string (string);
  g_autoptr (SearchMatcher) matcher = NULL;
  g_autoptr (GArray) matches = NULL;
  GString *out = g_string_new (NULL);

  for (GStrv word = words; *word != NULL; word++)
    search_query_add_pattern (query, *word);
  search_query_set_strategy (query, id);
  if (setting != NULL)
    search_query_add_setting (query, setting);
  matcher = search_matcher_new (query, text, NULL, NULL);
  matches = search_matcher_find_all (matcher, text, NULL, NULL, NULL);
  for (guint i = 0; i < matches->len; i++)
    {
      const SearchMatch *match = &g_array_index (matches, SearchMatch, i);

      g_string_append_printf (out, "%s %u-%u;", words[match->pattern], (guint) match->start + 1,
                              (guint) match->end);
    }
  return g_string_free (out, FALSE);
}

static const char *const classics[][2] = {
  { "aho-corasick" },
  { "aho-corasick", "form=dfa" },
  { "automaton" },
  { "boyer-moore" },
  { "boyer-moore-simple" },
  { "harrison" },
  { "horspool" },
  { "kmp" },
  { "menorfreq" },
  { "naive" },
  { "naive", "direction=right-to-left" },
  { "rabin-karp" },
};

static void
test_worked_searches (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (classics); i++)
    {
      g_autofree char *one =
          list_matches (classics[i][0], classics[i][1], "TCAAGTC", "TGGTCAGTCAAGTCAGTTG");
      g_autofree char *many =
          list_matches (classics[i][0], classics[i][1], "AC BA BB BAA BACD", "CBAAC");

      g_assert_cmpstr (one, ==, "TCAAGTC 8-14;");
      g_assert_cmpstr (many, ==, "BA 2-3;BAA 2-4;AC 4-5;");
      g_assert_true (search_strategy_get_capabilities (lookup (classics[i][0])) &
                     SEARCH_CAPABILITY_INSTRUMENTED);
    }
}

/* Nunes (1984): inspections for each 100 characters of random text. */
static void
test_published_counts (void)
{
  static const char *const ids[] = { "naive", "kmp", "boyer-moore", "boyer-moore-simple" };
  static const struct
  {
    int n_symbols;
    gsize length;
    double published[4];
  } rows[] = {
    { 2, 10, { 197.5, 124.4, 61.7, 153.5 } }, { 2, 15, { 198.9, 123.3, 52.5, 162.0 } },
    { 100, 5, { 100.9, 101.0, 20.7, 20.8 } }, { 100, 10, { 100.9, 100.9, 11.0, 11.0 } },
    { 100, 15, { 100.9, 100.9, 7.8, 7.8 } },
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (1984);
  guint8 text[STUDY_TEXT_LENGTH];

  for (gsize r = 0; r < G_N_ELEMENTS (rows); r++)
    {
      guint64 n_looks[G_N_ELEMENTS (ids)] = { 0 };

      for (gsize i = 0; i < sizeof text; i++)
        text[i] = (guint8) g_rand_int_range (random, 0, rows[r].n_symbols);
      for (guint p = 0; p < STUDY_PATTERNS; p++)
        {
          const guint8 *pattern =
              text + g_rand_int_range (random, 0, (gint32) (sizeof text - rows[r].length));

          for (gsize s = 0; s < G_N_ELEMENTS (ids); s++)
            n_looks[s] += count_looks (ids[s], pattern, rows[r].length, text, sizeof text);
        }
      for (gsize s = 0; s < G_N_ELEMENTS (ids); s++)
        {
          double rate = 100.0 * (double) n_looks[s] / (STUDY_PATTERNS * STUDY_TEXT_LENGTH);

          g_test_message ("%d symbols, length %zu, %s: %.1f", rows[r].n_symbols, rows[r].length,
                          ids[s], rate);
          g_assert_cmpfloat_with_epsilon (rate, rows[r].published[s], rows[r].published[s] / 10);
        }
    }
}

static void
test_worst_cases (void)
{
  static const char *const linear[] = { "aho-corasick", "automaton", "boyer-moore", "kmp",
                                        "kmp table=weak" };
  g_autofree char *text = g_strnfill (10000, 'a');

  /* All a, and then with a b at each end in turn. */
  for (gsize odd = 0; odd < 3; odd++)
    {
      g_autofree char *pattern = g_strnfill (100, 'a');

      if (odd > 0)
        pattern[odd == 1 ? 0 : 99] = 'b';
      for (gsize i = 0; i < G_N_ELEMENTS (linear); i++)
        g_assert_cmpuint (count_looks (linear[i], pattern, 100, text, 10000), <=, 20000);
      g_assert_cmpuint (count_looks ("aho-corasick form=dfa", pattern, 100, text, 10000), ==,
                        10000);
      g_assert_cmpuint (count_looks ("naive", pattern, 100, text, 10000), ==,
                        odd == 1 ? 9901 : 990100);
      g_assert_cmpuint (count_looks ("naive direction=right-to-left", pattern, 100, text, 10000),
                        ==, odd == 2 ? 9901 : 990100);
    }
}

/* One look for each of the 8 places of z, and 3 more at the one place where it is. */
static void
test_rarest_byte (void)
{
  g_assert_cmpuint (count_looks ("menorfreq", "aza", 3, "aaaaaaazaa", 10), ==, 8 + 3);
}

static void
test_table_limit (void)
{
  static const char *const choices[][2] = { { "automaton" }, { "aho-corasick", "form=dfa" } };
  g_autofree char *pattern = g_strnfill (SEARCH_MAX_PATTERN_LENGTH, 'a');

  for (gsize i = 0; i < G_N_ELEMENTS (choices); i++)
    {
      g_autoptr (SearchQuery) query = search_query_new (pattern, SEARCH_OPTION_NONE);
      g_autoptr (GError) error = NULL;

      search_query_set_strategy (query, choices[i][0]);
      if (choices[i][1] != NULL)
        search_query_add_setting (query, choices[i][1]);
      g_assert_null (search_matcher_new (query, NULL, NULL, &error));
      g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT);
      g_assert_nonnull (strstr (error->message, choices[i][0]));
      g_assert_nonnull (strstr (error->message, "1024 MiB"));
    }
}

static void
test_million_patterns (gconstpointer id)
{
  g_autoptr (SearchQuery) query = search_query_new (NULL, SEARCH_OPTION_OVERLAP);
  g_autoptr (SearchText) text = search_text_new_from_string ("7 1234567 x");
  g_autoptr (SearchMatcher) matcher = NULL;
  guint64 count = 0;

  for (guint number = 0; number < SEARCH_MAX_PATTERNS; number++)
    {
      char digits[8];

      g_snprintf (digits, sizeof digits, "%u", number);
      search_query_add_pattern (query, digits);
    }
  search_query_set_strategy (query, id);
  matcher = search_matcher_new (query, text, NULL, NULL);
  g_assert_true (search_matcher_count (matcher, text, NULL, &count, NULL, NULL));
  /* The 7, and every stretch of the long number but the whole. */
  g_assert_cmpuint (count, ==, 1 + 7 * 8 / 2 - 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/classics/tables", test_tables);
  g_test_add_func ("/classics/rolling-hash", test_rolling_hash);
  g_test_add_func ("/classics/worked-searches", test_worked_searches);
  g_test_add_func ("/classics/published-counts", test_published_counts);
  g_test_add_func ("/classics/worst-cases", test_worst_cases);
  g_test_add_func ("/classics/rarest-byte", test_rarest_byte);
  g_test_add_func ("/classics/table-limit", test_table_limit);
  g_test_add_data_func ("/classics/million-patterns/aho-corasick", "aho-corasick",
                        test_million_patterns);
  g_test_add_data_func ("/classics/million-patterns/rabin-karp", "rabin-karp",
                        test_million_patterns);
  return g_test_run ();
}
