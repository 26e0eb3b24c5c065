/* Horspool (1980): whatever the comparison found, shift by the byte under the window's end. */
#include "classic.h"

typedef struct
{
  SearchPluginPattern pattern;
  guint32 shift[CLASSIC_N_BYTES];
} Horspool;

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  Horspool *self = g_new (Horspool, 1);

  self->pattern = request->patterns[0];
  /* The last byte is left out, as it would give a shift of 0. */
  classic_fill_distances (self->shift, &self->pattern, self->pattern.length - 1);
  return self;
}

static void
get_facts (gconstpointer prepared, SearchPluginFacts *facts)
{
  facts->table_bytes = sizeof ((const Horspool *) prepared)->shift;
}

static void
show_tables (const Horspool *self, SearchObserver *observer)
{
  classic_show_shifts (observer, _ ("shift"), &self->pattern, self->shift);
}

CLASSIC_INLINE void
search (const Horspool *self, SearchScan *scan, SearchObserver *observer)
{
  const guint8 *text = scan->bytes;
  gsize n = scan->length;
  gsize m = self->pattern.length;
  gsize start = 0;

  while (start + m <= n && classic_align (observer, start))
    {
      if (classic_mismatch_from_right (observer, text, start, self->pattern.bytes, m, 0) == 0 &&
          !search_scan_report (scan, start))
        return;
      /* No new look: this byte was the first to be compared. */
      start += self->shift[text[start + m - 1]];
    }
}

CLASSIC_DEFINE_SCANS (search, show_tables)

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPlugin plugin = {
    CLASSIC_PLUGIN,
    .id = "horspool",
    .name = N_ ("Horspool"),
    .summary = N_ ("Shifts by the text byte under the window’s last position"),
    .capabilities = SEARCH_CAPABILITY_INSTRUMENTED,
    .free = g_free,
    .get_facts = get_facts,
  };

  return &plugin;
}
