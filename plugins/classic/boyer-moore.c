/* Boyer and Moore (1977): compare from the right, and move the text pointer by the better of two
 * rules. With Rytter's correction of the table (1980), and Galil's rule (1979), which keeps the
 * search for all occurrences linear. As in the papers, j counts from 1. */
#include "classic.h"

typedef struct
{
  SearchPluginPattern pattern;
  gsize period;
  guint32 delta1[CLASSIC_N_BYTES]; /* The bad-character rule. */
  guint32 delta2[];                /* The good-suffix rule, for j from 1 to m. */
} BoyerMoore;

/* Knuth's first step: shifts that bring another copy of the matched suffix under the text, with a
 * different byte before it. It leaves in f[j] where the longest border of the suffix after j
 * starts, less one, and returns the pattern's period. */
static gsize
shift_to_copies (guint32 *delta2, guint32 *f, const guint8 *pattern, gsize m)
{
  gsize t = m + 1;

  for (gsize j = m; j > 0; j--, t--)
    {
      f[j] = (guint32) t;
      for (; t <= m && pattern[j - 1] != pattern[t - 1]; t = f[t])
        delta2[t] = MIN (delta2[t], (guint32) (m - j));
    }
  return t;
}

/* Shifts that bring a prefix under the end of the matched suffix. Knuth tried the shortest period
 * alone; Rytter's correction goes on to the longer ones. */
static void
shift_to_prefixes (guint32 *delta2, const guint32 *f, gsize period, gsize m)
{
  for (gsize j = 1; j <= m; j++)
    {
      if (j > period)
        period = f[period];
      delta2[j] = MIN (delta2[j], (guint32) (m - j + period));
    }
}

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  gsize m = request->patterns[0].length;
  g_autofree guint32 *f = NULL;
  BoyerMoore *self;

  if (!search_plugin_check_table_size (request, CLASSIC_N_BYTES + m + 1, sizeof (guint32), error))
    return NULL;

  self = g_malloc (sizeof (BoyerMoore) + (m + 1) * sizeof (guint32));
  self->pattern = request->patterns[0];
  classic_fill_distances (self->delta1, &self->pattern, m);

  f = g_new0 (guint32, m + 1);
  for (gsize j = 0; j <= m; j++)
    self->delta2[j] = (guint32) (2 * m - j);
  self->period = shift_to_copies (self->delta2, f, self->pattern.bytes, m);
  shift_to_prefixes (self->delta2, f, self->period, m);
  return self;
}

static void
get_facts (gconstpointer prepared, SearchPluginFacts *facts)
{
  const BoyerMoore *self = prepared;

  facts->table_bytes = sizeof self->delta1 + (self->pattern.length + 1) * sizeof (guint32);
}

static void
show_tables (const BoyerMoore *self, SearchObserver *observer)
{
  classic_show_shifts (observer, "delta1", &self->pattern, self->delta1);
  classic_show_by_position (observer, _ ("By pattern position"), "delta2", &self->pattern,
                            self->delta2 + 1);
}

CLASSIC_INLINE void
search (const BoyerMoore *self, SearchScan *scan, SearchObserver *observer)
{
  const guint8 *text = scan->bytes;
  gsize n = scan->length;
  gsize m = self->pattern.length;
  gsize start = 0;
  gsize known = 0; /* Galil: what the match before has shown of this window. */

  while (start + m <= n && classic_align (observer, start))
    {
      gsize j = classic_mismatch_from_right (observer, text, start, self->pattern.bytes, m, known);

      if (j > 0)
        {
          gsize i = start + j - 1;
          gsize delta1 = classic_note (observer, "delta1", self->delta1[text[i]]);
          gsize delta2 = classic_note (observer, "delta2", self->delta2[j]);

          i += MAX (delta1, delta2);
          start = i + 1 - m;
          known = 0;
        }
      else
        {
          if (!search_scan_report (scan, start))
            return;
          start += classic_note (observer, "period", self->period);
          known = m - self->period;
        }
    }
}

CLASSIC_DEFINE_SCANS (search, show_tables)

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPlugin plugin = {
    CLASSIC_PLUGIN,
    .id = "boyer-moore",
    .name = N_ ("Boyer–Moore"),
    .summary = N_ ("Skips by the bad-character and good-suffix rules; linear on any input"),
    .capabilities = SEARCH_CAPABILITY_INSTRUMENTED,
    .free = g_free,
    .get_facts = get_facts,
  };

  return &plugin;
}
