#include "harness.h"

#define REGEX SEARCH_OPTION_REGEX
#define CASELESS SEARCH_OPTION_IGNORE_CASE
#define PRESERVE SEARCH_REPLACE_PRESERVE_CASE

typedef struct
{
  const char *name;
  SearchOptions options;
  const char *patterns;
  const char *replacement;
  const char *text;
  const char *expected;
  SearchReplaceFlags flags;
} Case;

static const Case cases[] = {
  { "literal/not-on-its-output", 0, "a", "aa", "aaa", "aaaaaa" },
  { "literal/as-typed", CASELESS, "É", "$1\\n", "é", "$1\\n" },
  { "literal/delete", 0, "ab", "", "abab\377ab", "\377" },
  { "literal/empty-text", 0, "a", "b\n", "", "" },
  { "literal/folded", SEARCH_OPTION_IGNORE_ACCENTS, "role", "x", "role\314\201 rolé.", "x x." },
  { "empty/line-starts", REGEX, "^", "#", "a\n\nb", "#a\n#\n#b" },
  { "empty/line-ends", REGEX, "$", ";", "a\r\nb\r\n", "a;\r\nb;\r\n" },
  { "empty/between-characters", REGEX, "x*", "-", "é😀", "-é-😀-" },
  { "empty/whole-lines", REGEX, ".*", "x", "ab\ncd", "x\nx" },
  { "empty/first-choice", REGEX, "a|(|b)", "[$1]", "ab", "[]b[]" },
  { "empty/one-rule", REGEX, "abc|.*?", "-", "abczz zzabc", "-z-z- -z-z-" },
  { "groups/numbers", REGEX, "(a)(b)?", "$2\\1${1}0\\10$0", "ab a", "baa0a0ab aa0a0a" },
  { "groups/names", REGEX, "(?<x>a)(?<y>b)", "${y}${x}", "ab", "ba" },
  { "groups/duplicate-names", REGEX, "(?J)(?<x>a)|(?<x>b)", "<${x}>", "ab", "<a><b>" },
  { "groups/several-patterns", REGEX, "(?<x>a)\t(b)(?<x>c)\t(d)", "<$1,${x}>", "a bc d",
    "<a,a> <b,c> <d,>" },
  { "groups/outside-the-match", REGEX, "(?<=(..))-(?=(...))", "$2$1", "ab-cde", "abcdeabcde" },
  { "groups/keep", REGEX, "(a)\\Kb|(b)", "[$1|$2]", "ab b", "a[a|] [|b]" },
  { "groups/look-behind-sees-original", REGEX, "(?<=a)(a)", "b$1", "aaa", "ababa" },
  { "escapes", REGEX, "a", "$$\\\\\\t", "a", "$\\\t" },
  { "escapes/more", REGEX, "(a)", "$&\\$$1\\r", "a\r\n", "a$a\r\r\n" },
  { "case/one-letter", REGEX, "(\\w+) (\\w+)", "\\u$1 \\l$2", "ǆeY OWL", "ǅeY oWL" },
  { "case/one-then-all", REGEX, "(x?)(\\w+)", "\\u\\L$1$2 \\u$2 \\U\\l$2", "éCOLE",
    "École École éCOLE" },
  { "case/symbols", REGEX, ".+", "\\U$0\\L$0\\u$0", "ⅳⒶⓩ", "ⅣⒶⓏⅳⓐⓩⅣⓐⓩ" },
  { "case/upper", REGEX, "_(\\w)", "\\U$1", "my_id", "myId" },
  { "case/spans", REGEX, "(\\w+) (\\w+)", "\\U$1!i\\L$2\\EI", "Maße ΟΔΟΣ", "MASSE!IοδοςI" },
  { "case/stray-bytes", REGEX, "a", "\\U\377$0\303", "a", "\377A\303" },
  { "line-end/crlf", REGEX, ",", "\\n", "a,b\r\nc,d", "a\r\nb\r\nc\r\nd" },
  { "line-end/cr", 0, ",", "\n", "a,b\r", "a\rb\r" },
  { "line-end/none", 0, ",", "\r\n", "a,b", "a\nb" },
  { "line-end/mixed-stay", REGEX, "a(\\n)", "z$1", "a\r\na\na\ra", "z\r\nz\nz\ra" },
  { "line-end/named-cr", REGEX, "\\r\\n", "\\n", "a\r\nb\r\n", "a\nb\n" },
  { "line-end/named-cr-alone", REGEX, "\\x0d", "\\n", "a\rb\r", "a\nb\n" },
  { "line-end/named-cr-not-exact", REGEX | SEARCH_OPTION_ANY_LINE_END, "\\r\\n", "\\n", "a\r\n",
    "a\r\n" },
  { "line-end/no-cr-named", REGEX, "\\\\r", "\\n", "\\r\r\n", "\r\n\r\n" },
  { "line-end/crlf-spelt-out", REGEX, "\\n", "\\r\\n", "a\r\nb\n", "a\r\nb\r\n" },
  { "preserve/shapes", CASELESS, "cat", "dOg", "cat Cat CAT cAt", "dog DOg DOG dOg", PRESERVE },
  { "preserve/first-letter", CASELESS, "my id", "AccountId", "my Id My id", "accountId AccountId",
    PRESERVE },
  { "preserve/word-by-word", CASELESS, "red-fox", "grey_oWl", "Red-Fox Red-fox red-FOX RED-FOX",
    "Grey_OWl Grey_owl grey_OWL GREY_OWL", PRESERVE },
  { "preserve/runs-of-separators", CASELESS, "_ab  c", "x--y-", "_ab  C _Ab  c", "x--Y- X--y-",
    PRESERVE },
  { "preserve/one-capital", CASELESS, "i", "we", "i I", "we We", PRESERVE },
  { "preserve/no-letters", 0, "42", "iPod", "42", "iPod", PRESERVE },
  { "preserve/sharp-s", CASELESS, "straße", "¡ﬁß!", "Straße STRAßE", "¡Fiß! ¡FISS!", PRESERVE },
  { "preserve/digraph", CASELESS, "ab", "ǆa", "Ab AB", "ǅa ǄA", PRESERVE },
  { "preserve/digit-first", CASELESS, "first", "1st", "First", "1st", PRESERVE },
};

static void
assert_bytes (GBytes *bytes, const char *expected)
{
  gsize length;
  const char *data = g_bytes_get_data (bytes, &length);
  g_autofree char *string = g_strndup (length > 0 ? data : "", length);

  g_assert_cmpstr (string, ==, expected);
  g_assert_cmpuint (length, ==, strlen (expected));
  g_bytes_unref (bytes);
}

static void
assert_each_alone (SearchReplacer *replacer, SearchText *text, SearchEdits *edits)
{
  for (gsize i = 0; i < search_edits_get_n_edits (edits); i++)
    {
      gsize length;
      const guint8 *new_text = search_edits_get_new_text (edits, i, &length);
      g_autofree char *expected = g_strndup ((const char *) new_text, length);
      SearchRange range;

      search_edits_get_range (edits, i, &range);
      assert_bytes (search_replacer_expand (replacer, text, NULL,
                                            &(SearchMatch){ range.start, range.end }, NULL, NULL),
                    expected);
    }
}

static void
assert_streamed (SearchReplacer *replacer, const Case *test, guint64 n_matches)
{
  g_autoptr (GInputStream) input = g_memory_input_stream_new_from_data (test->text, -1, NULL);
  g_autoptr (GOutputStream) output = g_memory_output_stream_new_resizable ();
  guint64 n_replaced;

  g_assert_true (search_replacer_replace_stream (replacer, input, output, &n_replaced, NULL, NULL));
  g_assert_cmpuint (n_replaced, ==, n_matches);
  g_assert_false (g_input_stream_is_closed (input));
  g_output_stream_close (output, NULL, NULL);
  assert_bytes (g_memory_output_stream_steal_as_bytes (G_MEMORY_OUTPUT_STREAM (output)),
                test->expected);
}

static SearchReplacer *
make_replacer (const Case *test, gsize window_size, GError **error)
{
  g_autoptr (SearchQuery) query = make_query (test->patterns, test->options);
  g_autoptr (SearchMatcher) matcher = make_matcher (query, window_size);

  return search_replacer_new (matcher, test->replacement, test->flags, error);
}

/* All at once, one by one and as a stream must agree. */
static void
test_case (gconstpointer data)
{
  const Case *test = data;
  g_autoptr (SearchText) text = search_text_new_from_string (test->text);

  for (gsize window_size = 0; window_size < 4; window_size++)
    {
      g_autoptr (SearchReplacer) replacer = make_replacer (test, window_size, NULL);
      g_autoptr (SearchEdits) edits =
          search_replacer_replace_all (replacer, text, NULL, NULL, NULL);

      assert_bytes (search_edits_apply (edits, NULL), test->expected);
      assert_each_alone (replacer, text, edits);
      assert_streamed (replacer, test, search_edits_get_n_edits (edits));
    }
}

static void
test_against_g_string (void)
{
  static const char *const pieces[] = { "a", "a", "b", "é", "\377" };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int round = 0; round < ROUNDS (100); round++)
    {
      g_autofree char *pattern = g_strconcat (PICK (random, pieces), PICK (random, pieces), NULL);
      g_autoptr (GString) text = g_string_new (NULL);
      g_autoptr (GString) expected = NULL;

      for (int n = g_rand_int_range (random, 0, 60); n > 0; n--)
        g_string_append (text, PICK (random, pieces));
      expected = g_string_new (text->str);
      g_string_replace (expected, pattern, "aba", 0);
      test_case (&(Case){ NULL, 0, pattern, "aba", text->str, expected->str });
    }
}

/* The CRLF lies across the steps in which the start of a text is read. */
static void
test_late_line_end (void)
{
  for (gsize length = 4092; length < 4098; length++)
    {
      g_autofree char *line = g_strnfill (length, 'a');
      g_autofree char *text = g_strconcat (",", line, "\r\n", NULL);
      g_autofree char *expected = g_strconcat ("\r\n", line, "\r\n", NULL);

      test_case (&(Case){ NULL, 0, ",", "\n", text, expected });
    }
}

static void
test_ranges (void)
{
  g_autoptr (SearchReplacer) replacer =
      make_replacer (&(Case){ "", REGEX, "(a+)", "<$1>" }, 0, NULL);
  g_autoptr (SearchText) text = search_text_new_from_string ("aa a aaa");
  g_autoptr (GError) error = NULL;
  SearchRange range = { 1, 7 };
  g_autoptr (SearchEdits) edits = search_replacer_replace_all (replacer, text, &range, NULL, NULL);

  assert_bytes (search_edits_apply (edits, NULL), "a<a> <a> <aa>a");
  assert_bytes (search_edits_apply (edits, &(SearchRange){ 2, 6 }), " <a> a");
  assert_bytes (search_replacer_expand (replacer, text, &range, &(SearchMatch){ 5, 7 }, NULL, NULL),
                "<aa>");
  g_assert_null (
      search_replacer_expand (replacer, text, NULL, &(SearchMatch){ 5, 7 }, NULL, &error));
  g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_RANGE);
}

static void
test_refusals (void)
{
  static const char *const templates[] = {
    "\\", "\\q", "\\é", "\\\377", "\\2",   "$",     "$x",
    "$2", "$10", "${",  "${}",    "${no}", "${-1}", "$99999999999999999999999"
  };
  static const SearchOptions options[] = { SEARCH_OPTION_OVERLAP, SEARCH_OPTION_CIRCULAR };

  for (gsize i = 0; i < G_N_ELEMENTS (templates); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (make_replacer (&(Case){ "", REGEX, "(a)", templates[i] }, 0, &error));
      g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_TEMPLATE);
      g_assert_true (g_utf8_validate (error->message, -1, NULL));
    }
  for (gsize i = 0; i < G_N_ELEMENTS (options); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (make_replacer (&(Case){ "", options[i], "a", "b" }, 0, &error));
      g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_INCOMPATIBLE);
    }
}

static void
test_failures (void)
{
  g_autoptr (SearchReplacer) replacer = make_replacer (&(Case){ "", 0, "a", "bbbb" }, 0, NULL);
  g_autoptr (SearchText) text = search_text_new_from_string ("aaa");
  g_autoptr (GInputStream) input = g_memory_input_stream_new_from_data ("aaa", -1, NULL);
  g_autoptr (GOutputStream) small = g_memory_output_stream_new (g_malloc (4), 4, NULL, g_free);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  g_assert_false (search_replacer_replace_stream (replacer, input, small, NULL, NULL, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_NO_SPACE);
  g_clear_error (&error);

  g_cancellable_cancel (cancellable);
  g_assert_null (search_replacer_replace_all (replacer, text, NULL, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *path = g_strconcat ("/replace/", cases[i].name, NULL);

      g_test_add_data_func (path, &cases[i], test_case);
    }
  g_test_add_func ("/replace/against-g-string", test_against_g_string);
  g_test_add_func ("/replace/line-end/late", test_late_line_end);
  g_test_add_func ("/replace/ranges", test_ranges);
  g_test_add_func ("/replace/refusals", test_refusals);
  g_test_add_func ("/replace/failures", test_failures);
  return g_test_run ();
}
