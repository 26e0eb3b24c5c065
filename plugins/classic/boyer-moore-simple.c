/* Boyer and Moore's method with the bad-character rule alone. j counts from 1. */
#include "classic.h"

typedef struct
{
  SearchPluginPattern pattern;
  guint32 delta1[CLASSIC_N_BYTES];
} Simple;

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  Simple *self = g_new (Simple, 1);
  const guint8 *pattern = request->patterns[0].bytes;
  gsize m = request->patterns[0].length;
  guint32 run = 1;

  self->pattern = request->patterns[0];
  classic_fill_distances (self->delta1, &self->pattern, m);
  while (run < m && pattern[m - 1 - run] == pattern[m - 1])
    run++;
  self->delta1[pattern[m - 1]] = run;
  return self;
}

static void
get_facts (gconstpointer prepared, SearchPluginFacts *facts)
{
  facts->table_bytes = sizeof ((const Simple *) prepared)->delta1;
}

static void
show_tables (const Simple *self, SearchObserver *observer)
{
  classic_show_shifts (observer, "delta1", &self->pattern, self->delta1);
}

CLASSIC_INLINE void
search (const Simple *self, SearchScan *scan, SearchObserver *observer)
{
  const guint8 *text = scan->bytes;
  gsize n = scan->length;
  gsize m = self->pattern.length;
  gsize start = 0;

  while (start + m <= n && classic_align (observer, start))
    {
      gsize j = classic_mismatch_from_right (observer, text, start, self->pattern.bytes, m, 0);

      if (j > 0)
        {
          gsize i = start + j - 1;
          gsize delta1 = classic_note (observer, "delta1", self->delta1[text[i]]);

          /* Moving by m - j + 1 shifts the pattern by one, so it never goes back. */
          i += MAX (delta1, m - j + 1);
          start = i + 1 - m;
        }
      else if (!search_scan_report (scan, start++))
        return;
    }
}

CLASSIC_DEFINE_SCANS (search, show_tables)

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPlugin plugin = {
    CLASSIC_PLUGIN,
    .id = "boyer-moore-simple",
    .name = N_ ("Simplified Boyer–Moore"),
    .summary = N_ ("Skips by the bad-character rule alone"),
    .capabilities = SEARCH_CAPABILITY_INSTRUMENTED,
    .free = g_free,
    .get_facts = get_facts,
  };

  return &plugin;
}
