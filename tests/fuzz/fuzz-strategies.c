/* Every strategy finds what the plain reference does; or, if it has its own rules, the same
 * whatever the size of the windows.
 * Input: bytes for the strategy, the options (two), the window and the number of patterns; the
 * patterns, each followed by a tab; the text. */
#include "fuzz.h"

#include "libsearch/match/search-matcher-private.h"
#include "tests/match/reference.h"

#define OWN_RULES (SEARCH_OPTION_REGEX | SEARCH_OPTION_APPROXIMATE)
#define LITERAL_ONLY                                                                               \
  (SEARCH_OPTION_OVERLAP | SEARCH_OPTION_CIRCULAR | SEARCH_OPTION_BOTH_DIRECTIONS)
#define ALL_OPTIONS (2 * SEARCH_OPTION_LOOSE - 1)

static SearchQuery *
take_query (FuzzInput *input)
{
  GListModel *strategies = G_LIST_MODEL (search_registry_get_default ());
  g_autoptr (SearchStrategy) strategy = g_list_model_get_item (
      strategies, fuzz_take_byte (input) % (g_list_model_get_n_items (strategies) + 1));
  SearchCapabilities capabilities = strategy ? search_strategy_get_capabilities (strategy) : 0;
  guint low = fuzz_take_byte (input);
  guint high = fuzz_take_byte (input);
  SearchOptions options = (high << 8 | low) & ALL_OPTIONS & ~OWN_RULES;
  SearchQuery *query = search_query_new (NULL, options);

  search_query_set_strategy (query, strategy != NULL ? search_strategy_get_id (strategy) : NULL);
  if (capabilities & SEARCH_CAPABILITY_REGEX)
    {
      search_query_set_options (query, (options & ~LITERAL_ONLY) | SEARCH_OPTION_REGEX);
      search_query_add_setting (query, "match-limit=10000");
    }
  else if (capabilities & SEARCH_CAPABILITY_APPROXIMATE)
    {
      search_query_set_options (query, (options & ~LITERAL_ONLY) | SEARCH_OPTION_APPROXIMATE);
      search_query_set_max_edits (query, high % 8);
    }
  return query;
}

/* NULL if the query is refused, or passes a limit. */
static GArray *
find_all (const SearchQuery *query, SearchText *text, gsize window_size)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SearchMatcher) matcher = search_matcher_new (query, text, NULL, &error);
  GArray *matches = NULL;

  if (matcher != NULL)
    {
      search_matcher_set_window_size (matcher, window_size);
      matches = search_matcher_find_all (matcher, text, NULL, NULL, &error);
    }
  g_assert_cmpstr (g_error_matches (error, SEARCH_ERROR, SEARCH_ERROR_BAD_PLUGIN) ? error->message
                                                                                  : NULL,
                   ==, NULL);
  return matches;
}

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  FuzzInput input = { data, size };
  g_autoptr (SearchQuery) query = take_query (&input);
  gsize window_size = fuzz_take_byte (&input) % 48;
  g_autoptr (GBytes) bytes = NULL;
  g_autoptr (SearchText) text = NULL;
  g_autoptr (GArray) found = NULL;
  g_autoptr (GArray) expected = NULL;

  for (guint n = fuzz_take_byte (&input) % 4 + 1; n > 0; n--)
    fuzz_take_pattern (&input, query);
  bytes = fuzz_take_rest (&input);
  text = search_text_new (bytes);

  found = find_all (query, text, window_size);
  if (found != NULL)
    expected =
        search_query_get_options (query) & OWN_RULES
            ? find_all (query, text, 0)
            : reference_find_all (query, bytes, &(SearchRange){ 0, g_bytes_get_size (bytes) });
  if (expected != NULL)
    fuzz_assert_same_matches (found, expected);
  return 0;
}
