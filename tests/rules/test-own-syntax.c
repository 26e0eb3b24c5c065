/* What the core does for a plugin with its own syntax, seen through examples/wildcard. */
#include "harness.h"

#define USUAL (SEARCH_OPTION_CANONICAL | SEARCH_OPTION_ANY_LINE_END)

static SearchQuery *
make_wildcard (const char *patterns, SearchOptions options)
{
  SearchQuery *query = make_query (patterns, options);

  search_query_set_strategy (query, "wildcard");
  return query;
}

static void
test_table (void)
{
  static const struct
  {
    const char *patterns;
    SearchOptions options;
    const char *text;
    const char *expected;
  } cases[] = {
    { "a*c", 0, "abc ac a\nc abcc", "0-3 4-6 11-14" },
    { "a?c", 0, "ac aéc a\nc a\377c", "3-7 12-15" },
    { "b*", 0, "ab c\r\nb\rb d\n", "1-4 6-7 8-11" },
    { "*", 0, "a\n\nbc", "0-1 3-5" },
    { "a?c", 0, "ABC", "" },
    { "A?ç", SEARCH_OPTION_IGNORE_CASE, "abÇ AKÇ a\u212aç", "0-4 5-9 10-16" },
    { "a?c", SEARCH_OPTION_SMART_CASE, "abc ABC", "0-3 4-7" },
    { "A?C", SEARCH_OPTION_SMART_CASE, "abc ABC", "4-7" },
    { "STRASS?", SEARCH_OPTION_FULL_CASE, "Straße", "0-7" },
    { "stras", SEARCH_OPTION_FULL_CASE, "Straße", "" },
    { "caf?", USUAL, "cafe\u0301 café", "0-6 7-12" },
    { "c*e\u0301", USUAL, "cafe café", "0-10" },
    { "cafe", USUAL, "cafe\u0301", "" },
    { "cora?ao", SEARCH_OPTION_IGNORE_ACCENTS | SEARCH_OPTION_IGNORE_CASE, "CORAÇÃO", "0-9" },
    { "c*e", SEARCH_OPTION_IGNORE_ACCENTS, "cafe\u0301!", "0-6" },
    { "a*b", SEARCH_OPTION_WHOLE_WORD, "xab abc ab.", "4-10" },
    { "a?", SEARCH_OPTION_WHOLE_WORD | USUAL, "éab abé ab", "10-12" },
    { "a?\ta*d\tb?", 0, "abcd ab bc", "0-4#1 5-7 8-10#2" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SearchQuery) query = make_wildcard (cases[i].patterns, cases[i].options);

      assert_matches (query, cases[i].text, NULL, cases[i].expected);
    }
}

static void
test_range_cuts_the_line (void)
{
  g_autoptr (SearchQuery) anywhere = make_wildcard ("b*", USUAL);
  g_autoptr (SearchQuery) words = make_wildcard ("b?", SEARCH_OPTION_WHOLE_WORD);

  assert_matches (anywhere, "b bcd\nbcd", &(SearchRange){ 1, 8 }, "2-5 6-8");
  assert_matches (words, "abc bc bcd", &(SearchRange){ 1, 9 }, "4-6");
}

static char *
spell (GRand *random, const char *const *pieces, gsize n_pieces, int most)
{
  GString *out = g_string_new (NULL);

  for (int n = g_rand_int_range (random, 1, most + 1); n > 0; n--)
    g_string_append (out, pieces[g_rand_int_range (random, 0, (int) n_pieces)]);
  return g_string_free (out, FALSE);
}

static char *
match_by_gregex (const char *pattern, SearchOptions options, const char *text)
{
  gboolean words = (options & SEARCH_OPTION_WHOLE_WORD) != 0;
  g_autoptr (GString) expression = g_string_new (pattern);
  g_autoptr (GRegex) regex = NULL;
  g_autoptr (GMatchInfo) info = NULL;
  GString *list = g_string_new (NULL);

  g_string_replace (expression, "?", "[^\r\n]", 0);
  g_string_replace (expression, "*", "[^\r\n]*?", 0);
  g_string_append (expression, g_str_has_suffix (pattern, "*") ? "(?![^\r\n])" : "");
  g_string_prepend (expression, words ? "(?<!\\pL)" : "");
  g_string_append (expression, words ? "(?!\\pL)" : "");
  regex = g_regex_new (expression->str, options & SEARCH_OPTION_IGNORE_CASE ? G_REGEX_CASELESS : 0,
                       G_REGEX_MATCH_NOTEMPTY, NULL);
  for (g_regex_match (regex, text, 0, &info); g_match_info_matches (info);
       g_match_info_next (info, NULL))
    {
      int start;
      int end;

      g_match_info_fetch_pos (info, 0, &start, &end);
      describe_match (list, &(SearchMatch){ start, end });
    }
  return g_string_free (list, FALSE);
}

static void
test_against_gregex (void)
{
  static const char *const syntax[] = { "a", "b", "É", "é", " ", "?", "*", "*" };
  static const char *const letters[] = {
    "a", "a", "b", "B", "é", "É", " ", " ", "\n", "\r\n", "\r"
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int round = 0; round < ROUNDS (1500); round++)
    {
      g_autofree char *pattern = spell (random, syntax, G_N_ELEMENTS (syntax), 5);
      g_autofree char *text = spell (random, letters, G_N_ELEMENTS (letters) - round % 2 * 3, 40);
      SearchOptions options =
          g_rand_int (random) & (SEARCH_OPTION_IGNORE_CASE | SEARCH_OPTION_WHOLE_WORD | USUAL);
      g_autoptr (SearchQuery) query = make_wildcard (pattern, options);
      g_autofree char *expected = match_by_gregex (pattern, options, text);

      assert_matches (query, text, NULL, expected);
    }
}

static void
test_refusals (void)
{
  static const struct
  {
    const char *pattern;
    SearchOptions options;
    const char *cause;
  } cases[] = {
    { "a*", SEARCH_OPTION_REGEX, "regular expressions" },
    { "a*", SEARCH_OPTION_APPROXIMATE, "approximate" },
    { "a*", SEARCH_OPTION_OVERLAP, "overlapping" },
    { "a*", SEARCH_OPTION_CIRCULAR, "circular" },
    { "a*", SEARCH_OPTION_BOTH_DIRECTIONS, "both directions" },
    { "a\nb", USUAL, "line break" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SearchQuery) query = make_wildcard (cases[i].pattern, cases[i].options);
      g_autoptr (GError) error = NULL;

      g_assert_null (search_matcher_new (query, NULL, NULL, &error));
      g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_INCOMPATIBLE);
      g_assert_nonnull (strstr (error->message, cases[i].cause));
    }
}

int
main (int argc, char **argv)
{
  g_setenv ("SEARCH_PLUGIN_PATH", g_getenv ("SEARCH_WILDCARD_FOLDER"), TRUE);
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/own-syntax/table", test_table);
  g_test_add_func ("/own-syntax/range-cuts-the-line", test_range_cuts_the_line);
  g_test_add_func ("/own-syntax/against-gregex", test_against_gregex);
  g_test_add_func ("/own-syntax/refusals", test_refusals);
  return g_test_run ();
}
