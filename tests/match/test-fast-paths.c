/* The fast strategies and the filter on texts long enough to reach all their modes: sparse and dense
 * stretches, learning, and giving up for a linear method. */

#include "support.h"
#include "tests/support/rounds.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define TEXT_ROOM ((gsize) 320 << 10)
#define N_BYTE_CASES 24
#define N_FOLDED_CASES 60
#define N_NARROW_CASES 20

static const char *const fast_ids[] = { "auto", "menorfreq-vector", "q-gram", "teddy",
                                        "filtered-aho-corasick" };

static guint
draw (GRand *rand, gsize least, gsize most)
{
  return g_rand_int_range (rand, (gint32) least, (gint32) most + 1);
}

/* Runs of random or periodic bytes from alphabets of all sizes, so that no one sample fits it all. */
static void
fill_text (GRand *rand, guint8 *text, gsize length)
{
  for (gsize at = 0; at < length;)
    {
      gsize end = at + draw (rand, 1, 90000);
      guint n_symbols = 1U << draw (rand, 0, 8);
      gsize period = g_rand_boolean (rand) ? draw (rand, 1, 9) : G_MAXSIZE;

      for (gsize start = at; at < MIN (end, length); at++)
        text[at] = at - start >= period ? text[at - period] : 'a' + g_rand_int (rand) % n_symbols;
    }
}

static SearchQuery *
draw_query (GRand *rand, const guint8 *text, gsize length)
{
  static const guint longest[] = { 4, 12, 40, 1500 };
  SearchQuery *query = search_query_new (NULL, SEARCH_OPTION_OVERLAP);
  guint most = longest[draw (rand, 0, G_N_ELEMENTS (longest) - 1)];

  for (guint n = draw (rand, 0, 2) > 0 ? 1 : draw (rand, 2, 6); n > 0; n--)
    {
      guint size = draw (rand, most / 4, most);
      gsize start = draw (rand, 0, 4) == 0 ? length - size : draw (rand, 0, length - size);
      g_autofree guint8 *pattern = g_memdup2 (text + start, size);

      if (draw (rand, 0, 3) == 0)
        pattern[draw (rand, 0, size - 1)] ^= 1;
      search_query_add_bytes (query, pattern, size);
    }
  return query;
}

/* Against guard pages, a read outside the text is a crash. */
static void
test_kernel (gconstpointer kernel)
{
  gsize page = sysconf (_SC_PAGESIZE);
  guint8 *area = mmap (NULL, TEXT_ROOM + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  g_autoptr (GRand) rand = g_rand_new_with_seed (g_str_hash (kernel));
  g_autoptr (SearchQuery) probe = make_query ("a", SEARCH_OPTION_NONE, "menorfreq-vector");
  g_autoptr (SearchMatcher) matcher = NULL;
  g_autofree char *explanation = NULL;

  g_setenv ("SEARCH_SIMD", kernel, TRUE);
  matcher = search_matcher_new (probe, NULL, NULL, NULL);
  explanation = search_matcher_explain (matcher);
  g_assert_no_errno (mprotect (area + page, TEXT_ROOM, PROT_READ | PROT_WRITE));
  if (strstr (explanation, kernel) == NULL)
    g_test_skip ("this processor does not run it");

  for (guint i = 0; !g_test_failed () && i < count_rounds (N_BYTE_CASES, 30); i++)
    {
      gsize length = draw (rand, 2000, TEXT_ROOM);
      guint8 *start = area + page + (g_rand_boolean (rand) ? 0 : TEXT_ROOM - length);
      g_autoptr (GBytes) bytes = g_bytes_new_static (start, length);
      g_autoptr (SearchText) text = NULL;
      g_autoptr (SearchQuery) query = NULL;
      g_autoptr (GArray) expected = NULL;

      fill_text (rand, start, length);
      text = search_text_new (bytes);
      query = draw_query (rand, start, length);
      search_query_set_strategy (query, "kmp");
      expected = find_all (query, text);
      for (guint j = 0; j < G_N_ELEMENTS (fast_ids); j++)
        {
          g_autoptr (SearchMatcher) fast = NULL;
          g_autoptr (GArray) actual = NULL;
          guint64 count;

          search_query_set_strategy (query, fast_ids[j]);
          fast = search_matcher_new (query, g_rand_boolean (rand) ? text : NULL, NULL, NULL);
          actual = search_matcher_find_all (fast, text, NULL, NULL, NULL);
          assert_same_matches (actual, expected);
          g_assert_true (search_matcher_count (fast, text, NULL, &count, NULL, NULL));
          g_assert_cmpuint (count, ==, expected->len);
        }
    }
  g_unsetenv ("SEARCH_SIMD");
  munmap (area, TEXT_ROOM + 2 * page);
}

/* Each row is one letter, spelled in ways that are equal when case is ignored. */
static const char *const letters[][4] = {
  { "a", "A", "a", "a" },           { "k", "K", "\u212A", "k" },
  { "s", "S", "ſ", "s" },           { "é", "É", "e\u0301", "E\u0301" },
  { "\n", "\r\n", "\n", "\r\n" },   { "ш", "Ш", "ш", "ш" },
  { "о", "О", "\u1C82", "о" },      { "ậ", "â\u0323", "A\u0302\u0323", "ạ\u0302" },
  { "한", "하\u11AB", "한", "한" }, { "b", "B", "b", "b" },
};

static void
append_word (GRand *rand, const GByteArray *word, GString *string)
{
  for (guint i = 0; i < word->len; i++)
    g_string_append (string, letters[word->data[i]][draw (rand, 0, 5) > 0 ? 0 : draw (rand, 0, 3)]);
}

static GByteArray *
draw_word (GRand *rand, guint n_letters, guint length)
{
  GByteArray *word = g_byte_array_set_size (g_byte_array_new (), length);

  for (guint i = 0; i < length; i++)
    word->data[i] = draw (rand, 0, 60) == 0 ? draw (rand, 0, G_N_ELEMENTS (letters) - 1)
                                            : draw (rand, 0, n_letters - 1);
  word->data[0] = 0;
  return word;
}

/* The plain way: with this many more patterns there is no narrow filter, and with case ignored or
 * anything dropped, no filter at all. */
static GArray *
find_by_folding (const SearchQuery *query, SearchText *text)
{
  g_autoptr (SearchQuery) padded = search_query_copy (query);

  for (guint i = 0; i < 65; i++)
    {
      g_autofree char *absent = g_strdup_printf ("#%u", i);

      search_query_add_pattern (padded, absent);
    }
  search_query_set_strategy (padded, "aho-corasick");
  return find_all (padded, text);
}

static void
test_filter (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (7);

  for (guint i = 0; i < count_rounds (N_FOLDED_CASES, 30); i++)
    {
      SearchOptions options = SEARCH_OPTION_IGNORE_CASE | SEARCH_OPTION_CANONICAL |
                              SEARCH_OPTION_ANY_LINE_END |
                              (g_rand_boolean (rand) ? SEARCH_OPTION_OVERLAP : 0) |
                              (draw (rand, 0, 2) == 0 ? SEARCH_OPTION_IGNORE_ACCENTS : 0);
      guint n_letters = draw (rand, 1, G_N_ELEMENTS (letters));
      g_autoptr (SearchQuery) query = search_query_new (NULL, options);
      g_autoptr (GString) string = g_string_new ("");
      g_autoptr (SearchText) text = NULL;
      g_autoptr (GArray) expected = NULL;
      g_autoptr (GArray) actual = NULL;

      for (guint n = g_rand_boolean (rand) ? 1 : draw (rand, 2, 4); n > 0; n--)
        {
          g_autoptr (GByteArray) word =
              draw_word (rand, n_letters, draw (rand, 1, g_rand_boolean (rand) ? 12 : 400));
          g_autoptr (GString) pattern = g_string_new ("");

          append_word (rand, word, pattern);
          search_query_add_pattern (query, pattern->str);
          for (guint j = 0; j < 8; j++)
            {
              g_autoptr (GByteArray) filler = draw_word (rand, n_letters, draw (rand, 1, 3000));

              append_word (rand, filler, string);
              append_word (rand, word, string);
            }
        }

      text = make_text (string);
      actual = find_all (query, text);
      expected = find_by_folding (query, text);
      g_assert_cmpuint (expected->len, >=, 8);
      assert_same_matches (actual, expected);
    }
}

/* The ways to spell some letters: the usual one, then those that are equal to it when case is
 * ignored, when accents are too, and when matching is loose. */
static const char *const spellings[][4] = {
  { "a", "A", "ą", "ａ" },
  { "k", "\u212A", "k\u0301", "k\u00AD" },
  { "é", "E\u0301", "ẽ", "ｅ\u0301" },
  { " ", " ", " \u0301", "\u00A0\t" },
  { "й", "и\u0306", "ӣ", "й\u200B" },
  { "\r\n", "\n", "\r", "\r\n  " },
  { "ậ", "â\u0323", "ä", "ậ\uFE0F" },
  { "한", "하\u11AB", "한", "한\u3164" },
};

static void
append_spelled (GRand *rand, const GByteArray *word, guint odds, GString *string)
{
  for (guint i = 0; i < word->len; i++)
    g_string_append (string, spellings[word->data[i] % G_N_ELEMENTS (spellings)]
                                      [draw (rand, 0, odds) > 0 ? 0 : draw (rand, 1, 3)]);
}

static GArray *
find_in_chunks (const SearchQuery *query, SearchText *text)
{
  g_autoptr (SearchDocument) document = search_document_new (text);
  g_autoptr (SearchText) snapshot = NULL;

  search_document_replace (document, 0, 0, (const guint8 *) "x", 1);
  search_document_replace (document, 0, 1, NULL, 0);
  snapshot = search_document_get_snapshot (document);
  g_array_unref (find_all (query, snapshot));
  g_array_unref (find_all (query, snapshot));
  return find_all (query, snapshot);
}

/* Odd spellings are too rare for the sample, so the narrow filter is used, and a survey must find
 * each of them. The queries share a text, and with it what earlier surveys found. */
static void
test_narrow_filter (void)
{
  static const SearchOptions foldings[] = { SEARCH_OPTION_NONE, SEARCH_OPTION_IGNORE_CASE,
                                            SEARCH_OPTION_IGNORE_ACCENTS, SEARCH_OPTION_LOOSE,
                                            SEARCH_OPTION_LOOSE | SEARCH_OPTION_IGNORE_ACCENTS |
                                                SEARCH_OPTION_IGNORE_CASE };
  g_autoptr (GRand) rand = g_rand_new_with_seed (14);
  guint n_narrow = 0;

  for (guint i = 0; i < count_rounds (N_NARROW_CASES, 60); i++)
    {
      guint n_letters = draw (rand, 2, G_N_ELEMENTS (spellings));
      g_autoptr (GByteArray) word =
          draw_word (rand, n_letters, draw (rand, 1, i % 4 == 0 ? 60 : 6));
      g_autoptr (GString) pattern = g_string_new ("");
      g_autoptr (GString) string = g_string_new ("");
      g_autoptr (SearchText) text = NULL;

      append_spelled (rand, word, G_MAXINT16, pattern);
      for (guint j = 0; j < 12; j++)
        {
          g_autoptr (GByteArray) filler = draw_word (rand, n_letters, draw (rand, 1, 5000));

          append_spelled (rand, filler, G_MAXINT16, string);
          append_spelled (rand, word, word->len, string);
        }
      text = make_text (string);

      for (guint j = 0; j < G_N_ELEMENTS (foldings); j++)
        {
          g_autoptr (SearchQuery) query = search_query_new (
              pattern->str, foldings[j] | SEARCH_OPTION_CANONICAL | SEARCH_OPTION_ANY_LINE_END |
                                (g_rand_boolean (rand) ? SEARCH_OPTION_OVERLAP : 0));
          g_autoptr (SearchMatcher) matcher = search_matcher_new (query, text, NULL, NULL);
          g_autofree char *explanation = search_matcher_explain (matcher);
          g_autoptr (GArray) flat = find_all (query, text);
          g_autoptr (GArray) chunked =
              j == i % G_N_ELEMENTS (foldings) ? find_in_chunks (query, text) : g_array_ref (flat);
          g_autoptr (GArray) expected = find_by_folding (query, text);

          n_narrow += strstr (explanation, "rare spellings") != NULL;
          assert_same_matches (flat, expected);
          assert_same_matches (chunked, expected);
        }
    }
  g_assert_cmpuint (n_narrow, >, count_rounds (N_NARROW_CASES, 60));
}

/* Past what the vector filter takes, and past the automaton's full rows. */
static void
test_thousands (gconstpointer options)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (11);
  g_autoptr (SearchQuery) query = search_query_new (NULL, GPOINTER_TO_UINT (options));
  g_autoptr (GString) string = g_string_new ("");
  g_autoptr (SearchText) text = NULL;
  g_autoptr (GArray) expected = NULL;
  g_autoptr (GArray) actual = NULL;

  for (guint i = 0; i < 4000; i++)
    {
      g_autoptr (GByteArray) word = draw_word (rand, G_N_ELEMENTS (letters), draw (rand, 9, 24));
      g_autoptr (GString) pattern = g_string_new ("");

      append_word (rand, word, pattern);
      search_query_add_pattern (query, pattern->str);
      g_string_append (string, i % 4 == 0 ? pattern->str : " ");
      append_word (rand, word, string);
    }

  text = make_text (string);
  actual = find_all (query, text);

  search_query_set_strategy (query, "aho-corasick");
  expected = find_all (query, text);
  g_assert_cmpuint (expected->len, >=,
                    GPOINTER_TO_UINT (options) & SEARCH_OPTION_IGNORE_CASE ? 5000 : 1000);
  assert_same_matches (actual, expected);
}

int
main (int argc, char **argv)
{
  static const char *const kernels[] = { "scalar", "sse2", "avx2", "avx512", "neon" };

  g_test_init (&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (kernels); i++)
    {
      g_autofree char *path = g_strconcat ("/fast/kernel/", kernels[i], NULL);

      g_test_add_data_func (path, kernels[i], test_kernel);
    }
  g_test_add_func ("/fast/filter", test_filter);
  g_test_add_func ("/fast/narrow-filter", test_narrow_filter);
  g_test_add_data_func ("/fast/thousands/exact", GUINT_TO_POINTER (SEARCH_OPTION_OVERLAP),
                        test_thousands);
  g_test_add_data_func ("/fast/thousands/canonical", GUINT_TO_POINTER (SEARCH_OPTION_CANONICAL),
                        test_thousands);
  g_test_add_data_func ("/fast/thousands/caseless",
                        GUINT_TO_POINTER (SEARCH_OPTION_IGNORE_CASE | SEARCH_OPTION_CANONICAL |
                                          SEARCH_OPTION_ANY_LINE_END),
                        test_thousands);
  return g_test_run ();
}
