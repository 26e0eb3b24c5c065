#include "harness.h"

#include "libsearch/match/fold/search-composed-private.h"
#include "libsearch/text/search-utf8-private.h"

#define CASELESS SEARCH_OPTION_IGNORE_CASE
#define SMART SEARCH_OPTION_SMART_CASE
#define WORD SEARCH_OPTION_WHOLE_WORD

#define CANONICAL SEARCH_OPTION_CANONICAL
#define ACCENTS SEARCH_OPTION_IGNORE_ACCENTS
#define FULL SEARCH_OPTION_FULL_CASE

#define LOOSE SEARCH_OPTION_LOOSE

#define ACUTE "\314\201"
#define KELVIN "\342\204\252"

typedef struct
{
  const char *name;
  const char *patterns;
  guint max_edits;
  const char *text;
  const char *expected;
  SearchOptions options;
} Case;

static const Case cases[] = {
  { "first-letter", "window", 1, "xindow", "0-6~1" },
  { "characters-not-bytes", "window", 1, "windöw\nwxndxw", "0-7~1" },
  { "fewest-edits-win", "window", 2, "a window b", "2-8" },
  { "inside-one-line", "window", 1, "win\ndow win\rdow", "" },
  { "two-in-a-line", "window", 1, "widow,wiindow", "0-5~1 6-13~1" },
  { "neighbours-stay", "window", 1, "a indow b windo c", "2-7~1 10-15~1" },
  { "punctuation-stays", "window", 1, "windo. (indow)", "0-5~1 8-13~1", WORD },
  { "punctuation-of-the-pattern", "(a b)", 1, "(a c) a b)", "0-5~1 6-10~1" },
  { "no-edits", "aa", 0, "aaaaa", "0-2 2-4" },
  { "stray-byte", "window", 1, "win\377ow", "0-6~1" },
  { "case/sigma", "φωςx", 1, "ΦΩΣ", "0-6~1", CASELESS },
  { "case/dotless-i", "kir", 0, "kır KİR KIR", "10-13", CASELESS },
  { "case/sharp-s", "maße", 0, "MAẞE masse", "0-6", CASELESS },
  { "case/cherokee", "Ꭰꭱ", 0, "ꭰᎡ", "0-6", CASELESS },
  { "case/smart-lower", "go", 0, "go Go", "0-2 3-5", SMART },
  { "case/smart-capital", "Go", 0, "go Go", "3-5", SMART },
  { "canonical/text", "cafés", 0, "cafe" ACUTE "s", "0-7", CANONICAL },
  { "canonical/pattern", "cafe" ACUTE "s", 1, "cafxs", "0-5~1", CANONICAL },
  { "canonical/whole-letters", "cafe", 1, "cafe" ACUTE, "0-6~1", CANONICAL },
  { "canonical/hangul", "한국어", 1, "\341\204\222\341\205\241\341\206\253글어", "0-15~1",
    CANONICAL },
  { "canonical/stray-byte", "a\377b", 0, "a\377" ACUTE "b", "0-5", ACCENTS },
  { "accents", "coracao", 1, "CORASÃO", "0-8~1", ACCENTS | CASELESS },
  { "full-case", "MASSE", 1, "Maßi", "0-5~1", FULL },
  { "full-case/half-an-expansion", "mas", 0, "Maß", "", FULL },
  { "loose/typography", "it's fine", 1, "it’s \u00A0 ﬁme", "0-15~1", LOOSE },
  { "loose/stays-in-a-line", "grey owl", 1, "grey\nowl grey \r\n owl", "", LOOSE },
  { "loose/wrapped-pattern", "grey\n  owl", 1, "gray owl", "0-8~1", LOOSE },
  { "loose/invisible", "lantern", 1, "\u200Elan\u00ADtirn\u200E.", "3-12~1", LOOSE },
  { "loose/whole-run", "a b ", 0, "a  b \u00AD \u00ADc", "0-8", LOOSE },
  { "loose/whole-word", "tern", 0, "lan\u00ADtern tern", "10-14", LOOSE | WORD },
  { "loose/turkish", "deniz", 0, "DENİZ denız DENI\u0307Z", "0-6 7-13 14-21", LOOSE | SMART },
  { "loose/turkish-with-case", "deniz", 0, "denİz denız", "", LOOSE },
  { "loose/many", "a b \t c d", 0, "a b , c d", "0-4 5-9#1", LOOSE },
  { "whole-word", "cat", 1, "cats concatenate", "0-4~1", WORD },
  { "many", "colour\tcolor", 1, "color colour", "0-5#1 6-12" },
};

static SearchQuery *
make_approximate (const char *patterns, guint max_edits, SearchOptions options)
{
  SearchQuery *query = make_query (patterns, SEARCH_OPTION_APPROXIMATE | options);

  search_query_set_max_edits (query, max_edits);
  return query;
}

static void
test_case (gconstpointer data)
{
  const Case *test = data;
  g_autoptr (SearchQuery) query = make_approximate (test->patterns, test->max_edits, test->options);

  assert_matches (query, test->text, NULL, test->expected);
}

/* The reference: the whole table of edit distances from every start, and then a sort. */

static GArray *
decode (const char *text, gboolean ignore_case)
{
  GArray *characters = g_array_new (FALSE, FALSE, sizeof (gunichar));
  const guint8 *end = (const guint8 *) text + strlen (text);

  for (const guint8 *at = (const guint8 *) text; at < end;)
    {
      gunichar character;

      at += search_utf8_decode (at, end, &character);
      if (ignore_case)
        character = g_unichar_tolower (character);
      g_array_append_val (characters, character);
    }
  return characters;
}

static void
advance_column (guint *column, const GArray *pattern, gunichar character)
{
  guint diagonal = column[0]++;

  for (guint row = 1; row <= pattern->len; row++)
    {
      guint substituted = diagonal + (g_array_index (pattern, gunichar, row - 1) != character);

      diagonal = column[row];
      column[row] = MIN (substituted, MIN (column[row], column[row - 1]) + 1);
    }
}

/* Drops each stretch from `first` on that is no better than itself less a non-letter at an end. */
static void
drop_ragged (GArray *stretches, guint first, const char *text)
{
  g_autoptr (GHashTable) edits = g_hash_table_new (NULL, NULL);
  const guint8 *bytes = (const guint8 *) text;
  gsize stride = strlen (text) + 1;

  for (guint i = first; i < stretches->len; i++)
    {
      const SearchMatch *each = &g_array_index (stretches, SearchMatch, i);

      g_hash_table_insert (edits, GSIZE_TO_POINTER (each->start * stride + each->end),
                           GUINT_TO_POINTER (each->edits + 1));
    }
  for (guint i = stretches->len; i-- > first;)
    {
      SearchMatch each = g_array_index (stretches, SearchMatch, i);
      gunichar ends[2];
      gsize start =
          each.start + search_utf8_decode (bytes + each.start, bytes + each.end, &ends[0]);
      gsize end = each.end - search_utf8_decode_before (bytes, bytes + each.end, &ends[1]);
      gsize keys[] = { start * stride + each.end, each.start * stride + end };
      gboolean is_ragged = FALSE;

      for (int side = 0; side < 2; side++)
        is_ragged |=
            !g_unichar_isalnum (ends[side]) &&
            GPOINTER_TO_UINT (g_hash_table_lookup (edits, GSIZE_TO_POINTER (keys[side]))) - 1 <=
                each.edits;
      if (is_ragged)
        g_array_remove_index_fast (stretches, i);
    }
}

static void
add_stretches (
    GArray *stretches, const SearchQuery *query, const char *source, guint index, const char *text)
{
  SearchOptions options = search_query_get_options (query);
  guint max_edits = search_query_get_max_edits (query);
  g_autoptr (GArray) pattern = decode (source, options & CASELESS);
  g_autoptr (GArray) characters = decode (text, options & CASELESS);
  g_autoptr (GArray) offsets = list_offsets (text);
  g_autofree guint *column = g_new (guint, pattern->len + 1);

  for (guint start = 0; start < characters->len; start++)
    {
      for (guint row = 0; row <= pattern->len; row++)
        column[row] = row;
      for (guint at = start; at < MIN (characters->len, start + pattern->len + max_edits); at++)
        {
          gunichar character = g_array_index (characters, gunichar, at);
          SearchMatch stretch = { g_array_index (offsets, gsize, start),
                                  g_array_index (offsets, gsize, at + 1), index };

          if (character == '\n' || character == '\r')
            break;
          advance_column (column, pattern, character);
          stretch.edits = column[pattern->len];
          if (stretch.edits <= max_edits &&
              (!(options & WORD) || (is_word_edge (text, stretch.start, FALSE) &&
                                     is_word_edge (text, stretch.end, TRUE))))
            g_array_append_val (stretches, stretch);
        }
    }
}

static int
compare_merit (gconstpointer a, gconstpointer b)
{
  const SearchMatch *first = a;
  const SearchMatch *second = b;

  return ((int) (first->edits - second->edits)
              ?: (int) (first->start - second->start)
              ?: (int) (second->end - first->end)
              ?: (int) (first->pattern - second->pattern));
}

static char *
list_by_reference (const SearchQuery *query,
                   const char *patterns,
                   const char *text,
                   SearchRange range)
{
  g_auto (GStrv) each = g_strsplit (patterns, "\t", -1);
  g_autoptr (GArray) stretches = g_array_new (FALSE, FALSE, sizeof (SearchMatch));
  g_autofree SearchMatch **owners = g_new0 (SearchMatch *, range.end + 1);
  GString *list = g_string_new (NULL);

  for (guint i = 0; each[i] != NULL; i++)
    {
      guint first = stretches->len;

      add_stretches (stretches, query, each[i], i, text);
      drop_ragged (stretches, first, text);
    }
  g_array_sort (stretches, compare_merit);
  for (guint i = 0; i < stretches->len; i++)
    {
      SearchMatch *stretch = &g_array_index (stretches, SearchMatch, i);
      gboolean is_free = stretch->start >= range.start && stretch->end <= range.end;

      for (gsize at = stretch->start; at < stretch->end && is_free; at++)
        is_free = owners[at] == NULL;
      for (gsize at = stretch->start; at < stretch->end && is_free; at++)
        owners[at] = stretch;
    }
  for (gsize at = 0; at < range.end; at++)
    if (owners[at] != NULL && owners[at]->start == at)
      describe_match (list, owners[at]);
  return g_string_free (list, FALSE);
}

typedef struct
{
  int n_rounds;
  int shortest;
  int longest;
  int most_edits;
  int n_filler; /* The most characters between the near copies of a pattern. */
} Shape;

static const char *const letters[] = { "a", "b", " ", "k", "K", KELVIN, "р", "Р", "😀", "\377" };
static const char *const line_ends[] = { "\n", "\r", "\r\n" };

static void
append_letters (GRand *random, GString *string, int count, int n_letters)
{
  for (; count > 0; count--)
    g_string_append (string, letters[g_rand_int_range (random, 0, n_letters)]);
}

static void
append_near_copy (GRand *random, GString *text, const char *pattern, int n_edits, int n_letters)
{
  g_autoptr (GArray) offsets = list_offsets (pattern);

  for (guint i = 0; i + 1 < offsets->len; i++)
    {
      gsize start = g_array_index (offsets, gsize, i);
      gboolean edits = g_rand_int_range (random, 0, offsets->len) < n_edits;

      if (edits)
        append_letters (random, text, g_rand_int_range (random, 0, 2), n_letters);
      if (pattern[start] == 'k' && n_letters > 5 && g_rand_int_range (random, 0, 4) == 0)
        g_string_append (text, KELVIN);
      else if (!edits || g_rand_boolean (random))
        g_string_append_len (text, pattern + start, g_array_index (offsets, gsize, i + 1) - start);
    }
}

static void
run_round (GRand *random, const Shape *shape)
{
  static const SearchOptions option_mixes[] = { 0, 0, CASELESS, WORD, CASELESS | WORD };
  g_autoptr (GString) patterns = g_string_new (NULL);
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (SearchQuery) query = NULL;
  g_autofree char *expected = NULL;
  int n_letters = g_rand_int_range (random, 2, G_N_ELEMENTS (letters) + 1);
  int length = g_rand_int_range (random, shape->shortest, shape->longest + 1);
  int max_edits = g_rand_int_range (random, 0, MIN (length, shape->most_edits + 1));
  gboolean has_range = g_rand_int_range (random, 0, 4) == 0;
  SearchRange range;

  append_letters (random, patterns, length, n_letters);
  for (int n = g_rand_int_range (random, 1, 5); n > 0; n--)
    {
      append_letters (random, text, g_rand_int_range (random, 0, shape->n_filler), n_letters);
      append_near_copy (random, text, patterns->str, max_edits, n_letters);
      if (g_rand_int_range (random, 0, 3) == 0)
        g_string_append (text, PICK (random, line_ends));
    }
  while (g_rand_int_range (random, 0, 4) == 0)
    append_letters (random, g_string_append_c (patterns, '\t'),
                    length + g_rand_int_range (random, 0, 3), n_letters);

  query = make_approximate (patterns->str, max_edits, PICK (random, option_mixes));
  range = has_range ? pick_range (random, text->str) : (SearchRange){ 0, text->len };
  expected = list_by_reference (query, patterns->str, text->str, range);
  assert_matches (query, text->str, has_range ? &range : NULL, expected);
}

static void
test_against_reference (gconstpointer data)
{
  const Shape *shape = data;
  g_autoptr (GRand) random = g_rand_new_with_seed (shape->longest);

  for (int round = 0; round < ROUNDS (shape->n_rounds); round++)
    run_round (random, shape);
}

typedef struct
{
  const char *stored;
  const char *composed;
  const char *bare;
} Spelling;

static const Spelling spellings[] = {
  { "e", "e", "e" },          { "b", "b", "b" },
  { " ", " ", " " },          { "é", "é", "e" },
  { "e" ACUTE, "é", "e" },    { "e\314\202\314\243", "ệ", "e" },
  { "ê\314\243", "ệ", "e" },  { "\341\204\222\341\205\241", "하", "하" },
  { "하", "하", "하" },       { KELVIN, "K", "K" },
  { "\377", "\377", "\377" }, { "\r\n", "\r\n", "\r\n" },
};

/* `origins` gets the stored offset for each plain one. */
static void
spell_twice (GRand *random,
             int length,
             SearchOptions options,
             GString *stored,
             GString *plain,
             gsize *origins)
{
  for (; length > 0; length--)
    {
      const Spelling *spelling = &PICK (random, spellings);

      origins[plain->len] = stored->len;
      g_string_append (stored, spelling->stored);
      g_string_append (plain, options & ACCENTS ? spelling->bare : spelling->composed);
    }
  origins[plain->len] = stored->len;
}

/* A folded search finds what a plain one finds in text that was folded beforehand. */
static void
run_folded_round (GRand *random)
{
  SearchOptions options = g_rand_boolean (random) ? CANONICAL : ACCENTS;
  SearchOptions word = g_rand_int_range (random, 0, 4) == 0 ? WORD : 0;
  int max_edits = g_rand_int_range (random, 0, 3);
  g_autoptr (GString) pattern = g_string_new (NULL), plain_pattern = g_string_new (NULL);
  g_autoptr (GString) text = g_string_new (NULL), plain = g_string_new (NULL);
  g_autoptr (GString) expected = g_string_new (NULL);
  g_autoptr (SearchQuery) query = NULL, plain_query = NULL;
  g_autoptr (SearchMatcher) matcher = NULL;
  g_autoptr (SearchText) plain_text = NULL;
  g_autoptr (GArray) matches = NULL;
  gsize origins[1000];

  spell_twice (random, max_edits + 2, options, pattern, plain_pattern, origins);
  spell_twice (random, g_rand_int_range (random, 0, 200), options, text, plain, origins);
  plain_query = make_approximate (plain_pattern->str, max_edits, word);
  plain_text = search_text_new_from_string (plain->str);
  matcher = make_matcher (plain_query, 0);
  matches = search_matcher_find_all (matcher, plain_text, NULL, NULL, NULL);
  for (guint i = 0; i < matches->len; i++)
    {
      SearchMatch *match = &g_array_index (matches, SearchMatch, i);

      match->start = origins[match->start];
      match->end = origins[match->end];
      describe_match (expected, match);
    }

  query = make_approximate (pattern->str, max_edits, options | word);
  assert_matches (query, text->str, NULL, expected->str);
}

static void
test_folded (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int round = 0; round < ROUNDS (200); round++)
    run_folded_round (random);
}

static void
test_composes_like_glib (void)
{
  for (gunichar character = 1; character < 0x30000; character++)
    if (g_unichar_validate (character))
      {
        char text[32] = "e";
        SearchSpan span = { (guint8 *) text, (guint8 *) text + sizeof text - 1 };
        gsize length = 1 + g_unichar_to_utf8 (character, text + 1);
        g_auto (SearchComposed) composed;
        g_autofree char *expected = NULL;

        memset (text + length, ' ', sizeof text - 1 - length);
        expected = g_utf8_normalize (text, -1, G_NORMALIZE_NFC);
        search_composed_init (&composed, search_folding_for_options (CANONICAL));
        search_composed_append (&composed, span, span.start, span.end);
        g_assert_cmpstr (composed.bytes->str, ==, expected);
      }
}

static void
test_range_inside_letter (void)
{
  g_autoptr (SearchQuery) query = make_approximate ("abe", 1, ACCENTS);

  assert_matches (query, "abe" ACUTE "abe", &(SearchRange){ 0, 3 }, "0-2~1");
  assert_matches (query, "abe" ACUTE "abe", &(SearchRange){ 3, 8 }, "5-8");
}

static void
test_too_short_once_composed (void)
{
  g_autoptr (SearchQuery) query = make_approximate ("e" ACUTE, 1, CANONICAL);
  g_autoptr (GError) error = NULL;

  g_assert_null (search_matcher_new (query, NULL, NULL, &error));
  g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_PATTERN);
}

static void
test_table_limit (void)
{
  g_autoptr (GString) pattern = g_string_new (NULL);
  g_autoptr (SearchQuery) query = NULL;
  g_autoptr (GError) error = NULL;

  for (gunichar character = 0x10000; character < 0x30000; character++)
    g_string_append_unichar (pattern, character);
  query = make_approximate (pattern->str, 1, 0);
  g_assert_null (search_matcher_new (query, NULL, NULL, &error));
  g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT);
}

int
main (int argc, char **argv)
{
  static const Shape dense = { 600, 1, 8, 4, 20 };
  static const Shape sparse = { 80, 9, 30, 3, 300 };
  static const Shape blocks = { 14, 60, 200, 140, 30 };
  static const Shape sections = { 1, 6, 9, 2, 20000 };

  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *path = g_strconcat ("/approximate/", cases[i].name, NULL);

      g_test_add_data_func (path, &cases[i], test_case);
    }
  g_test_add_data_func ("/approximate/reference/dense", &dense, test_against_reference);
  g_test_add_data_func ("/approximate/reference/sparse", &sparse, test_against_reference);
  g_test_add_data_func ("/approximate/reference/blocks", &blocks, test_against_reference);
  g_test_add_data_func ("/approximate/reference/sections", &sections, test_against_reference);
  g_test_add_func ("/approximate/folded", test_folded);
  g_test_add_func ("/approximate/range-inside-letter", test_range_inside_letter);
  g_test_add_func ("/approximate/composes-like-glib", test_composes_like_glib);
  g_test_add_func ("/approximate/too-short-once-composed", test_too_short_once_composed);
  g_test_add_func ("/approximate/table-limit", test_table_limit);
  return g_test_run ();
}
