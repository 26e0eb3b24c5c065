/* Wildcards: ? is one character, and * is a run of them. A * takes as little as it can, but at
 * either end of the pattern it takes the rest of the line. */
#include <libsearch/search-plugin.h>

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  return g_memdup2 (request->patterns, sizeof (SearchPluginPattern));
}

/* Matches the pattern from `*next` up to a * or its end, and moves both offsets past that piece. */
static gboolean
match_piece (const SearchPluginPattern *pattern, gsize *next, SearchLine *line, gsize *offset)
{
  gsize i = *next;
  gsize at = *offset;

  for (; i < pattern->length && pattern->bytes[i] != '*'; i++)
    if (at < line->length && pattern->bytes[i] == '?')
      at = search_line_step (line, at);
    else if (at == line->length || line->bytes[at++] != pattern->bytes[i])
      return FALSE;

  if (i == pattern->length && !line->may_end (line, at))
    return FALSE;
  *next = i;
  *offset = at;
  return TRUE;
}

static gboolean
find_in_line (gconstpointer prepared, SearchLine *line, gsize from, gsize *start, gsize *end)
{
  const SearchPluginPattern *pattern = prepared;
  gsize next = 0;

  /* The first piece says where the match starts. */
  for (*start = *end = from;
       !match_piece (pattern, &next, line, end) || !line->may_start (line, *start);
       *start = *end = search_line_step (line, *start))
    {
      if (*start == line->length)
        return FALSE;
      next = 0;
    }

  /* Each later one goes at the first place where it fits. If there is none, a later start would
   * not help, so nothing is ever tried twice. */
  while (next < pattern->length)
    {
      if (++next == pattern->length)
        *end = line->length;
      for (; !match_piece (pattern, &next, line, end); *end = search_line_step (line, *end))
        if (*end == line->length || line->is_cancelled (line))
          return FALSE;
    }
  return TRUE;
}

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPlugin plugin = {
    .abi_version = SEARCH_PLUGIN_ABI_VERSION,
    .struct_size = sizeof (SearchPlugin),
    .id = "wildcard",
    .name = "Wildcards",
    .summary = "? is any one character, and * is any run of them",
    .capabilities = SEARCH_CAPABILITY_OWN_SYNTAX,
    .prepare = prepare,
    .find_in_line = find_in_line,
    .free = g_free,
  };

  return &plugin;
}
