#include "config.h"

#include "document/editor-line-ends.h"

enum
{
  LF,
  CRLF,
  CR,
  N_KINDS,
};

static const char *const line_ends[] = { "\n", "\r\n", "\r" };
static const char *const names[] = { "LF", "CRLF", "CR" };

static guint
find (const char *const *table, const char *key)
{
  return g_str_equal (key, table[CRLF]) ? CRLF : g_str_equal (key, table[CR]) ? CR : LF;
}

const char *
editor_line_end_get_name (const char *line_end)
{
  return names[find (line_ends, line_end)];
}

const char *
editor_line_end_from_name (const char *name)
{
  return line_ends[find (names, name)];
}

/* Returns NULL if the text has none. */
const char *
editor_line_end_find_commonest (SearchText *text, gboolean *is_mixed)
{
  g_autoptr (GBytes) bytes = search_text_get_bytes (text, NULL);
  gsize length, counts[N_KINDS] = { 0 };
  const char *data = g_bytes_get_data (bytes, &length);
  guint commonest = LF;

  for (gsize i = 0; i < length; i++)
    if (data[i] == '\n')
      counts[i > 0 && data[i - 1] == '\r' ? CRLF : LF]++;
    else if (data[i] == '\r' && (i + 1 == length || data[i + 1] != '\n'))
      counts[CR]++;

  for (guint kind = 0; kind < N_KINDS; kind++)
    if (counts[kind] > counts[commonest])
      commonest = kind;
  *is_mixed = counts[commonest] < counts[LF] + counts[CRLF] + counts[CR];
  return counts[commonest] > 0 ? line_ends[commonest] : NULL;
}

/* The longest pattern wins, so a CRLF is never taken for two. */
SearchReplacer *
editor_line_end_new_converter (const char *line_end, GError **error)
{
  g_autoptr (SearchQuery) query = search_query_new (line_ends[CRLF], SEARCH_OPTION_NONE);
  g_autoptr (SearchMatcher) matcher = NULL;

  for (guint kind = 0; kind < N_KINDS; kind++)
    if (kind != CRLF && !g_str_equal (line_ends[kind], line_end))
      search_query_add_pattern (query, line_ends[kind]);
  matcher = search_matcher_new (query, NULL, NULL, error);
  return matcher != NULL ? search_replacer_new (matcher, line_end, SEARCH_REPLACE_NONE, error)
                         : NULL;
}
