#include "harness.h"

#include "libsearch/match/search-matcher-impl-private.h"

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
  { "anchors/inside-crlf-at-seam", "x\\Z|k?\\s", "k\r\n \r\nk\r", "0-2 2-3 3-4 4-5 5-6 6-8" },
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
  { "empty/keep-after-line-end", "\\n\\K", "a\né\n", "2-2" },
  { "empty/first-choice", "abc|.*?", "abczz zabc", "0-3 4-4 5-5 6-6 7-10" },
  { "empty/turn-ends-loop", "(?:|a)+b?|(?:a|)*", "aab", "0-0 1-1 2-3" },
  { "version/empty-branch", "(un|)\\w+it", "unit", "0-4" },
  { "version/optional-sign", "(-|)\\d*-5", "x -5", "2-4" },
  { "version/counted", "(INFO|WARN)[0-9]{0,3}", "WARN y", "0-4" },
  { "version/optional-letter", "s?cat.{2}", "a cat here", "2-7" },
  { "version/capital", "\\p{Lu}\\w+|[[:upper:]x]-", "Ab cd e- X-", "0-2 9-11", SMART },
  { "version/atomic", "b*(?>(?>c|d)?)(?<!$)", "ab", "0-0 1-1" },
  { "version/unused-anchor", "(a|\\A){0}b(?1)", "xba ba", "1-3 4-6" },
  { "version/braces", "a{,2}|b{ 1}", "aa a{,2} b b{ 1}", "3-8 11-16" },
  { "version/hexadecimal", "[[:xdigit:]]", "Ａa", "3-4" },
  { "literals/first-branch-wins", "su|sun", "sun", "0-2" },
  { "literals/whole-line", "a|bc", "a\nab\r\nbc", "0-1 6-8", SEARCH_OPTION_WHOLE_LINE },
  { "literals/owners", "a|b\tc|a", "cab", "0-1#1 1-2 2-3" },
  { "literals/not-canonical", "é", "e\314\201 é", "4-6", SEARCH_OPTION_CANONICAL },
  { "literals/part-caseless", "(?i:k)b", "KB Kb \u212Ab", "3-5 6-10" },
  { "look/behind", "(?<=(?<=éé)éé)a", "éééa ééééa", "16-17" },
  { "look/ahead", "a(?=\\n*b)", "a\n\n\n\n\n\n\n\n\nb a\n\nc", "0-1" },
  { "look/ahead-at-first-letter", "(?=a)b?a", "a", "0-1" },
  { "look/skip", "\"[^\"]*\"(*SKIP)(*F)|a", "a \"a a\n a a\" a", "0-1 13-14" },
  { "look/skip-far", "<[^>]*>(*SKIP)(*F)|é|\\bb", "x<b é>é ab b", "7-9 13-14" },
  { "unicode/classes", "\\w+", "ação, кот", "0-6 8-14" },
  { "unicode/marks-in-words", "^\\w+$", "हिन्दी\na‿b", "0-18 19-24" },
  { "unicode/marks-at-edges", "\\be|e\\b|\\B-", "re\314\201e\314\201- e", "9-10" },
  { "unicode/marks-in-classes", "[^\\W\\d]+|\\W", "e\314\2011-", "0-3 4-5" },
  { "unicode/word-as-whole-word", "\\bx\\b|\\w\\W", "x² xⅳ", "0-1" },
  { "unicode/code-points", "\\u00e9[\\u{1F600}]\\uD83D\\uDE00", "é😀😀", "0-10" },
  { "unicode/script", "\\p{Greek}+|[^\\P{Han}]", "aφως猫", "1-7 7-10" },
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
  { "word/recursion", "a(?R)?b", "aabb aab", "0-4", WORD },
  { "word/han", "猫+", "小猫咪", "3-6", WORD },
  { "word/keep", "x\\K\\w+|-\\K\\w+", "xa-b", "3-4", WORD },
  { "word/leading-option", "(*UCP)a", "aa a", "3-4", WORD },
  { "word/own-callout", "(?C'$)')a$", "a\r\n", "0-1", WORD },
  { "many/longer-than-empty", "|\\s\t[\\n]", "\r\n", "0-0 1-2#1" },
  { "many/longest-then-first", "su.\tsun(set)?\ts", "sunset sun s", "0-6#1 7-10 11-12#2" },
};

static void
test_case (gconstpointer data)
{
  const Case *test = data;
  g_autoptr (SearchQuery) query = make_query (test->patterns, SEARCH_OPTION_REGEX | test->options);

  assert_matches (query, test->text, NULL, test->expected);
  search_query_set_strategy (query, "regex");
  assert_matches (query, test->text, NULL, test->expected);
}

/* Older versions of PCRE2 refuse these. */
static void
test_later_syntax (void)
{
  static const Case later[] = {
    { NULL, "(?[ \\w - [a] ])+", "ab\314\201²", "1-4" },
    { NULL, "(*CASELESS_RESTRICT)k|[r-t]", "K \u212A ſ S kk", "0-1 9-10", CASELESS | WORD },
    { NULL, "(?aW)\\w+", "aéb", "0-1 3-4" },
    { NULL, "(?<=a|bc{1,3})d", "bccd d", "3-4" },
  };

  for (const Case *test = later; test < later + G_N_ELEMENTS (later); test++)
    {
      g_autoptr (SearchQuery) query =
          make_query (test->patterns, SEARCH_OPTION_REGEX | test->options);
      g_autoptr (GError) error = NULL;
      g_autoptr (SearchMatcher) matcher = search_matcher_new (query, NULL, NULL, &error);

      if (matcher != NULL)
        assert_matches (query, test->text, NULL, test->expected);
      else
        g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_PATTERN);
    }
}

static void
test_choice (void)
{
  static const struct
  {
    const char *pattern;
    const char *explanation;
    gboolean keeps_to_lines;
  } rows[] = {
    { "Sherlock|Watson", "*only literals", TRUE },
    { "\\w+\\s+Holmes", "lazy-dfa *Holmes*", FALSE },
    { "(?i)^.*холмс\\b", "lazy-dfa *finds*", TRUE },
    { "[^\\r\\n]+(?<!x)", "lazy-dfa *", TRUE },
    { "(\\w+) Holmes \\1", "regex *Holmes*", TRUE },
    { "(?<=Sherlock )\\w+", "regex *herlock*", TRUE },
    { "\\w+(?=, Watson)", "regex *Watson*", TRUE },
    { "a(*SKIP)b", "regex *all of the text*", FALSE },
    { "\\Aa", "lazy-dfa *", FALSE },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
    {
      g_autoptr (SearchQuery) query = make_query (rows[i].pattern, SEARCH_OPTION_REGEX);
      g_autoptr (SearchMatcher) matcher = make_matcher (query, 0);
      g_autofree char *explanation = search_matcher_explain (matcher);

      if (!g_pattern_match_simple (rows[i].explanation, explanation))
        g_test_fail_printf ("%s: %s", rows[i].pattern, explanation);
      g_assert_cmpint (search_matcher_keeps_to_lines (matcher), ==, rows[i].keeps_to_lines);
      g_assert_true (search_query_get_options (search_matcher_get_query (matcher)) &
                     SEARCH_OPTION_REGEX);
    }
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
  g_autofree char *deep = g_strnfill (100000, '(');

  assert_refused ("é\\n(a", NULL, SEARCH_ERROR_BAD_PATTERN, "character 5: missing closing");
  assert_refused ("a)(b", NULL, SEARCH_ERROR_BAD_PATTERN, "character 2: unmatched");
  assert_refused ("a\t*", NULL, SEARCH_ERROR_BAD_PATTERN, "Pattern 2");
  assert_refused ("\\Ga", NULL, SEARCH_ERROR_BAD_PATTERN, "\\G");
  assert_refused ("a(*COMMIT)b", NULL, SEARCH_ERROR_BAD_PATTERN, "(*COMMIT)");
  assert_refused ("\\C", NULL, SEARCH_ERROR_BAD_PATTERN, "\\C");
  assert_refused ("\\wx(?<=a+)b", NULL, SEARCH_ERROR_BAD_PATTERN, "character 4: ");
  assert_refused ("(\\w)\\2b", NULL, SEARCH_ERROR_BAD_PATTERN, "character 5: reference");
  assert_refused ("ab**", NULL, SEARCH_ERROR_BAD_PATTERN, "character 4: quantifier");
  assert_refused ("[z-a]", NULL, SEARCH_ERROR_BAD_PATTERN, "character 4: range");
  assert_refused ("\\u12", NULL, SEARCH_ERROR_BAD_PATTERN, "four hexadecimal");
  assert_refused ("a\377", NULL, SEARCH_ERROR_BAD_PATTERN, "character 2: this byte");
  assert_refused (deep, NULL, SEARCH_ERROR_LIMIT, "limit of 250");
  assert_refused ("(?:(?:a{1000}){1000}){1000}", NULL, SEARCH_ERROR_LIMIT, "too large");
  assert_refused ("a", "match-limit=0", SEARCH_ERROR_BAD_SETTING, "match-limit");
}

static SearchText *
make_run (const char *unit, gsize n, const char *end)
{
  g_autoptr (GString) string = g_string_new (NULL);

  while (n-- > 0)
    g_string_append (string, unit);
  return search_text_new_from_string (g_string_append (string, end)->str);
}

static SearchMatcher *
make_for_strategy (const char *pattern, const char *strategy, SearchText *text)
{
  g_autoptr (SearchQuery) query = make_query (pattern, SEARCH_OPTION_REGEX);

  search_query_set_strategy (query, strategy);
  return search_matcher_new (query, text, NULL, NULL);
}

/* In a run of a, with `end` after it. If any of these took quadratic time, it would time out. */
typedef struct
{
  const char *name;
  const char *strategy;
  const char *pattern;
  gsize length;
  const char *end;
  guint64 count;
  const char *complaint;
} Hostile;

static const Hostile hostile_cases[] = {
  { "runaway", "regex", "(a+)+(?!a*!)", 60, "!", 0, "match limit" },
  { "runaway-without-jit", "regex", "(*NO_JIT)(a+)+$", 60, "!", 0, "match limit" },
  { "quadratic", "regex", "(?:a|b)*c(?!!!)", 1000000, "c!!", 0, "too slow" },
  { "memory", "regex", "((((((((a))))))))+c", 4000000, "c", 0, "memory limit" },
  { "deep", "regex", "(a|b)+!", 300000, "!", 1 },
  { "leading-dots", "regex", "(.*)[cd](?=xy)", 2000000, "c", 0 },
  { "leading-class", "regex", "[ab]+(?=a!c)", 2000000, "!!c", 0 },
  { "absent-literal", "regex", "aa.*?missing", 2000000, "!", 0 },

  { "nested", NULL, "(a+)+$", 1000000, "!a", 1 },
  { "words", NULL, "^(\\w+\\s?)+$", 1000000, " !", 0 },
  { "branches", NULL, "(?:a|b)*[cd]!", 1000000, "c.c!", 1 },
  { "groups", NULL, "((((((((a))))))))+c", 1000000, "c", 1 },
  { "many-states", NULL, "[ab]*a[ab]{300}c", 1000000, "c", 1 },
  { "each-match-reads-on", NULL, "a.*b|a", 600000, "!", 600000 },
  { "each-empty-match-reads-on", NULL, "a.*b|", 600000, "", 600001 },
  { "each-pattern-reads-on", NULL, "a.*b\taa", 800000, "", 400000 },
};

static gboolean
add_batch (const SearchBatch *batch, gpointer count)
{
  *(guint64 *) count += batch->n_matches;
  return TRUE;
}

static void
test_hostile (gconstpointer data)
{
  const Hostile *test = data;
  g_autoptr (SearchText) text = make_run ("a", test->length, test->end);
  g_autoptr (GBytes) bytes = search_text_get_bytes (text, NULL);
  g_autoptr (GInputStream) stream = g_memory_input_stream_new_from_bytes (bytes);
  g_autoptr (SearchMatcher) matcher = make_for_strategy (test->pattern, test->strategy, text);
  g_autoptr (GError) error = NULL;
  guint64 count = 0;

  search_matcher_scan (matcher, text, NULL, add_batch, &count, NULL, &error);
  if (test->complaint != NULL)
    {
      g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT);
      g_assert_nonnull (strstr (error->message, test->complaint));
      return;
    }
  g_assert_no_error (error);
  g_assert_cmpuint (count, ==, test->count);
  g_assert_true (search_matcher_count_stream (matcher, stream, &count, NULL, NULL));
  g_assert_cmpuint (count, ==, test->count);
}

typedef struct
{
  SearchRuleScan scan;
  guint n_polls;
} Impatient;

static gboolean
report_nothing (SearchRuleScan *scan,
                gsize start,
                gsize end,
                guint32 pattern,
                guint32 edits,
                const gsize *groups)
{
  g_assert_not_reached ();
}

static gboolean
is_cancelled_soon (SearchRuleScan *scan)
{
  return ++((Impatient *) scan)->n_polls > 40;
}

/* The line is one match, so a plugin that does not poll inside it reports that. */
static void
test_cancel_in_long_line (void)
{
  static const char *const rows[][2] = {
    { "lazy-dfa", "(?:\\w+ ?)+$" },
    { "lazy-dfa", ".*!" },
    { "regex", "(?:\\w+ ?)+!(?=$)" },
    { "regex", "\\w+(?: \\w+)*!" },
  };
  g_autoptr (SearchText) text = make_run ("word ", 1000000, "end!");
  g_autoptr (SearchText) words = make_run ("word ", 1000000, "end");

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
    {
      g_autoptr (GBytes) bytes = search_text_get_bytes (i == 0 ? words : text, NULL);
      g_autoptr (SearchMatcher) matcher = make_for_strategy (rows[i][1], rows[i][0], NULL);
      gsize length = g_bytes_get_size (bytes);
      Impatient impatient = { { g_bytes_get_data (bytes, NULL), length, 0, length, length, TRUE,
                                TRUE, TRUE, .report = report_nothing,
                                .is_cancelled = is_cancelled_soon } };

      g_assert_true (search_runner_run_rules (matcher->plan->choice.runner, &impatient.scan, NULL));
      g_assert_cmpuint (impatient.n_polls, >, 40);
    }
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
  g_test_add_func ("/regex/later-syntax", test_later_syntax);
  g_test_add_func ("/regex/choice", test_choice);
  g_test_add_func ("/regex/cancel-in-long-line", test_cancel_in_long_line);
  for (gsize i = 0; i < G_N_ELEMENTS (hostile_cases); i++)
    {
      g_autofree char *path = g_strconcat ("/regex/hostile/", hostile_cases[i].name, NULL);

      g_test_add_data_func (path, &hostile_cases[i], test_hostile);
    }
  return g_test_run ();
}
