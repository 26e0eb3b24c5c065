#include "support.h"

SearchQuery *
make_query (const char *patterns, SearchOptions options, const char *strategy)
{
  g_auto (GStrv) list = g_strsplit (patterns, "|", -1);
  SearchQuery *query = search_query_new (NULL, options);

  for (guint i = 0; list[i] != NULL; i++)
    search_query_add_pattern (query, list[i]);
  search_query_set_strategy (query, strategy);
  return query;
}

SearchText *
make_text (const GString *string)
{
  g_autoptr (GBytes) bytes = g_bytes_new (string->str, string->len);

  return search_text_new (bytes);
}

void
append_repeated (GString *string, const char *piece, gsize n_times)
{
  for (gsize i = 0; i < n_times; i++)
    g_string_append (string, piece);
}

GArray *
find_all (const SearchQuery *query, SearchText *text)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SearchMatcher) matcher = search_matcher_new (query, text, NULL, &error);
  GArray *matches;

  g_assert_no_error (error);
  matches = search_matcher_find_all (matcher, text, NULL, NULL, &error);
  g_assert_no_error (error);
  return matches;
}

void
assert_same_matches (const GArray *actual, const GArray *expected)
{
  for (guint i = 0; i < MIN (actual->len, expected->len); i++)
    {
      g_assert_cmpuint (g_array_index (actual, SearchMatch, i).start, ==,
                        g_array_index (expected, SearchMatch, i).start);
      g_assert_cmpuint (g_array_index (actual, SearchMatch, i).end, ==,
                        g_array_index (expected, SearchMatch, i).end);
    }
  g_assert_cmpmem (actual->data, actual->len * sizeof (SearchMatch), expected->data,
                   expected->len * sizeof (SearchMatch));
}

gboolean
append_batch (const SearchBatch *batch, gpointer user_data)
{
  g_array_append_vals (user_data, batch->matches, batch->n_matches);
  return TRUE;
}
