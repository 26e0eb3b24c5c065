/* Sunday's Quick Search (1990): after each window, shift by the byte just past its end. */
#include <libsearch/search-plugin.h>

typedef struct
{
  SearchPluginPattern pattern;
  gsize shift[256];
} Sunday;

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  Sunday *self = g_new (Sunday, 1);
  gsize m = request->patterns[0].length;

  /* The request outlives what we return, so the pattern's bytes need no copy. */
  self->pattern = request->patterns[0];
  for (guint byte = 0; byte < 256; byte++)
    self->shift[byte] = m + 1;
  for (gsize j = 0; j < m; j++)
    self->shift[self->pattern.bytes[j]] = m - j;
  return self;
}

static void
scan_text (gconstpointer prepared, SearchScan *scan)
{
  const Sunday *self = prepared;
  const guint8 *text = scan->bytes;
  gsize m = self->pattern.length;

  for (gsize start = 0; start + m <= scan->length; start += self->shift[text[start + m]])
    {
      if (memcmp (text + start, self->pattern.bytes, m) == 0 && !search_scan_report (scan, start))
        return;
      /* There is no byte past the last window. */
      if (start + m == scan->length)
        return;
    }
}

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPlugin plugin = {
    .abi_version = SEARCH_PLUGIN_ABI_VERSION,
    .struct_size = sizeof (SearchPlugin),
    .id = "sunday",
    .name = "Sunday",
    .summary = "Shifts by the text byte just past the window",
    .prepare = prepare,
    .scan = scan_text,
    .free = g_free,
  };

  return &plugin;
}
