/* Horspool's scan for the least frequent character (1980), which Nunes named Menorfreq (1984):
 * find each occurrence of the pattern byte that is rarest in the text, and compare only there. */
#include "classic.h"

typedef struct
{
  SearchPluginPattern pattern;
  gsize rarest_offset;
  guint64 frequencies[CLASSIC_N_BYTES];
  char detail[80];
} Menorfreq;

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  Menorfreq *self = g_new0 (Menorfreq, 1);
  const guint8 *pattern = request->patterns[0].bytes;

  self->pattern = request->patterns[0];
  memcpy (self->frequencies, request->frequencies, sizeof self->frequencies);
  for (gsize j = 1; j < self->pattern.length; j++)
    if (self->frequencies[pattern[j]] < self->frequencies[pattern[self->rarest_offset]])
      self->rarest_offset = j;

  g_snprintf (self->detail, sizeof self->detail, _ ("rarest byte %s, at position %u"),
              classic_byte_label (pattern[self->rarest_offset]).text,
              (guint) self->rarest_offset + 1);
  return self;
}

static void
get_facts (gconstpointer prepared, SearchPluginFacts *facts)
{
  facts->detail = ((const Menorfreq *) prepared)->detail;
}

static void
show_tables (const Menorfreq *self, SearchObserver *observer)
{
  for (gsize j = 0; j < MIN (self->pattern.length, observer->max_columns); j++)
    observer->cell (observer, _ ("By pattern position"), _ ("frequency"),
                    classic_position_label (j + 1, self->pattern.bytes[j]).text,
                    (gint64) self->frequencies[self->pattern.bytes[j]]);
}

/* The first start before `end` that puts pattern[j] over an equal byte, or `end`. The method was
 * made for machines with an instruction that finds a byte, and memchr() is today's. */
CLASSIC_INLINE gsize
find_byte (SearchObserver *observer,
           const guint8 *text,
           gsize start,
           gsize end,
           const guint8 *pattern,
           gsize j)
{
  if (observer == NULL)
    {
      const guint8 *found = memchr (text + start + j, pattern[j], end - start);

      return found != NULL ? (gsize) (found - text) - j : end;
    }
  for (; start < end && classic_align (observer, start); start++)
    if (classic_equal (observer, text, start + j, pattern, j))
      return start;
  return end;
}

CLASSIC_INLINE void
search (const Menorfreq *self, SearchScan *scan, SearchObserver *observer)
{
  const guint8 *text = scan->bytes;
  const guint8 *pattern = self->pattern.bytes;
  gsize m = self->pattern.length;
  gsize end = scan->length >= m ? scan->length - m + 1 : 0;

  for (gsize start = 0; start < end; start++)
    {
      start = find_byte (observer, text, start, end, pattern, self->rarest_offset);
      if (start < end && classic_window_equal (observer, text, start, pattern, m) &&
          !search_scan_report (scan, start))
        return;
    }
}

CLASSIC_DEFINE_SCANS (search, show_tables)

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPlugin plugin = {
    CLASSIC_PLUGIN,
    .id = "menorfreq",
    .name = N_ ("Menorfreq"),
    .summary = N_ ("Compares only where the pattern’s rarest byte occurs"),
    .capabilities = SEARCH_CAPABILITY_INSTRUMENTED | SEARCH_CAPABILITY_EXACT_FREQUENCIES,
    .free = g_free,
    .get_facts = get_facts,
  };

  return &plugin;
}
