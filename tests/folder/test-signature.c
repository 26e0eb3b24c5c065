/* A signature never rules out a text that has a match, whatever the options. */
#include "tree.h"

#include "libsearch/folder/index/search-signature-private.h"
#include "libsearch/match/fold/search-fold-private.h"

static const SearchOptions foldings[] = { SEARCH_OPTION_IGNORE_CASE, SEARCH_OPTION_FULL_CASE,
                                          SEARCH_OPTION_CANONICAL,   SEARCH_OPTION_IGNORE_ACCENTS,
                                          SEARCH_OPTION_LOOSE,       SEARCH_OPTION_ANY_LINE_END };

static SearchOptions
combine (guint bits)
{
  SearchOptions options = 0;

  for (guint i = 0; i < G_N_ELEMENTS (foldings); i++)
    options |= bits >> i & 1 ? foldings[i] : 0;
  return options;
}

/* As a signature sees it: in one case, and with all that parts grams alike. */
static void
set_skeleton (GString *skeleton, const gunichar *characters, guint n_characters)
{
  g_string_truncate (skeleton, 0);
  for (guint i = 0; i < n_characters; i++)
    {
      guint8 bytes[SEARCH_UTF8_MAX_LENGTH];

      search_skeleton_append (skeleton, bytes, search_fold_encode (characters[i], bytes));
    }
  for (gsize i = 0; i < skeleton->len; i++)
    skeleton->str[i] = (char) (MAX ((guint8) skeleton->str[i], ' ') | 0x20);
}

static void
test_every_character (void)
{
  g_autoptr (GString) expected = g_string_new (NULL);
  g_autoptr (GString) found = g_string_new (NULL);

  for (gunichar character = 0; character <= 0x10FFFF; character++)
    {
      if (!g_unichar_isdefined (character) || g_unichar_type (character) == G_UNICODE_PRIVATE_USE ||
          (search_is_hangul_syllable (character) && character % 97 != 0))
        continue;
      set_skeleton (expected, &character, 1);
      for (guint bits = 0; bits < 32; bits++)
        {
          gunichar folded[SEARCH_MAX_UNIT_FOLD];
          guint n_folded =
              search_fold_unit (search_folding_for_options (combine (bits)), character, folded);

          if (n_folded == 1 && folded[0] == character)
            continue;
          set_skeleton (found, folded, n_folded);
          if (!g_string_equal (found, expected))
            g_error ("U+%04X has another skeleton under options %#x", character, combine (bits));
        }
    }
}

static gboolean
passes (SearchMatcher *matcher, const char *text)
{
  g_autoptr (SearchSieve) sieve = search_sieve_new (matcher);
  guint8 signature[256];
  SearchSigner *signer = search_signer_new (sizeof signature);
  const char *middle = g_utf8_find_prev_char (text, text + strlen (text) / 2 + 1);

  search_signer_feed (signer, (const guint8 *) text, middle - text);
  search_signer_feed (signer, (const guint8 *) middle, strlen (middle));
  search_signer_finish (signer, signature);
  return sieve == NULL || search_sieve_passes (sieve, signature, sizeof signature);
}

static void
test_spellings (void)
{
  static const char *const spellings[][7] = {
    { "k", "K", "\u212A", "\uFF4B", "k\u00AD" },
    { "ss", "SS", "ß", "\u017Fs", "ẞ" },
    { "e", "é", "e\u0301", "É", "e\u0323\u0301", "e\u0301\u0323" },
    { "fi", "\uFB01", "Fİ", "fı", "fi\u0307" },
    { " ", "\n", "\r\n", " \t ", "\u00A0" },
    { "'", "’", "´" },
    { "ᾳ", "αι", "α", "ΑΙ", "α\u0345" },
    { "한", "\u1112\u1161\u11AB" },
    { "ø", "o", "Ø" },
    { "_" },
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  guint n_matched = 0;

  for (guint round = 0; round < (g_test_thorough () ? 100000 : 3000); round++)
    {
      g_autoptr (GString) pattern = g_string_new (NULL);
      g_autoptr (GString) content = g_string_new ("<");
      SearchOptions options = combine (g_rand_int (random) | (round % 2 ? g_rand_int (random) : 0));
      guint64 count;

      for (guint i = 0; i < 6; i++)
        {
          const char *const *choices =
              spellings[g_rand_int_range (random, 0, G_N_ELEMENTS (spellings))];
          const char *typed = tree_pick (random, choices);

          g_string_append (pattern, typed);
          g_string_append (
              content, g_rand_int_range (random, 0, 3) > 0 ? typed : tree_pick (random, choices));
        }
      if (round % 5 == 0)
        options = (options & ~SEARCH_OPTION_LOOSE) | SEARCH_OPTION_REGEX;

      g_autoptr (SearchQuery) query = search_query_new (pattern->str, options);
      g_autoptr (SearchMatcher) matcher = search_matcher_new (query, NULL, NULL, NULL);
      g_autoptr (SearchText) text = search_text_new_from_string (content->str);

      if (matcher == NULL || !search_matcher_count (matcher, text, NULL, &count, NULL, NULL) ||
          count == 0)
        continue;
      n_matched++;
      if (!passes (matcher, content->str))
        g_error ("“%s” is ruled out of “%s” under options %#x", pattern->str, content->str,
                 options);
    }
  g_assert_cmpuint (n_matched, >, 1000);
}

static void
test_kinds_of_query (void)
{
  static const struct
  {
    const char *patterns[3];
    SearchOptions options;
    gboolean passes;
  } cases[] = {
    { { "needle" }, 0, TRUE },
    { { "noodle" }, 0, FALSE },
    { { "Шерлок" }, SEARCH_OPTION_IGNORE_CASE, TRUE },
    { { "Ватсон" }, SEARCH_OPTION_IGNORE_CASE, FALSE },
    { { "noodle", "haystack" }, 0, TRUE },
    { { "noodle", "in" }, 0, TRUE },
    { { "noodle", "poodle" }, 0, FALSE },
    { { "eldeen" }, SEARCH_OPTION_BOTH_DIRECTIONS, TRUE },
    { { "noodle" }, SEARCH_OPTION_APPROXIMATE, TRUE },
    { { "stackneed" }, SEARCH_OPTION_CIRCULAR, TRUE },
    { { "n[eo]+dle|poodle" }, SEARCH_OPTION_REGEX, TRUE },
    { { "(noodle)?haystack" }, SEARCH_OPTION_REGEX, TRUE },
    { { "needle(?! noodle)" }, SEARCH_OPTION_REGEX, TRUE },
    { { "\\w+\\s+noodle|poodle\\d" }, SEARCH_OPTION_REGEX, FALSE },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SearchQuery) query = search_query_new (cases[i].patterns[0], cases[i].options);
      g_autoptr (SearchMatcher) matcher = NULL;

      if (cases[i].patterns[1] != NULL)
        search_query_add_pattern (query, cases[i].patterns[1]);
      if (cases[i].options & SEARCH_OPTION_APPROXIMATE)
        search_query_set_max_edits (query, 2);
      matcher = search_matcher_new (query, NULL, NULL, NULL);
      if (passes (matcher, "needle ШЕРЛОК in a haystack") != cases[i].passes)
        g_error ("Wrong for “%s”", cases[i].patterns[0]);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/signature/every-character", test_every_character);
  g_test_add_func ("/signature/spellings", test_spellings);
  g_test_add_func ("/signature/kinds-of-query", test_kinds_of_query);
  return g_test_run ();
}
