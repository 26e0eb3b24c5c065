/* Random queries on random texts, against the plain reference: every option mix, every strategy,
 * tiny windows, and every way of asking. */

#include "libsearch/match/search-matcher-private.h"
#include "reference.h"
#include "support.h"
#include "tests/support/rounds.h"
#include "tests/support/trickle-stream.h"

#include <string.h>

#define N_CASES 700
#define N_LOOSE_CASES 220
#define SEED 20260101

/* Each alphabet holds units that are equal, or nearly, under some option. */
static const char *const alphabets[][16] = {
  { "a", "b" },
  { "a", "A", "b", "B", " ", "_" },
  { "s", "S", "ſ", "ß", "ẞ", "k", "K", "\u212A", "t", "ﬅ", " " },
  { "e", "E", "é", "É", "\u0301", "c", "ç", "\u0327", "ø", "o", " " },
  { "a", "â", "ậ", "ạ", "\u0302", "\u0323", "\u0316", "A", "Å", "\u212B", "\u030A", "x" },
  { "σ", "ς", "Σ", "ι", "ΐ", "\u1FD3", "ϊ", "\u0308", "\u0301", "Ι", " " },
  { "i", "I", "İ", "ı", "\u0307", "f", "ﬁ", "ﬃ", "." },
  { "о", "О", "\u1C82", "ш", "Ш", "й", "и", "\u0306", "р", "Р", " " },
  { "a", "\n", "\r", "\r\n", "B", " " },
  { "한", "하", "\u1112", "\u1161", "\u11AB", " " },
  { "か", "が", "\u3099", "福", "\uFA1B", "猫", "a", "·", "😀" },
  { "ق", "ل", "\u064E", "\u0651", "ا", "آ", "\u0653", " ", "क", "\u093C", "\u0958", "\u093F" },
  { "a", "é", "\xC3", "\xA9", "\xFF", "\xED\xB2\x80", "A", "\xE2\x84" },
};

static const char *const loose_alphabets[][16] = {
  { "a", " ", "\u00AD" },
  { "a", "b", " ", "\t", "\r\n", "\n", "\u00A0", "\u3000", "\u00AD", "\u200B", "\u0301", "\uFE0F" },
  { "a", "'", "’", "´", "\u1FFD", "\"", "«", "″", "‴", "-", "—", "\uFE58", "¨", " " },
  { "f", "i", "ﬁ", "ﬃ", "Ｆ", "𝐟", ".", "…", "\u200D", "I", " " },
  { "i", "I", "İ", "ı", "\u0307", "\u0323", "\u0301", "ị", "ﬁ", "z", "ż", "\u00AD" },
  { "e", "é", "Ｅ", "\u0301", "\u0323", "\u034F", "\u00AD", "\uFE0F", " ", "\u2003" },
  { "カ", "ガ", "ｶ", "ﾞ", "\u3099", "゛", "㌎", "ロ", "ン", "ㄱ", "ㅏ", "가", "\u3164" },
  { "ك", "ک", "ي", "ی", "ئ", "\u0654", "ـ", "\uFE77", "\u064E", "ﻻ", "ل", "ا", "ﷺ", " " },
  { "a", " ", "\xC2", "\xAD", "\xA0", "\xE2\x80", "\u200B" },
};

typedef struct
{
  SearchQuery *query;
  GBytes *bytes;
  SearchRange range;
  GArray *expected;
  char *strategy;
} Case;

static void
case_clear (Case *self)
{
  g_clear_pointer (&self->query, search_query_free);
  g_clear_pointer (&self->bytes, g_bytes_unref);
  g_clear_pointer (&self->expected, g_array_unref);
  g_clear_pointer (&self->strategy, g_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Case, case_clear)

static void
append_units (GRand *rand, const char *const *alphabet, guint n_units, GString *string)
{
  gint32 size = (gint32) g_strv_length ((GStrv) alphabet);

  for (guint i = 0; i < n_units; i++)
    g_string_append (string, alphabet[g_rand_int_range (rand, 0, size)]);
}

static SearchOptions
draw_options (GRand *rand)
{
  static const struct
  {
    SearchOptions option;
    int percent;
  } odds[] = {
    { SEARCH_OPTION_IGNORE_CASE, 35 },  { SEARCH_OPTION_SMART_CASE, 10 },
    { SEARCH_OPTION_FULL_CASE, 20 },    { SEARCH_OPTION_CANONICAL, 50 },
    { SEARCH_OPTION_ANY_LINE_END, 50 }, { SEARCH_OPTION_IGNORE_ACCENTS, 25 },
    { SEARCH_OPTION_WHOLE_WORD, 20 },   { SEARCH_OPTION_OVERLAP, 30 },
    { SEARCH_OPTION_CIRCULAR, 12 },     { SEARCH_OPTION_BOTH_DIRECTIONS, 12 },
  };
  SearchOptions options = SEARCH_OPTION_NONE;

  for (guint i = 0; i < G_N_ELEMENTS (odds); i++)
    if (g_rand_int_range (rand, 0, 100) < odds[i].percent)
      options |= odds[i].option;
  return options;
}

/* With invisible characters inside it, and its spaces stretched. */
static void
append_typeset (GRand *rand, const char *pattern, GString *string)
{
  static const char *const blanks[] = { "\u00AD", "\u2060", " ", "\r\n", "\u00A0", NULL };

  for (const char *at = pattern; *at != '\0'; at++)
    {
      g_string_append_c (string, *at);
      if (*at == ' ')
        append_units (rand, blanks, g_rand_int_range (rand, 0, 6), string);
      else if ((at[1] & 0xC0) != 0x80 && g_rand_int_range (rand, 0, 4) == 0)
        g_string_append (string, blanks[g_rand_boolean (rand)]);
    }
}

/* The text holds the patterns, as typed and decomposed, among filler that makes their letters rare. */
static void
draw_case (GRand *rand, Case *self, SearchOptions loose)
{
  const char *const *alphabet =
      loose && g_rand_int_range (rand, 0, 4) > 0
          ? loose_alphabets[g_rand_int_range (rand, 0, G_N_ELEMENTS (loose_alphabets))]
          : alphabets[g_rand_int_range (rand, 0, G_N_ELEMENTS (alphabets))];
  int n_patterns = g_rand_boolean (rand) ? 1 : g_rand_int_range (rand, 2, 5);
  GString *text = g_string_new ("");

  self->query = search_query_new (NULL, draw_options (rand) | loose);
  for (int i = 0; i < n_patterns; i++)
    {
      g_autoptr (GString) pattern = g_string_new ("");
      g_autofree char *decomposed = NULL;

      append_units (rand, alphabet, g_rand_int_range (rand, 1, g_rand_boolean (rand) ? 4 : 8),
                    pattern);
      search_query_add_pattern (self->query, pattern->str);
      decomposed =
          g_utf8_validate (pattern->str, -1, NULL)
              ? g_utf8_normalize (pattern->str, -1, loose ? G_NORMALIZE_NFKD : G_NORMALIZE_NFD)
              : g_strdup (pattern->str);
      for (int j = g_rand_int_range (rand, 0, 6); j > 0; j--)
        {
          append_units (rand, alphabet, g_rand_int_range (rand, 0, 8), text);
          if (loose && g_rand_boolean (rand))
            append_typeset (rand, pattern->str, text);
          else
            g_string_append (text, g_rand_boolean (rand) ? pattern->str : decomposed);
          if (g_rand_int_range (rand, 0, 4) == 0)
            g_string_append_len (text, " 0123456789 0123456789 0123456789 01234567",
                                 g_rand_int_range (rand, 0, 42));
        }
    }
  append_units (rand, alphabet, g_rand_int_range (rand, 0, 4), text);

  self->range = (SearchRange){ 0, text->len };
  if (g_rand_int_range (rand, 0, 4) == 0)
    {
      self->range.start = g_rand_int_range (rand, 0, (gint32) text->len + 1);
      self->range.end = g_rand_int_range (rand, (gint32) self->range.start, (gint32) text->len + 1);
    }
  self->bytes = g_string_free_to_bytes (text);
}

static void
append_escaped (GString *out, const guint8 *bytes, gsize length)
{
  g_autofree char *string = g_strndup ((const char *) bytes, length);
  g_autofree char *escaped = g_strescape (string != NULL ? string : "", NULL);

  g_string_append_printf (out, " \"%s\"", escaped);
}

static void
append_matches (GString *out, const char *label, const GArray *matches)
{
  g_string_append_printf (out, "\n%s:", label);
  for (guint i = 0; i < matches->len; i++)
    {
      const SearchMatch *match = &g_array_index (matches, SearchMatch, i);

      g_string_append_printf (out, " %d-%d/%u%s", (int) match->start, (int) match->end,
                              match->pattern, match->flags != 0 ? "b" : "");
    }
}

static void
assert_matches (const Case *self, const char *way, const GArray *actual)
{
  g_autoptr (GString) out = NULL;

  if (actual->len == self->expected->len &&
      (actual->len == 0 ||
       memcmp (actual->data, self->expected->data, actual->len * sizeof (SearchMatch)) == 0))
    return;

  out = g_string_new ("");
  g_string_printf (out, "%s; %s; options %#x, range %d-%d, patterns", way, self->strategy,
                   search_query_get_options (self->query), (int) self->range.start,
                   (int) self->range.end);
  for (guint i = 0; i < search_query_get_n_patterns (self->query); i++)
    {
      gsize length;
      const guint8 *pattern = search_query_get_pattern (self->query, i, &length);

      append_escaped (out, pattern, length);
    }
  g_string_append (out, "\ntext");
  append_escaped (out, g_bytes_get_data (self->bytes, NULL), g_bytes_get_size (self->bytes));
  append_matches (out, "expected", self->expected);
  append_matches (out, "actual", actual);
  g_error ("%s", out->str);
}

typedef struct
{
  GArray *matches;
  GString *seen;
} Reader;

static gboolean
read_batch (const SearchBatch *batch, gpointer user_data)
{
  Reader *reader = user_data;

  g_assert_cmpuint (batch->offset, <=, reader->seen->len);
  g_assert_cmpuint (batch->done, >=, reader->seen->len);
  g_assert_cmpuint (batch->done, <=, batch->offset + batch->length);
  for (gsize i = 0; i < batch->n_matches; i++)
    {
      g_assert_cmpuint (batch->matches[i].start, >=, reader->seen->len);
      g_assert_cmpuint (batch->matches[i].start, <=, batch->done);
      g_assert_cmpuint (batch->matches[i].end, <=, batch->offset + batch->length);
    }
  g_array_append_vals (reader->matches, batch->matches, batch->n_matches);
  g_string_append_len (reader->seen,
                       (const char *) batch->bytes + reader->seen->len - batch->offset,
                       (gssize) (batch->done - reader->seen->len));
  return TRUE;
}

static void
check_stream (const Case *self, SearchMatcher *matcher, GRand *rand)
{
  g_autoptr (GInputStream) stream =
      trickle_stream_new (self->bytes, g_rand_int_range (rand, 1, 200));
  g_autoptr (GArray) matches = g_array_new (FALSE, FALSE, sizeof (SearchMatch));
  g_autoptr (GString) seen = g_string_new ("");
  Reader reader = { matches, seen };

  g_assert_true (search_matcher_scan_stream (matcher, stream, read_batch, &reader, NULL, NULL));
  assert_matches (self, "stream", matches);
  g_assert_cmpmem (seen->str, seen->len, g_bytes_get_data (self->bytes, NULL),
                   g_bytes_get_size (self->bytes));
}

static void
check_neighbours (const Case *self, SearchMatcher *matcher, SearchText *text, guint64 offset)
{
  const SearchMatch *expected = (const SearchMatch *) self->expected->data;
  guint n_before = 0;
  SearchMatch match;
  gboolean found;

  while (n_before < self->expected->len && expected[n_before].start < offset)
    n_before++;

  g_assert_true (
      search_matcher_find_next (matcher, text, &self->range, offset, &found, &match, NULL, NULL));
  g_assert_cmpint (found, ==, n_before < self->expected->len);
  if (found)
    g_assert_cmpmem (&match, sizeof match, &expected[n_before], sizeof match);

  g_assert_true (search_matcher_find_previous (matcher, text, &self->range, offset, &found, &match,
                                               NULL, NULL));
  g_assert_cmpint (found, ==, n_before > 0);
  if (found)
    g_assert_cmpmem (&match, sizeof match, &expected[n_before - 1], sizeof match);
}

static void
check_parts (const Case *self, SearchMatcher *matcher, SearchText *text, GRand *rand)
{
  g_autoptr (GArray) matches = g_array_new (FALSE, FALSE, sizeof (SearchMatch));
  SearchCursor cursor = { self->range.start };

  while (!cursor.finished)
    {
      guint64 stop = cursor.position + g_rand_int_range (rand, 1, 40);
      SearchCursor counting = cursor;

      g_assert_true (search_matcher_scan_part (matcher, text, &self->range, &cursor, stop,
                                               append_batch, matches, NULL, NULL));
      g_assert_true (search_matcher_scan_part (matcher, text, &self->range, &counting, stop, NULL,
                                               NULL, NULL, NULL));
      g_assert_cmpuint (counting.n_matches, ==, cursor.n_matches);
      g_assert_cmpuint (counting.position, ==, cursor.position);
    }
  assert_matches (self, "parts", matches);
}

static void
check_strategy (Case *self, const char *id, GRand *rand)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SearchText) text = search_text_new (self->bytes);
  gsize length = g_bytes_get_size (self->bytes);
  g_autoptr (SearchMatcher) matcher = NULL;
  g_autoptr (GArray) matches = NULL;
  guint64 count;

  search_query_set_strategy (self->query, id);
  matcher = search_matcher_new (self->query, g_rand_boolean (rand) ? text : NULL, NULL, &error);
  g_assert_no_error (error);
  g_free (self->strategy);
  self->strategy = search_matcher_explain (matcher);
  if (g_rand_int_range (rand, 0, 3) > 0)
    search_matcher_set_window_size (matcher, g_rand_int_range (rand, 1, 20));

  matches = search_matcher_find_all (matcher, text, &self->range, NULL, &error);
  g_assert_no_error (error);
  assert_matches (self, "memory", matches);
  g_assert_true (search_matcher_count (matcher, text, &self->range, &count, NULL, NULL));
  g_assert_cmpuint (count, ==, matches->len);

  if (self->range.end - self->range.start == length)
    check_stream (self, matcher, rand);
  check_parts (self, matcher, text, rand);
  check_neighbours (self, matcher, text, g_rand_int_range (rand, 0, (gint32) length + 1));
}

static void
check_case (Case *self, GRand *rand)
{
  GListModel *strategies = G_LIST_MODEL (search_registry_get_default ());

  self->expected = reference_find_all (self->query, self->bytes, &self->range);
  check_strategy (self, "auto", rand);
  for (guint i = 0; i < g_list_model_get_n_items (strategies); i++)
    {
      g_autoptr (SearchStrategy) strategy = g_list_model_get_item (strategies, i);

      if (!(search_strategy_get_capabilities (strategy) &
            (SEARCH_CAPABILITY_REGEX | SEARCH_CAPABILITY_APPROXIMATE)))
        check_strategy (self, search_strategy_get_id (strategy), rand);
    }
}

static void
test_against_reference (gconstpointer data)
{
  SearchOptions loose = GPOINTER_TO_UINT (data);
  guint n_cases = count_rounds (loose ? N_LOOSE_CASES : N_CASES, 100);
  guint n_matches = 0;

  for (guint i = 0; i < n_cases; i++)
    {
      g_autoptr (GRand) rand = g_rand_new_with_seed (SEED + i);
      g_auto (Case) drawn = { NULL };

      draw_case (rand, &drawn, loose);
      if (!search_query_check (drawn.query, NULL))
        continue;
      check_case (&drawn, rand);
      n_matches += drawn.expected->len;
    }
  g_assert_cmpuint (n_matches, >, 2 * (guint64) n_cases);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/match/against-reference", NULL, test_against_reference);
  g_test_add_data_func ("/match/loosely-against-reference", GUINT_TO_POINTER (SEARCH_OPTION_LOOSE),
                        test_against_reference);
  return g_test_run ();
}
