/* A vector filter for a few patterns, after Hyperscan's Teddy. The patterns are dealt into eight
 * buckets. For a few offsets, two 16-entry tables say which buckets allow each half of the byte
 * there, and a byte shuffle looks up a whole vector of them at once.
 *
 * The offsets and the buckets are chosen by the text's frequencies.
 */

#include "teddy-probes.h"

#include <stdlib.h>

#define N_SLOTS 64

/* Past this it declines to be chosen, since comparing has no linear bound. */
#define MAX_LENGTH 128

typedef struct
{
  Needle needle;
  guint32 index;
} Entry;

typedef struct
{
  const Kernel *kernel;
  NibbleProbes probes;
  gsize last_offset;

  /* Shortest first. Slot s holds `per_slot` of them, from s * per_slot on. */
  Entry *entries;
  gsize n_entries;
  gsize per_slot;

  /* Whole bytes tell more than their halves: for each check and byte, the slots that allow it. */
  gsize offsets[TEDDY_N_CHECKS];
  guint64 slots[TEDDY_N_CHECKS][256];
  char detail[40];
} Prepared;

static double
estimate (const SearchPluginRequest *request)
{
  gsize offsets[TEDDY_N_CHECKS] = { 0 };
  NibbleProbes probes;

  if (request->n_patterns == 1 || request->n_patterns > TEDDY_MAX_PATTERNS)
    return -1;
  for (gsize i = 0; i < request->n_patterns; i++)
    if (request->patterns[i].length > MAX_LENGTH)
      return -1;
  return teddy_choose_probes (&probes, offsets, request, kernel_get ());
}

static int
compare_entries (const void *a, const void *b)
{
  gsize first = ((const Entry *) a)->needle.pattern.length;
  gsize second = ((const Entry *) b)->needle.pattern.length;

  return (first > second) - (first < second);
}

static void
fill_slots (Prepared *self)
{
  self->per_slot = (self->n_entries + N_SLOTS - 1) / N_SLOTS;
  for (guint i = 0; i < TEDDY_N_CHECKS; i++)
    {
      gsize offset = self->offsets[i];

      self->last_offset = MAX (self->last_offset, offset);
      for (gsize e = 0; e < self->n_entries; e++)
        {
          const SearchPluginPattern *pattern = &self->entries[e].needle.pattern;
          gboolean is_inside = offset < pattern->length;
          guint byte = is_inside ? pattern->bytes[offset] : 0xFF;
          guint free_bits = is_inside ? pattern_get_free_bits (pattern, offset) : 0xFF;
          guint64 slot = G_GUINT64_CONSTANT (1) << (e / self->per_slot);

          self->slots[i][byte] |= slot;
          for (guint cleared = free_bits; cleared != 0; cleared = (cleared - 1) & free_bits)
            self->slots[i][byte ^ cleared] |= slot;
        }
    }
}

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  Prepared *self;

  if (!search_plugin_check_table_size (request, request->n_patterns, sizeof (Entry), error))
    return NULL;

  self = g_new0 (Prepared, 1);
  self->kernel = kernel_get ();
  self->n_entries = request->n_patterns;
  self->entries = g_new (Entry, self->n_entries);
  for (gsize i = 0; i < self->n_entries; i++)
    {
      needle_init (&self->entries[i].needle, &request->patterns[i]);
      self->entries[i].index = i;
    }
  qsort (self->entries, self->n_entries, sizeof (Entry), compare_entries);

  teddy_choose_probes (&self->probes, self->offsets, request, self->kernel);
  fill_slots (self);
  g_snprintf (self->detail, sizeof self->detail, "%s kernel, %u probe%s", self->kernel->name,
              self->probes.n, self->probes.n == 1 ? "" : "s");
  return self;
}

static void
free_prepared (gpointer prepared)
{
  g_free (((Prepared *) prepared)->entries);
  g_free (prepared);
}

static void
get_facts (gconstpointer prepared, SearchPluginFacts *facts)
{
  const Prepared *self = prepared;

  facts->table_bytes = sizeof *self + self->n_entries * sizeof (Entry);
  facts->detail = self->detail;
}

static inline gboolean
try_entries (const Prepared *self, SearchScan *scan, gsize start, gsize first, gsize end)
{
  const guint8 *at = scan->bytes + start;
  gsize room = scan->length - start;

  for (const Entry *entry = self->entries + first; entry < self->entries + end; entry++)
    {
      gsize length = entry->needle.pattern.length;

      if (room >= HEAD_LENGTH && !needle_head_is_at (&entry->needle, at))
        continue;
      if ((room < HEAD_LENGTH || length > HEAD_LENGTH) &&
          (length > room || needle_count_equal (&entry->needle, at) < length))
        continue;
      if (!search_scan_report_pattern (scan, start, entry->index))
        return FALSE;
    }
  return TRUE;
}

static inline guint64
find_slots (const Prepared *self, const guint8 *const *texts, gsize start)
{
  guint64 slots = G_MAXUINT64;

#pragma GCC unroll 8
  for (guint i = 0; i < TEDDY_N_CHECKS; i++)
    slots &= self->slots[i][texts[i][start]];
  return slots;
}

static inline gboolean
try_slots (const Prepared *self, SearchScan *scan, gsize start, guint64 slots)
{
  for (; slots != 0; slots &= slots - 1)
    {
      gsize first = __builtin_ctzll (slots) * self->per_slot;

      if (!try_entries (self, scan, start, first, MIN (first + self->per_slot, self->n_entries)))
        return FALSE;
    }
  return TRUE;
}

static gboolean
try_candidates (const Prepared *self, SearchScan *scan, const gsize *starts, gsize n_starts)
{
  const guint8 *texts[TEDDY_N_CHECKS];
  guint64 slots[64];

#pragma GCC unroll 8
  for (guint i = 0; i < TEDDY_N_CHECKS; i++)
    texts[i] = scan->bytes + self->offsets[i];

  for (gsize base = 0; base < n_starts; base += G_N_ELEMENTS (slots))
    {
      guint64 passed = 0;

      for (gsize i = MIN (n_starts - base, G_N_ELEMENTS (slots)); i-- > 0;)
        {
          slots[i] = find_slots (self, texts, starts[base + i]);
          passed = 2 * passed + (slots[i] != 0);
        }
      for (; passed != 0; passed &= passed - 1)
        if (!try_slots (self, scan, starts[base + __builtin_ctzll (passed)],
                        slots[__builtin_ctzll (passed)]))
          return FALSE;
    }
  return TRUE;
}

static void
scan (gconstpointer prepared, SearchScan *scan)
{
  const Prepared *self = prepared;
  gsize n_probed = scan->length - MIN (scan->length, self->last_offset);
  gsize starts[SEARCH_SCAN_CAPACITY];
  Candidates found;

  for (gsize from = 0; from < n_probed; from += MAX_STRETCH)
    {
      Stretch stretch = { scan->bytes, from, MIN (n_probed, from + MAX_STRETCH) };

      self->kernel->find_nibbles (&self->probes, stretch, &found);
      while (candidates_remain (&found))
        if (!try_candidates (self, scan, starts,
                             self->kernel->list (&found, starts, G_N_ELEMENTS (starts))))
          return;
    }

  /* A short pattern may stand where the probes would reach past the end. */
  for (gsize start = n_probed; start + self->entries->needle.pattern.length <= scan->length;
       start++)
    {
      guint64 slots = G_MAXUINT64;

      /* Past the end any byte will do: a pattern that ends before the check allows them all. */
      for (guint i = 0; i < TEDDY_N_CHECKS; i++)
        slots &= self->slots[i][scan->bytes[MIN (start + self->offsets[i], scan->length - 1)]];
      if (!try_slots (self, scan, start, slots))
        return;
    }
}

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPlugin plugin = {
    .abi_version = SEARCH_PLUGIN_ABI_VERSION,
    .struct_size = sizeof (SearchPlugin),
    .id = "teddy",
    .name = "Teddy",
    .summary = N_ ("Filters for a few patterns at once with vector table look-ups"),
    .capabilities = SEARCH_CAPABILITY_MANY_PATTERNS | SEARCH_CAPABILITY_ALTERNATIVES |
                    SEARCH_CAPABILITY_ESTIMATE,
    .prepare = prepare,
    .scan = scan,
    .free = free_prepared,
    .get_facts = get_facts,
    .estimate = estimate,
  };

  return &plugin;
}
