/* Random edits and changes of query and scope, with every answer compared to a fresh search. */
#include <string.h>

#include "libsearch/live/search-context-private.h"
#include "live-support.h"
#include "tests/support/rounds.h"

#define N_ROUNDS 12
#define N_STEPS 40

typedef struct
{
  const char *name;
  const char *const *patterns;
  SearchOptions always;
  SearchOptions sometimes;
} Family;

static const char *const pieces[] = {
  "a", "a",  "a",    "b",    "b",  "ab", "aaaa",   "abab",   " ",  " ",       "A",
  "B", "\n", "\r\n", "\r",   "ss", "ß",  "é",      "e",      "É",  "e\u0301", "\u0301",
  "k", "K",  "語",   "\xC3", "",   "  ", "\u00AD", "\u00A0", NULL,
};

static const char *const literals[] = {
  "a", "aa", "ab", "aba", "aaaaa", "b a",  "A",  "ss", "ß",
  "é", "e",  "k",  "語",  "\n",    "a\nb", " a", "b ", NULL,
};

static const char *const expressions[] = {
  "a+",     "a*",       "^",        "$",        "^a",      "b$",         "\\b",
  "\\w+",   "(?<=ab)a", "(?<!a )b", "a(?=.*k)", "a[^k]*k", "(?s)語.*語", "\\n",
  "(a)\\1", "\\A.",     ".\\z",     "^.*$",     "aa|b?",   "a\\Kb",      NULL,
};

static const char *const typos[] = { "abab", "aaa", "b ab", "éab", "ssk", NULL };

#define FOLDINGS                                                                                   \
  (SEARCH_OPTION_IGNORE_CASE | SEARCH_OPTION_SMART_CASE | SEARCH_OPTION_FULL_CASE |                \
   SEARCH_OPTION_CANONICAL | SEARCH_OPTION_ANY_LINE_END | SEARCH_OPTION_IGNORE_ACCENTS |           \
   SEARCH_OPTION_WHOLE_WORD)
#define OWN_RULES_OPTIONS (SEARCH_OPTION_IGNORE_CASE | SEARCH_OPTION_WHOLE_WORD)

static const Family families[] = {
  { "exact", literals },
  { "folded", literals, SEARCH_OPTION_NONE, FOLDINGS },
  { "overlapping", literals, SEARCH_OPTION_OVERLAP, FOLDINGS },
  { "loose", literals, SEARCH_OPTION_LOOSE, FOLDINGS | SEARCH_OPTION_OVERLAP },
  { "both-directions", literals, SEARCH_OPTION_BOTH_DIRECTIONS, SEARCH_OPTION_OVERLAP },
  { "circular", literals, SEARCH_OPTION_CIRCULAR, SEARCH_OPTION_OVERLAP },
  { "regex", expressions, SEARCH_OPTION_REGEX, OWN_RULES_OPTIONS },
  { "typos", typos, SEARCH_OPTION_APPROXIMATE, OWN_RULES_OPTIONS | SEARCH_OPTION_LOOSE },
};

typedef struct
{
  const Family *family;
  GRand *rand;
  SearchDocument *document;
  SearchContext *context;

  /* From the fresh search. */
  SearchText *text;
  const SearchMatch *matches;
  guint n_matches;
} Trial;

/* Asks until there is an answer, so that answers are also checked while the search is running. */
#define ANSWER(question)                                                                           \
  ({                                                                                               \
    SearchAnswer answer_;                                                                          \
    while ((answer_ = (question)) == SEARCH_ANSWER_PENDING)                                        \
      g_usleep (1);                                                                                \
    answer_;                                                                                       \
  })

static void
change_query (Trial *self)
{
  const Family *family = self->family;
  guint last = g_strv_length ((GStrv) family->patterns) - 1;
  guint32 some = g_rand_int (self->rand);
  SearchOptions options = family->always | (family->sometimes & some & g_rand_int (self->rand));
  g_autoptr (SearchQuery) query =
      search_query_new (family->patterns[live_pick (self->rand, last)], options);

  while (live_pick (self->rand, 3) == 0)
    search_query_add_pattern (query, family->patterns[live_pick (self->rand, last)]);
  if (options & SEARCH_OPTION_APPROXIMATE)
    search_query_set_max_edits (query, 1 + live_pick (self->rand, 1));
  search_context_set_query (self->context, query);

  for (guint i = 0; g_test_verbose () && i < search_query_get_n_patterns (query); i++)
    {
      gsize length;
      const guint8 *pattern = search_query_get_pattern (query, i, &length);

      g_test_message ("Options %#x, pattern %u: %.*s", options, i, (int) length, pattern);
    }
}

static void
change_something (Trial *self)
{
  g_autoptr (SearchText) text = search_document_get_snapshot (self->document);
  g_autoptr (GString) added = live_make_text (self->rand, pieces, live_pick (self->rand, 4));
  guint64 length = search_text_get_length (text);
  SearchRange wide = live_pick_range (self->rand, length, length);
  SearchRange narrow = live_pick_range (self->rand, length, 5);

  switch (live_pick (self->rand, 19))
    {
    case 0:
    case 1:
      change_query (self);
      break;
    case 2:
      search_context_set_scope (self->context, g_rand_boolean (self->rand) ? &wide : NULL);
      break;
    case 3:
    case 4:
      search_context_set_visible_range (self->context, &wide);
      break;
    case 5:
      search_document_replace (self->document, wide.start, wide.start + (wide.end - wide.start) / 2,
                               NULL, 0);
      break;
    case 6:
      live_insert (self->document, g_rand_boolean (self->rand) ? 0 : length, added->str);
      break;
    default:
      search_document_replace (self->document, narrow.start, narrow.end,
                               (const guint8 *) added->str, added->len);
    }
}

static void
assert_match (const SearchMatch *match, const SearchMatch *expected)
{
  g_assert_cmpuint (match->start, ==, expected->start);
  g_assert_cmpuint (match->end, ==, expected->end);
  g_assert_cmpuint (match->pattern, ==, expected->pattern);
  g_assert_cmpuint (match->edits, ==, expected->edits);
  g_assert_cmpuint (match->flags, ==, expected->flags);
}

static void
assert_answer (SearchAnswer answer, gboolean exists)
{
  g_assert_cmpint (answer, ==, exists ? SEARCH_ANSWER_FOUND : SEARCH_ANSWER_NONE);
}

static void
check_range (Trial *self, SearchRange range)
{
  g_autoptr (GArray) found = NULL;
  SearchAnswer answer = ANSWER (search_context_find_in_range (self->context, &range, &found));
  guint n_found = found != NULL ? found->len : 0;
  guint n_expected = 0;

  for (guint i = 0; i < self->n_matches; i++)
    {
      const SearchMatch *match = &self->matches[i];

      if (match->start == match->end ? match->start < range.start || match->start > range.end
                                     : match->start >= range.end || match->end <= range.start)
        continue;
      g_assert_cmpuint (n_expected, <, n_found);
      assert_match (&g_array_index (found, SearchMatch, n_expected++), match);
    }
  g_assert_cmpuint (n_found, ==, n_expected);
  assert_answer (answer, n_expected > 0);
}

static void
check_neighbour (Trial *self, guint64 offset, gboolean is_next)
{
  guint n_before = 0, n = self->n_matches;
  SearchMatch match;
  gboolean wrapped;

  assert_answer (ANSWER ((is_next ? search_context_find_next : search_context_find_previous) (
                     self->context, offset, &match, &wrapped)),
                 n > 0);
  if (n == 0)
    return;

  while (n_before < n && self->matches[n_before].start < offset)
    n_before++;
  assert_match (&match, &self->matches[(is_next ? n_before : n_before + n - 1) % n]);
  g_assert_cmpint (wrapped, ==, n_before == (is_next ? n : 0));
}

static void
check_index (Trial *self, SearchRange range)
{
  guint64 index, expected = 0;

  while (expected < self->n_matches &&
         (self->matches[expected].start != range.start || self->matches[expected].end != range.end))
    expected++;
  assert_answer (ANSWER (search_context_find_index (self->context, &range, &index)),
                 expected < self->n_matches);
  if (expected < self->n_matches)
    g_assert_cmpuint (index, ==, expected);
}

static void
check_nth (Trial *self, guint64 index)
{
  SearchMatch match;

  assert_answer (ANSWER (search_context_find_nth (self->context, index, &match)),
                 index < self->n_matches);
  if (index >= self->n_matches)
    return;
  assert_match (&match, &self->matches[index]);
  check_index (self, (SearchRange){ match.start, match.end });
}

/* In segments this short each byte has a mark, so only the sharing out is an estimate. */
static void
check_density (Trial *self, guint n_bands)
{
  g_autofree guint64 *expected = g_new0 (guint64, n_bands);
  g_autoptr (GArray) counts = NULL;
  guint64 total = 0;

  assert_answer (ANSWER (search_context_find_density (self->context, n_bands, &counts)),
                 self->n_matches > 0);
  for (guint i = 0; i < self->n_matches; i++)
    expected[search_text_byte_to_line (self->text, self->matches[i].start) * n_bands /
             search_text_get_n_lines (self->text)]++;
  for (guint band = 0; counts != NULL && band < n_bands; band++)
    {
      g_assert_cmpint (g_array_index (counts, guint64, band) > 0, ==, expected[band] > 0);
      total += g_array_index (counts, guint64, band);
    }
  g_assert_cmpuint (total, ==, self->n_matches);
}

static void
check_something (Trial *self)
{
  guint64 length = search_text_get_length (self->text);
  gint64 count = search_context_get_count (self->context);

  if (count != SEARCH_COUNT_UNKNOWN)
    g_assert_cmpint (count, ==, self->n_matches);

  switch (live_pick (self->rand, 6))
    {
    case 0:
      check_range (self, live_pick_range (self->rand, length, 30));
      break;
    case 1:
    case 2:
      check_neighbour (self, live_pick (self->rand, length + 1), g_rand_boolean (self->rand));
      break;
    case 3:
      check_nth (self, live_pick (self->rand, self->n_matches));
      break;
    case 4:
      check_index (self, live_pick_range (self->rand, length, 2));
      break;
    case 5:
      check_density (self, 1 + live_pick (self->rand, 40));
      break;
    default:
      g_assert_true (search_context_wait (self->context, NULL, NULL));
      g_assert_cmpint (search_context_get_count (self->context), ==, self->n_matches);
      check_range (self, (SearchRange){ 0, length });
    }
}

static void
compare_with_fresh_search (Trial *self)
{
  g_autoptr (SearchText) snapshot = search_document_get_snapshot (self->document);
  g_autoptr (GBytes) bytes = search_text_get_bytes (snapshot, NULL);
  g_autoptr (SearchText) text = search_text_new (bytes);
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) matches = NULL;
  g_autoptr (SearchMatcher) matcher =
      search_matcher_new (search_context_get_query (self->context), text, NULL, &error);

  g_assert_no_error (error);
  matches = search_matcher_find_all (matcher, text, search_context_get_scope (self->context), NULL,
                                     &error);
  g_assert_no_error (error);

  self->text = text;
  self->matches = (const SearchMatch *) (gpointer) matches->data;
  self->n_matches = matches->len;
  for (guint i = 0; i < 4; i++)
    check_something (self);
}

static void
run_round (const Family *family, GRand *rand)
{
  g_autoptr (SearchDocument) document = search_document_new (NULL);
  g_autoptr (SearchContext) context = search_context_new (document, NULL);
  g_autoptr (GString) content = live_make_text (rand, pieces, live_pick (rand, 400));
  Trial trial = { family, rand, document, context };
  SearchWorkerTuning tuning = { 1 << live_pick (rand, 7) };

  tuning.quick_cost_ns = g_rand_boolean (rand) ? G_MAXINT32 : -1;
  tuning.window_size = live_pick (rand, 24);
  search_context_set_tuning (context, &tuning);
  search_document_set_chunk_size (document, 8);
  search_document_replace (document, 0, 0, (const guint8 *) content->str, content->len);
  change_query (&trial);

  for (guint step = 0; step < N_STEPS; step++)
    {
      compare_with_fresh_search (&trial);
      do
        {
          change_something (&trial);
          /* This sets the worker going, for the next change to interrupt. */
          if (g_rand_boolean (rand))
            g_main_context_iteration (NULL, FALSE);
        }
      while (g_rand_boolean (rand));
    }
}

static void
test_family (gconstpointer data)
{
  const Family *family = data;
  g_autoptr (GRand) rand = live_rand_new (family - families);

  for (guint round = 0; round < count_rounds (N_ROUNDS, 20); round++)
    run_round (family, rand);
}

int
main (int argc, char **argv)
{
  live_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (families); i++)
    {
      g_autofree char *path = g_strconcat ("/context/random/", families[i].name, NULL);

      g_test_add_data_func (path, &families[i], test_family);
    }
  return g_test_run ();
}
