#include "harness.h"

#define CASELESS SEARCH_OPTION_IGNORE_CASE
#define SMART SEARCH_OPTION_SMART_CASE
#define WORD SEARCH_OPTION_WHOLE_WORD

typedef struct
{
  const char *name;
  const char *patterns;
  const char *text;
  const char *expected;
  SearchOptions options;
} Case;

static const Case cases[] = {
  { "anchors/every-line-end", "^red$", "red\r\nred\nred\rred", "0-3 5-8 9-12 13-16" },
  { "anchors/end-not-inside-crlf", "\\s+$", "a \r\nb", "1-2" },
  { "anchors/start-not-inside-crlf", "^\\n", "a\r\n\r\nb", "3-5" },
  { "anchors/text-ends", "\\Aa|a\\z", "aa\naa\naa", "0-1 7-8" },
  { "anchors/before-final-line-end", "a\\Z", "a\r\na\r\n", "3-4" },
  { "anchors/multiline-off", "(?-m)^a|a$", "aa\naa\naa", "0-1 7-8" },
  { "line-end/escape", "a\\n", "a\r\nb a\rb a\n", "0-3 5-7 9-11" },
  { "line-end/crlf-is-one", "\\n\\n", "a\r\nb\r\n\r\n", "4-8" },
  { "line-end/spelt-out", "\\r\\n", "a\r\nb\n", "1-3" },
  { "line-end/typed", "a\r\nb", "a\nb a\r\nb", "0-3 4-8" },
  { "line-end/quoted", "\\Qa\nb", "a\r\nb", "0-4" },
  { "line-end/quoted-escape", "\\Q\\n^\\E", "\n\\n^", "1-4" },
  { "line-end/escaped-backslash", "\\\\n", "\n\\n", "1-3" },
  { "line-end/in-class", "[\\n]", "\r\n\r", "1-2" },
  { "line-end/class-with-bracket", "[]$\\n]", "]$(\r\n", "0-1 1-2 4-5" },
  { "line-end/posix-class", "[[:digit:]^]", "1^(", "0-1 1-2" },
  { "line-end/in-look-behind", "(?<=\\n)a\\n", "\ra\r\na\r", "4-6" },
  { "line-end/control-escape", "\\c^", "a\036", "1-2" },
  { "line-end/negated-property", "\\p{^L}", "a1", "1-2" },
  { "line-end/dot", "a.b", "a\rb a\nb a b", "8-11" },
  { "line-end/dot-all", "(?s)a.*b", "a\n\n\nb\n", "0-5" },
  { "line-end/range-in-class", "a[\\t-z]b", "a\nb\n", "0-3" },
  { "extended/comment", "(?x) a \n b # [ no end", "ab", "0-2", WORD },
  { "extended/scope", "(?x: a )#\\n", "a#\r\n", "0-4" },
  { "empty/pattern", "", "é\r\nb", "0-0 2-2 4-4 5-5" },
  { "empty/text", "^", "", "0-0" },
  { "empty/not-after-final-line-end", "$", "a\r\nb\r\n", "1-1 4-4" },
  { "empty/not-after-match", "x*", "axb", "0-0 1-2 3-3" },
  { "empty/whole-lines", ".*", "ab\n\ncd", "0-2 3-3 4-6" },
  { "empty/before-stray-continuation", "x*", "a\n\223\223", "0-0 1-1 2-2 3-3 4-4" },
  { "empty/keep", "a\\K", "aab", "1-1 2-2" },
  { "look/behind", "(?<=(?<=éé)éé)a", "éééa ééééa", "16-17" },
  { "look/ahead", "a(?=\\n*b)", "a\n\n\n\n\n\n\n\n\nb a\n\nc", "0-1" },
  { "look/ahead-at-first-letter", "(?=a)b?a", "a", "0-1" },
  { "look/skip", "\"[^\"]*\"(*SKIP)(*F)|a", "a \"a a\n a a\" a", "0-1 13-14" },
  { "unicode/classes", "\\w+", "ação, кот", "0-6 8-14" },
  { "unicode/marks-in-words", "^\\w+$", "हिन्दी\na‿b", "0-18 19-24" },
  { "unicode/marks-at-edges", "\\be|e\\b|\\B-", "re\314\201e\314\201- e", "9-10" },
  { "unicode/marks-in-classes", "[^\\W\\d]+|\\W", "e\314\2011-", "0-3 4-5" },
  { "unicode/stray-bytes", "a.|b", "a\377b\200ac\303", "2-3 4-6" },
  { "unicode/dot-star-after-stray-byte", ".*b", "a\377ab", "2-4" },
  { "unicode/negated-letter", "a[^k]|b[^\\x{3c3}]", "a\303bb\303K ax a\303", "2-4 7-9", CASELESS },
  { "unicode/no-jit", "(*NO_JIT)a\\n|b", "\377a\r\n\200b", "1-4 5-6" },
  { "case/sigma", "φως", "ΦΩΣ φως", "0-6 7-13", CASELESS },
  { "case/smart-lower", "go", "go GO", "0-2 3-5", SMART },
  { "case/smart-capital", "[É]", "é É", "3-5", SMART },
  { "case/smart-escapes", "(?P<N>g)\\W\\P{Lu}\\xE9(?#A)(?U)\\k<N>", "G aéG", "0-6", SMART },
  { "word/every-branch", "cat|dog", "hotdog cats dog", "12-15", WORD },
  { "word/later-branch", "cat|cats", "cats", "0-4", WORD },
  { "word/backtracks", "a[a ]*", "a a ab", "0-3", WORD },
  { "word/han", "猫+", "小猫咪", "3-6", WORD },
  { "word/keep", "x\\K\\w+|-\\K\\w+", "xa-b", "3-4", WORD },
  { "word/leading-option", "(*UCP)a", "aa a", "3-4", WORD },
  { "word/own-callout", "(?C'$)')a$", "a\r\n", "0-1", WORD },
  { "many/tie-after-barred-empty", "|\\s\t[\\n]", "\r\n", "0-0 1-2" },
  { "many/longest-then-first", "su.\tsun(set)?\ts", "sunset sun s", "0-6#1 7-10 11-12#2" },
};

static void
test_case (gconstpointer data)
{
  const Case *test = data;
  g_autoptr (SearchQuery) query = make_query (test->patterns, SEARCH_OPTION_REGEX | test->options);

  assert_matches (query, test->text, NULL, test->expected);
}

/* The letter lies past the end of the text. */
static void
test_boundary_after_final_stray_byte (void)
{
  static const char *const patterns[] = { "\\b", "[[:<:]]|[[:>:]]", "(?!\\B)" };
  g_autoptr (GBytes) bytes = g_bytes_new_static (" \377a", 2);
  g_autoptr (SearchText) text = search_text_new (bytes);

  for (gsize i = 0; i < G_N_ELEMENTS (patterns); i++)
    {
      g_autoptr (SearchQuery) query = make_query (patterns[i], SEARCH_OPTION_REGEX);
      g_autoptr (SearchMatcher) matcher = make_matcher (query, 0);
      guint64 count = 1;

      g_assert_true (search_matcher_count (matcher, text, NULL, &count, NULL, NULL));
      g_assert_cmpuint (count, ==, 0);
    }
}

static void
test_range (void)
{
  g_autoptr (SearchQuery) run = make_query ("a+", SEARCH_OPTION_REGEX);
  g_autoptr (SearchQuery) anchored = make_query ("^a|a$|(?<=b)a(?=ab)", SEARCH_OPTION_REGEX);

  assert_matches (run, "aaaaaa", &(SearchRange){ 1, 4 }, "1-4");
  assert_matches (anchored, "aaaa", &(SearchRange){ 1, 3 }, "");
  assert_matches (anchored, "baab", &(SearchRange){ 1, 2 }, "1-2");
}

static void
assert_refused (const char *patterns, const char *setting, int code, const char *message)
{
  g_autoptr (SearchQuery) query = make_query (patterns, SEARCH_OPTION_REGEX | WORD);
  g_autoptr (GError) error = NULL;

  if (setting != NULL)
    {
      search_query_set_strategy (query, "regex");
      search_query_add_setting (query, setting);
    }
  g_assert_null (search_matcher_new (query, NULL, NULL, &error));
  g_assert_error (error, SEARCH_ERROR, code);
  g_assert_nonnull (strstr (error->message, message));
}

static void
test_refusals (void)
{
  assert_refused ("é\\n(a", NULL, SEARCH_ERROR_BAD_PATTERN, "character 5: missing closing");
  assert_refused ("a)(b", NULL, SEARCH_ERROR_BAD_PATTERN, "character 2: unmatched");
  assert_refused ("a\t*", NULL, SEARCH_ERROR_BAD_PATTERN, "Pattern 2");
  assert_refused ("\\Ga", NULL, SEARCH_ERROR_BAD_PATTERN, "\\G");
  assert_refused ("a(*COMMIT)b", NULL, SEARCH_ERROR_BAD_PATTERN, "(*COMMIT)");
  assert_refused ("\\C", NULL, SEARCH_ERROR_BAD_PATTERN, "\\C");
  assert_refused ("(?<=(?1))(\\n)", NULL, SEARCH_ERROR_BAD_PATTERN, "lookbehind");
  assert_refused ("a", "match-limit=0", SEARCH_ERROR_BAD_SETTING, "match-limit");
}

static gboolean
count_in_run (const char *pattern, gsize run_length, guint64 *count, GError **error)
{
  g_autofree char *run = g_strnfill (run_length, 'a');
  g_autofree char *string = g_strconcat (run, "!", NULL);
  g_autoptr (SearchText) text = search_text_new_from_string (string);
  g_autoptr (SearchQuery) query = make_query (pattern, SEARCH_OPTION_REGEX);
  g_autoptr (SearchMatcher) matcher = make_matcher (query, 0);

  return search_matcher_count (matcher, text, NULL, count, NULL, error);
}

static void
test_runaway (gconstpointer pattern)
{
  g_autoptr (GError) error = NULL;
  guint64 count;

  g_assert_false (count_in_run (pattern, 60, &count, &error));
  g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT);
  g_assert_nonnull (strstr (error->message, "match limit"));
}

/* Each attempt is within the match limit, but all of them would take an hour. */
static void
test_quadratic (void)
{
  g_autoptr (GError) error = NULL;
  guint64 count;

  g_assert_false (count_in_run ("(?:a|b)*[cd]", 1000000, &count, &error));
  g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT);
  g_assert_nonnull (strstr (error->message, "too slow"));
}

static void
test_memory_limit (void)
{
  g_autoptr (GError) error = NULL;
  guint64 count;

  g_assert_false (count_in_run ("((((((((a))))))))+[cd]", 4000000, &count, &error));
  g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT);
  g_assert_nonnull (strstr (error->message, "memory limit"));
}

static void
test_long_run (gconstpointer pattern)
{
  guint64 count = 1;

  g_assert_true (count_in_run (pattern, 8000000, &count, NULL));
  g_assert_cmpuint (count, ==, 0);
}

static void
test_deep_backtracking (void)
{
  guint64 count = 0;

  g_assert_true (count_in_run ("(a|b)+!", 300000, &count, NULL));
  g_assert_cmpuint (count, ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *path = g_strconcat ("/regex/", cases[i].name, NULL);

      g_test_add_data_func (path, &cases[i], test_case);
    }
  g_test_add_func ("/regex/unicode/boundary-after-final-stray-byte",
                   test_boundary_after_final_stray_byte);
  g_test_add_func ("/regex/range", test_range);
  g_test_add_func ("/regex/refusals", test_refusals);
  g_test_add_data_func ("/regex/runaway/jit", "(a+)+$", test_runaway);
  g_test_add_data_func ("/regex/runaway/no-jit", "(*NO_JIT)(a+)+$", test_runaway);
  g_test_add_func ("/regex/runaway/quadratic", test_quadratic);
  g_test_add_data_func ("/regex/long-run/dot", "(.*)[cd]", test_long_run);
  g_test_add_data_func ("/regex/long-run/class", "[ab]+(c|d)", test_long_run);
  g_test_add_data_func ("/regex/long-run/absent-tail", "aa.*?missing", test_long_run);
  g_test_add_func ("/regex/runaway/memory", test_memory_limit);
  g_test_add_func ("/regex/deep-backtracking", test_deep_backtracking);
  return g_test_run ();
}
