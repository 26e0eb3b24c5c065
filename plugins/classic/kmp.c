/* Knuth, Morris and Pratt (1977): the text pointer never moves back. After a mismatch, a table says
 * which position of the pattern to try next. As in the paper, j counts from 1. */
#include "classic.h"

/* Measured: each byte waits for a load from the table, and a false start mispredicts a branch. */
#define NS_PER_BYTE 2.4
#define NS_PER_FALSE_START 11.0

typedef struct
{
  SearchPluginPattern pattern;

  /* After a mismatch at j, try next[j]; 0 means go on to the next text byte. After a match, try
   * next[m + 1]. */
  guint32 next[];
} Kmp;

/* Morris and Pratt's table: next[j] is one past the longest border of the first j - 1 bytes. */
static void
fill_weak_table (guint32 *next, const guint8 *pattern, gsize m)
{
  guint32 t = 0;

  next[0] = next[1] = 0;
  for (gsize j = 1; j <= m; j++)
    {
      while (t > 0 && pattern[j - 1] != pattern[t - 1])
        t = next[t];
      next[j + 1] = ++t;
    }
}

/* Knuth's refinement: a position that holds the byte which just failed would fail too. */
static void
strengthen_table (guint32 *next, const guint8 *pattern, gsize m)
{
  for (gsize j = 2; j <= m; j++)
    if (pattern[j - 1] == pattern[next[j] - 1])
      next[j] = next[next[j]];
}

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  gsize m = request->patterns[0].length;
  Kmp *self;

  if (!search_plugin_check_table_size (request, m + 2, sizeof (guint32), error))
    return NULL;

  self = g_malloc (sizeof (Kmp) + (m + 2) * sizeof (guint32));
  self->pattern = request->patterns[0];
  fill_weak_table (self->next, self->pattern.bytes, m);
  if (g_str_equal (request->settings[0], "strong"))
    strengthen_table (self->next, self->pattern.bytes, m);
  return self;
}

static void
get_facts (gconstpointer prepared, SearchPluginFacts *facts)
{
  facts->table_bytes = (((const Kmp *) prepared)->pattern.length + 2) * sizeof (guint32);
}

static double
estimate (const SearchPluginRequest *request)
{
  double total = 1;

  for (guint byte = 0; byte < CLASSIC_N_BYTES; byte++)
    total += (double) request->frequencies[byte];
  return NS_PER_BYTE +
         NS_PER_FALSE_START *
             MIN ((double) request->frequencies[request->patterns[0].bytes[0]] / total, 0.5);
}

static void
show_tables (const Kmp *self, SearchObserver *observer)
{
  gsize shown = MIN (self->pattern.length, observer->max_columns);
  g_autofree guint32 *borders = g_new (guint32, shown + 2);

  fill_weak_table (borders, self->pattern.bytes, shown);
  for (gsize j = 2; j < shown + 2; j++)
    borders[j]--;
  classic_show_by_position (observer, _ ("By pattern position"), _ ("border"), &self->pattern,
                            borders + 2);
  classic_show_by_position (observer, _ ("By pattern position"), "next", &self->pattern,
                            self->next + 1);
}

CLASSIC_INLINE void
search (const Kmp *self, SearchScan *scan, SearchObserver *observer)
{
  const guint8 *text = scan->bytes;
  const guint8 *pattern = self->pattern.bytes;
  gsize n = scan->length;
  gsize m = self->pattern.length;
  gsize j = 1;

  classic_align (observer, 0);
  for (gsize i = 0; i < n; i++)
    {
      while (j > 0 && !classic_equal (observer, text, i, pattern, j - 1))
        {
          j = classic_note (observer, "next", self->next[j]);
          if (!classic_align (observer, i + 1 - j))
            return;
        }
      if (++j > m)
        {
          j = self->next[m + 1];
          if (!search_scan_report (scan, i + 1 - m) || !classic_align (observer, i + 2 - j))
            return;
        }
    }
}

CLASSIC_DEFINE_SCANS (search, show_tables)

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPluginSetting settings[] = {
    { "table", N_ ("Knuth’s strong table, or Morris and Pratt’s weak one"), "strong",
      "strong|weak" },
    { NULL },
  };
  static const SearchPlugin plugin = {
    CLASSIC_PLUGIN,
    .id = "kmp",
    .name = N_ ("Knuth–Morris–Pratt"),
    .summary = N_ ("Never moves back in the text; linear on any input"),
    .capabilities = SEARCH_CAPABILITY_INSTRUMENTED | SEARCH_CAPABILITY_ESTIMATE,
    .settings = settings,
    .free = g_free,
    .get_facts = get_facts,
    .estimate = estimate,
  };

  return &plugin;
}
