/* The matching automaton: in state q, the last q bytes read are the pattern's first q. */
#include "classic.h"

typedef guint32 Transitions[CLASSIC_N_BYTES];

typedef struct
{
  SearchPluginPattern pattern;
  Transitions delta[]; /* For the states from 0 to m. */
} Automaton;

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  const guint8 *pattern = request->patterns[0].bytes;
  gsize m = request->patterns[0].length;
  guint32 restart = 0; /* The state reached by the bytes matched so far, less the first. */
  Automaton *self;

  if (!search_plugin_check_table_size (request, m + 1, sizeof (Transitions), error))
    return NULL;

  self = g_malloc0 (sizeof (Automaton) + (m + 1) * sizeof (Transitions));
  self->pattern = request->patterns[0];
  self->delta[0][pattern[0]] = 1;
  for (guint32 q = 1; q <= m; q++)
    {
      memcpy (self->delta[q], self->delta[restart], sizeof (Transitions));
      if (q < m)
        {
          self->delta[q][pattern[q]] = q + 1;
          restart = self->delta[restart][pattern[q]];
        }
    }
  return self;
}

static void
get_facts (gconstpointer prepared, SearchPluginFacts *facts)
{
  facts->table_bytes = (((const Automaton *) prepared)->pattern.length + 1) * sizeof (Transitions);
}

static void
show_tables (const Automaton *self, SearchObserver *observer)
{
  gsize n_shown = MIN (self->pattern.length + 1, observer->max_columns);

  for (guint byte = 0; byte < CLASSIC_N_BYTES; byte++)
    {
      if (memchr (self->pattern.bytes, (int) byte, MIN (self->pattern.length, n_shown)) == NULL)
        continue;
      for (gsize q = 0; q < n_shown; q++)
        observer->cell (observer, _ ("Next state, by state and text byte"),
                        classic_byte_label (byte).text, classic_number_label (q).text,
                        self->delta[q][byte]);
    }
}

CLASSIC_INLINE void
search (const Automaton *self, SearchScan *scan, SearchObserver *observer)
{
  const guint8 *text = scan->bytes;
  gsize n = scan->length;
  gsize m = self->pattern.length;
  gsize q = 0;

  for (gsize i = 0; i < n && classic_align (observer, i - q); i++)
    {
      q = classic_note (observer, "state", self->delta[q][classic_read (observer, text, i)]);
      if (q == m && !search_scan_report (scan, i + 1 - m))
        return;
    }
}

CLASSIC_DEFINE_SCANS (search, show_tables)

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPlugin plugin = {
    CLASSIC_PLUGIN,
    .id = "automaton",
    .name = N_ ("Finite automaton"),
    .summary = N_ ("One table look-up for each byte of the text"),
    .capabilities = SEARCH_CAPABILITY_INSTRUMENTED,
    .free = g_free,
    .get_facts = get_facts,
  };

  return &plugin;
}
