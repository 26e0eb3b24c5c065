#include "harness.h"

#include "libsearch/match/search-matcher-private.h"
#include "libsearch/text/search-utf8-private.h"

SearchMatcher *
make_matcher (const SearchQuery *query, gsize window_size)
{
  g_autoptr (GError) error = NULL;
  SearchMatcher *matcher = search_matcher_new (query, NULL, NULL, &error);

  g_assert_no_error (error);
  if (window_size > 0)
    search_matcher_set_window_size (matcher, window_size);
  return matcher;
}

SearchQuery *
make_query (const char *patterns, SearchOptions options)
{
  g_auto (GStrv) each = g_strsplit (patterns, "\t", -1);
  SearchQuery *query = search_query_new (each[0] != NULL ? each[0] : "", options);

  for (guint i = 1; i < g_strv_length (each); i++)
    search_query_add_pattern (query, each[i]);
  return query;
}

void
describe_match (GString *list, const SearchMatch *match)
{
  g_string_append_printf (list, "%s%u-%u", list->len > 0 ? " " : "", (guint) match->start,
                          (guint) match->end);
  if (match->pattern > 0)
    g_string_append_printf (list, "#%u", match->pattern);
  if (match->edits > 0)
    g_string_append_printf (list, "~%u", match->edits);
}

static gboolean
describe_batch (const SearchBatch *batch, gpointer list)
{
  for (gsize i = 0; i < batch->n_matches; i++)
    describe_match (list, &batch->matches[i]);
  return TRUE;
}

typedef enum
{
  WAY_MEMORY,
  WAY_PARTS,
  WAY_STREAM,
} Way;

static char *
list_matches (SearchMatcher *matcher, const char *string, const SearchRange *range, Way way)
{
  g_autoptr (SearchText) text = search_text_new_from_string (string);
  g_autoptr (GInputStream) stream = g_memory_input_stream_new_from_data (string, -1, NULL);
  g_autoptr (GError) error = NULL;
  SearchRange scope = range != NULL ? *range : (SearchRange){ 0, strlen (string) };
  SearchCursor cursor = { .position = scope.start };
  GString *list = g_string_new (NULL);

  if (way == WAY_MEMORY)
    search_matcher_scan (matcher, text, range, describe_batch, list, NULL, &error);
  else if (way == WAY_STREAM)
    search_matcher_scan_stream (matcher, stream, describe_batch, list, NULL, &error);
  while (way == WAY_PARTS && !cursor.finished && error == NULL)
    search_matcher_scan_part (matcher, text, &scope, &cursor,
                              MIN (cursor.position + 3 + scope.end / 16, scope.end), describe_batch,
                              list, NULL, &error);
  if (error != NULL)
    g_string_append_printf (list, " %s", error->message);
  return g_string_free (list, FALSE);
}

static void
print_case (const SearchQuery *query, const char *text, const SearchRange *range)
{
  g_autofree char *escaped = g_strescape (text, NULL);

  for (guint i = 0; i < search_query_get_n_patterns (query); i++)
    {
      gsize length;
      const guint8 *pattern = search_query_get_pattern (query, i, &length);

      g_printerr ("pattern: %.*s\n", (int) length, pattern);
    }
  g_printerr ("options: %#x, edits: %u\ntext: \"%s\"\n", search_query_get_options (query),
              search_query_get_max_edits (query), escaped);
  if (range != NULL)
    g_printerr ("range: %u-%u\n", (guint) range->start, (guint) range->end);
}

void
assert_matches (const SearchQuery *query,
                const char *text,
                const SearchRange *range,
                const char *expected)
{
  static const gsize window_sizes[] = { 0, 1, 7 };

  for (gsize i = 0; i < G_N_ELEMENTS (window_sizes); i++)
    {
      g_autoptr (SearchMatcher) matcher =
          make_matcher (query, window_sizes[i] * (1 + strlen (text) / 256));

      for (Way way = WAY_MEMORY; way <= (range != NULL ? WAY_PARTS : WAY_STREAM); way++)
        {
          g_autofree char *found = list_matches (matcher, text, range, way);

          if (strcmp (found, expected) != 0)
            {
              print_case (query, text, range);
              g_printerr ("way: %d, window: %u\n", way, (guint) window_sizes[i]);
            }
          g_assert_cmpstr (found, ==, expected);
        }
    }
}

GArray *
list_offsets (const char *text)
{
  GArray *offsets = g_array_new (FALSE, FALSE, sizeof (gsize));
  const guint8 *bytes = (const guint8 *) text;
  gsize length = strlen (text);
  gunichar character;

  for (gsize at = 0; at < length; at += search_utf8_decode (bytes + at, bytes + length, &character))
    g_array_append_val (offsets, at);
  return g_array_append_val (offsets, length);
}

SearchRange
pick_range (GRand *random, const char *text)
{
  g_autoptr (GArray) offsets = list_offsets (text);
  gsize ends[2];

  for (int i = 0; i < 2; i++)
    {
      ends[i] = g_array_index (offsets, gsize, g_rand_int_range (random, 0, offsets->len));
      ends[i] -= ends[i] > 0 && g_str_has_prefix (text + ends[i] - 1, "\r\n");
    }
  return (SearchRange){ MIN (ends[0], ends[1]), MAX (ends[0], ends[1]) };
}

gboolean
is_word_edge (const char *text, gsize offset, gboolean is_end)
{
  const guint8 *bytes = (const guint8 *) text;
  gunichar outside = 0;

  if (is_end && text[offset] != '\0')
    search_utf8_decode (bytes + offset, bytes + strlen (text), &outside);
  else if (!is_end && offset > 0)
    search_utf8_decode_before (bytes, bytes + offset, &outside);
  return !g_unichar_isalnum (outside) && !g_unichar_ismark (outside);
}
