/* Loose matching: its table, every character against the reference, and runs of any length. */

#include "libsearch/match/search-matcher-private.h"
#include "reference.h"
#include "support.h"

#include <string.h>

#define LOOSE SEARCH_OPTION_LOOSE
#define CASELESS SEARCH_OPTION_IGNORE_CASE
#define ACCENTS SEARCH_OPTION_IGNORE_ACCENTS
#define WORD SEARCH_OPTION_WHOLE_WORD

#define MIB ((gsize) 1 << 20)

typedef struct
{
  const char *name;
  const char *pattern;
  const char *marked; /* The text, with each match in brackets. */
  SearchOptions options;
} Case;

static const Case cases[] = {
  { "wrapped-text", "grey owl", "a [grey \r\n\t owl], [grey\u00A0owl], greyowl" },
  { "wrapped-pattern", "grey\n  owl", "[grey owl]" },
  { "whole-run", " ", "a[ \u00AD\n]\u200Bb[\u3000]c" },
  { "apostrophes", "'", "[‘][’][‚][‛][ʼ][′][´]['] ` “" },
  { "quotes", "\"", "[“][”][„][‟][«][»][″] ’" },
  { "dashes", "—", "[-][‐][‑][‒][–][—][―][−] _" },
  { "keyboards", "کرسی", "[كرسي] [كـرسـى] [ﻛﺮﺳﻲ]" },
  { "invisible", "lantern", "\u200E[lan\u00AD\u200Btern]\u00AD" },
  { "variation-selector", "❤", "[❤\uFE0F]\u200D" },
  { "ligature", "fi|if", "[ﬁ] i[ﬁ] ﬃ" },
  { "ellipsis", "..", "… [..]" },
  { "width", "PDF|ガ", "[ＰＤＦ] [ｶﾞ] ｶ" },
  { "half-a-voiced-kana", "カ", "ｶﾞ [ｶ]" },
  { "spacing-accent", "a ", "a¨ [a ]" },
  { "accents-count", "cafe", "café cafe\u00AD\u0301 [cafe]" },
  { "canonical", "café", "[cafe\u0301] [cafe\u00AD\u0301]" },
  { "ignoring-accents", "a e", "[á \u0301 e\u0301]", ACCENTS },
  { "case-counts", "deniz", "denız DENİZ" },
  { "turkish", "DENİZ", "[deniz] [denız] [DENIZ] [DENI\u0307Z] deniż", CASELESS },
  { "turkish-last-letter", "iyi", "[İYI\u0307] iyí", CASELESS },
  { "whole-word", "tern", "lan\u00ADtern tern\u00ADs \u200E[tern]\u200E", WORD },
};

static void
test_case (gconstpointer data)
{
  const Case *test = data;
  g_autoptr (GString) string = g_string_new (test->marked);
  g_autoptr (SearchQuery) query = make_query (test->pattern, LOOSE | test->options, NULL);
  g_autoptr (SearchText) text = NULL;
  g_autoptr (GArray) matches = NULL;

  g_string_replace (string, "[", "", 0);
  g_string_replace (string, "]", "", 0);
  text = make_text (string);
  matches = find_all (query, text);
  for (guint i = matches->len; i-- > 0;)
    {
      g_string_insert_c (string, (gssize) g_array_index (matches, SearchMatch, i).end, ']');
      g_string_insert_c (string, (gssize) g_array_index (matches, SearchMatch, i).start, '[');
    }
  g_assert_cmpstr (string->str, ==, test->marked);
}

static void
test_refusals (void)
{
  g_autoptr (SearchQuery) invisible = make_query ("\u00AD\u200B", LOOSE, NULL);
  g_autoptr (SearchQuery) expression = make_query ("a", LOOSE | SEARCH_OPTION_REGEX, NULL);
  g_autoptr (GError) bad_pattern = NULL;
  g_autoptr (GError) incompatible = NULL;

  g_assert_false (search_query_check (invisible, &bad_pattern));
  g_assert_error (bad_pattern, SEARCH_ERROR, SEARCH_ERROR_BAD_PATTERN);
  g_assert_nonnull (strstr (bad_pattern->message, "invisible"));
  g_assert_false (search_query_check (expression, &incompatible));
  g_assert_error (incompatible, SEARCH_ERROR, SEARCH_ERROR_INCOMPATIBLE);
}

static gboolean
is_special (gunichar character)
{
  gunichar canonical;
  gunichar compatible;

  g_unichar_fully_decompose (character, FALSE, &canonical, 1);
  g_unichar_fully_decompose (character, TRUE, &compatible, 1);
  return canonical != compatible || g_unichar_iszerowidth (character) ||
         g_unichar_isspace (character) || g_unichar_ispunct (character);
}

/* The filter must know every spelling of a letter, and folding must agree with GLib about each. */
static void
test_characters (void)
{
  guint stride = g_test_thorough () ? 1 : 23;
  guint n_special = 0;

  for (gunichar character = 1; character < 0xE0200; character++)
    if (g_unichar_isdefined (character) && is_special (character) && n_special++ % stride == 0)
      {
        g_autoptr (GString) string = g_string_append_unichar (g_string_new ("x"), character);
        g_autofree char *plain =
            g_utf8_normalize (g_string_append (string, "y")->str, -1, G_NORMALIZE_NFKC);
        g_autoptr (SearchQuery) query = search_query_new (
            plain, LOOSE | (n_special % 2 ? CASELESS : 0) | (n_special % 3 ? 0 : ACCENTS));
        g_autoptr (SearchMatcher) matcher = NULL;
        g_autoptr (GBytes) bytes = g_bytes_new (string->str, string->len);
        g_autoptr (SearchText) text = search_text_new (bytes);
        g_autoptr (GArray) expected = NULL;
        g_autoptr (GArray) actual = NULL;

        search_query_add_pattern (query, "xy");
        search_query_set_strategy (query, "teddy");
        expected = reference_find_all (query, bytes, &(SearchRange){ 0, string->len });
        matcher = search_matcher_new (query, NULL, NULL, NULL);
        actual = search_matcher_find_all (matcher, text, NULL, NULL, NULL);
        if (actual->len != expected->len)
          g_error ("U+%04X: %u matches, not %u", character, actual->len, expected->len);
        assert_same_matches (actual, expected);
      }
  g_assert_cmpuint (n_special, >, 5000);
}

static GString *
draw_line (GRand *rand, int most)
{
  static const char *const units[] = { "a", "b",       "I",      "ı",      "İ",      " ",
                                       " ", "\t",      "\u00A0", "\u00AD", "\u200B", "\uFE0F",
                                       "é", "e\u0301", "’",      "'",      "Ａ" };
  GString *line = g_string_new ("");

  for (int n = g_rand_int_range (rand, 1, most); n > 0; n--)
    g_string_append (line, units[g_rand_int_range (rand, 0, G_N_ELEMENTS (units))]);
  return line;
}

static GArray *
find_with_edits (SearchQuery *query, guint max_edits, SearchText *text, gsize window_size)
{
  g_autoptr (SearchMatcher) matcher = NULL;

  search_query_set_options (query, search_query_get_options (query) | SEARCH_OPTION_APPROXIMATE);
  search_query_set_max_edits (query, max_edits);
  matcher = search_matcher_new (query, text, NULL, NULL);
  search_matcher_set_window_size (matcher, window_size);
  return search_matcher_find_all (matcher, text, NULL, NULL, NULL);
}

/* Approximate matching folds by another way. In one line and with no edits, the two must agree. */
static void
test_with_edits (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (14);

  for (guint i = 0; i < (g_test_thorough () ? 30000 : 300); i++)
    {
      g_autoptr (GString) start = draw_line (rand, 4);
      g_autofree char *pattern = g_strconcat (start->str, i % 2 ? "ab" : "a ", NULL);
      g_autoptr (GString) line = draw_line (rand, 20);
      g_autoptr (GString) rest = draw_line (rand, 40);
      g_autoptr (SearchText) text =
          make_text (g_string_append (g_string_append (line, pattern), rest->str));
      g_autoptr (SearchQuery) query =
          search_query_new (pattern, LOOSE | (g_rand_int (rand) & (CASELESS | ACCENTS | WORD)));
      g_autoptr (GArray) literal = find_all (query, text);
      g_autoptr (GArray) exact = find_with_edits (query, 0, text, i % 9);
      g_autoptr (GArray) whole = find_with_edits (query, 1, text, 0);
      g_autoptr (GArray) in_windows = find_with_edits (query, 1, text, 1 + i % 9);

      assert_same_matches (exact, literal);
      assert_same_matches (in_windows, whole);
    }
}

static GString *
make_run (const char *before, const char *piece, gsize length, const char *after)
{
  GString *string = g_string_new (before);

  append_repeated (string, piece, length / strlen (piece));
  return g_string_append (string, after);
}

static GInputStream *
open_string (const GString *string)
{
  return g_memory_input_stream_new_from_data (string->str, (gssize) string->len, NULL);
}

/* Work that grew as the square of a run would not end. */
static void
test_long_run (gconstpointer piece)
{
  g_autoptr (GString) string = make_run ("a grey ", piece, MIB, " owl.");
  g_autoptr (SearchText) text = make_text (string);
  const struct
  {
    const char *pattern;
    SearchOptions options;
    guint64 start;
    guint64 end;
  } searches[] = {
    { "grey owl", CASELESS, 2, string->len - 1 },
    { "y ", SEARCH_OPTION_OVERLAP, 5, string->len - 4 },
    { " owl", 0, 6, string->len - 1 },
    { "owl", WORD, string->len - 4, string->len - 1 },
    { "grey owl", SEARCH_OPTION_APPROXIMATE, 2, string->len - 1 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (searches) - (strchr (piece, '\n') != NULL); i++)
    {
      g_autoptr (SearchQuery) query =
          make_query (searches[i].pattern, LOOSE | searches[i].options, NULL);
      g_autoptr (SearchMatcher) matcher = search_matcher_new (query, text, NULL, NULL);
      g_autoptr (GInputStream) stream = open_string (string);
      g_autoptr (GArray) streamed = g_array_new (FALSE, FALSE, sizeof (SearchMatch));
      g_autoptr (GArray) matches = search_matcher_find_all (matcher, text, NULL, NULL, NULL);

      g_assert_cmpuint (matches->len, ==, 1);
      g_assert_cmpuint (g_array_index (matches, SearchMatch, 0).start, ==, searches[i].start);
      g_assert_cmpuint (g_array_index (matches, SearchMatch, 0).end, ==, searches[i].end);
      g_assert_true (
          search_matcher_scan_stream (matcher, stream, append_batch, streamed, NULL, NULL));
      assert_same_matches (streamed, matches);
    }
}

/* A stream that notes the most that it is asked for, which follows the size of the window. */
G_DECLARE_FINAL_TYPE (Gauge, gauge, TEST, GAUGE, GFilterInputStream)

struct _Gauge
{
  GFilterInputStream parent_instance;
  gsize largest_read;
};

G_DEFINE_FINAL_TYPE (Gauge, gauge, G_TYPE_FILTER_INPUT_STREAM)

static gssize
gauge_read (
    GInputStream *stream, void *buffer, gsize count, GCancellable *cancellable, GError **error)
{
  Gauge *self = TEST_GAUGE (stream);

  self->largest_read = MAX (self->largest_read, count);
  return G_INPUT_STREAM_CLASS (gauge_parent_class)
      ->read_fn (stream, buffer, count, cancellable, error);
}

static void
gauge_class_init (GaugeClass *klass)
{
  G_INPUT_STREAM_CLASS (klass)->read_fn = gauge_read;
}

static void
gauge_init (Gauge *self)
{
}

typedef struct
{
  guint64 n_matches;
  guint64 n_line_ends; /* Inside them. */
} Tally;

static gboolean
add_to_tally (const SearchBatch *batch, gpointer user_data)
{
  Tally *tally = user_data;

  for (const SearchMatch *match = batch->matches; match < batch->matches + batch->n_matches;
       match++)
    tally->n_line_ends += search_count_line_ends (batch->bytes + (match->start - batch->offset),
                                                  match->end - match->start);
  tally->n_matches += batch->n_matches;
  return TRUE;
}

static void
test_bounded_memory (void)
{
  static const char line[] = "                           \u00AD \r\n";
  g_autoptr (GString) string = make_run ("a grey", line, 6 * MIB, "owl, a cat  owl");
  static const struct
  {
    const char *pattern;
    SearchWants wants;
  } searches[] = { { "cat owl" },
                   { "grey" },
                   { "grey owl", SEARCH_WANTS_LINES },
                   { "grey owl", SEARCH_WANTS_MATCHES },
                   { "y ", SEARCH_WANTS_MATCHES } };

  for (guint i = 0; i < G_N_ELEMENTS (searches); i++)
    {
      g_autoptr (SearchQuery) query = make_query (searches[i].pattern, LOOSE, NULL);
      g_autoptr (SearchMatcher) matcher = search_matcher_new (query, NULL, NULL, NULL);
      g_autoptr (GInputStream) base = open_string (string);
      g_autoptr (GInputStream) stream = g_object_new (gauge_get_type (), "base-stream", base, NULL);
      Tally tally = { 0 };

      g_assert_true (search_matcher_skim_stream (matcher, stream, searches[i].wants, add_to_tally,
                                                 &tally, NULL, NULL));
      g_assert_cmpuint (tally.n_matches, ==, 1);
      g_assert_cmpuint (TEST_GAUGE (stream)->largest_read, <, 2 * MIB);
      if (searches[i].wants == SEARCH_WANTS_LINES)
        g_assert_cmpuint (tally.n_line_ends, ==, 6 * MIB / strlen (line));
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *path = g_strconcat ("/loose/case/", cases[i].name, NULL);

      g_test_add_data_func (path, &cases[i], test_case);
    }
  g_test_add_func ("/loose/refusals", test_refusals);
  g_test_add_func ("/loose/characters", test_characters);
  g_test_add_func ("/loose/with-edits", test_with_edits);
  g_test_add_data_func ("/loose/long-run/spaces", " ", test_long_run);
  g_test_add_data_func ("/loose/long-run/soft-hyphens", "\u00AD", test_long_run);
  g_test_add_data_func ("/loose/long-run/mixed", "\u00A0\r\n\u200B", test_long_run);
  g_test_add_func ("/loose/bounded-memory", test_bounded_memory);
  return g_test_run ();
}
