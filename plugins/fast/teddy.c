/* A vector filter for a few patterns, after Hyperscan's Teddy. The patterns are dealt into eight
 * buckets. For a few offsets, two 16-entry tables say which buckets allow each half of the byte
 * there, and a byte shuffle looks up a whole vector of them at once.
 *
 * The offsets and the buckets are chosen by the text's frequencies.
 */

#include "fast.h"
#include "plugins/vector/kernel.h"

#include <stdlib.h>

#define N_BUCKETS 8
#define N_SLOTS 64

/* Probes are chosen among the first bytes. */
#define N_OFFSETS HEAD_LENGTH

/* Each candidate is checked at this many offsets before any branch depends on it. */
#define N_CHECKS 6

/* Past these it declines to be chosen: the buckets fill, and comparing has no linear bound. */
#define MAX_PATTERNS 128
#define MAX_LENGTH 128

/* In nanoseconds: for each byte besides the probes, and for each candidate. */
#define BYTE_NS 0.01
#define CANDIDATE_NS 8.0

/* Each further byte lets through more than its frequency promises. */
#define CORRELATION 2.0F

/* Less of a sample than this says too little. */
#define LEAST_SAMPLE 1024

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
  gsize offsets[N_CHECKS];
  guint64 slots[N_CHECKS][256];
  char detail[40];
} Prepared;

/* The values of each half of a byte that are let through, as bit sets. */
typedef struct
{
  guint16 low[MAX_NIBBLE_PROBES];
  guint16 high[MAX_NIBBLE_PROBES];
  float share;
} Bucket;

static float
get_share (const Shares *shares, const SearchPluginPattern *pattern, gsize offset)
{
  return offset < pattern->length ? MIN (1, CORRELATION * shares_get (shares, pattern, offset)) : 1;
}

/* Picks offsets one by one, each to leave the fewest candidates if no bucket were shared. */
static guint
choose_offsets (const SearchPluginRequest *request, const Shares *shares, gsize *offsets)
{
  gsize n = MIN (request->n_patterns, MAX_PATTERNS);
  float passing[MAX_PATTERNS];
  guint taken = 0;
  guint n_offsets = 0;

  for (gsize i = 0; i < n; i++)
    passing[i] = 1;
  for (; n_offsets < N_CHECKS; n_offsets++)
    {
      float least = G_MAXFLOAT;

      for (gsize offset = 0; offset < N_OFFSETS; offset++)
        {
          gboolean is_inside = FALSE;
          float sum = 0;

          for (gsize i = 0; i < n && !(taken >> offset & 1); i++)
            {
              sum += passing[i] * get_share (shares, &request->patterns[i], offset);
              is_inside |= offset < request->patterns[i].length;
            }
          if (is_inside && sum < least)
            {
              least = sum;
              offsets[n_offsets] = offset;
            }
        }
      if (least == G_MAXFLOAT)
        break;
      taken |= 1U << offsets[n_offsets];
      for (gsize i = 0; i < n; i++)
        passing[i] *= get_share (shares, &request->patterns[i], offsets[n_offsets]);
    }
  return n_offsets;
}

static gboolean
allows (const SearchPluginPattern *pattern, gsize offset, guint byte, guint compared_bits)
{
  return offset >= pattern->length ||
         (((byte | pattern_get_free_bits (pattern, offset)) ^ pattern->bytes[offset]) &
          compared_bits) == 0;
}

static Bucket
bucket_of_one (const NibbleProbes *probes, const SearchPluginPattern *pattern)
{
  Bucket bucket = { .share = 0 };

  for (guint i = 0; i < probes->n; i++)
    for (guint nibble = 0; nibble < 16; nibble++)
      {
        bucket.low[i] |= allows (pattern, probes->offsets[i], nibble, 0x0F) << nibble;
        bucket.high[i] |= allows (pattern, probes->offsets[i], nibble << 4, 0xF0) << nibble;
      }
  return bucket;
}

static Bucket
join_buckets (Bucket bucket, const Bucket *other, guint n_probes, const Shares *shares)
{
  bucket.share = 1 / CORRELATION;
  for (guint i = 0; i < n_probes; i++)
    {
      float sum = 0;

      bucket.low[i] |= other->low[i];
      bucket.high[i] |= other->high[i];
      for (guint high = bucket.high[i]; high != 0; high &= high - 1)
        for (guint low = bucket.low[i]; low != 0; low &= low - 1)
          sum += shares->of_byte[__builtin_ctz (high) << 4 | __builtin_ctz (low)];
      bucket.share *= MIN (1, CORRELATION * sum);
    }
  return bucket;
}

/* Puts each pattern where it lets the least more through. Returns the share of candidates. */
static double
fill_buckets (NibbleProbes *probes, const SearchPluginRequest *request, const Shares *shares)
{
  Bucket buckets[N_BUCKETS] = { { .share = 0 } };
  double share = 0;

  for (gsize i = 0; i < request->n_patterns; i++)
    {
      Bucket alone = bucket_of_one (probes, &request->patterns[i]);
      Bucket best = join_buckets (buckets[0], &alone, probes->n, shares);
      guint chosen = 0;

      for (guint b = 1; b < N_BUCKETS && i < MAX_PATTERNS; b++)
        {
          Bucket joined = join_buckets (buckets[b], &alone, probes->n, shares);

          if (joined.share - buckets[b].share < best.share - buckets[chosen].share)
            {
              best = joined;
              chosen = b;
            }
        }
      buckets[chosen] = best;
    }

  memset (probes->low, 0, sizeof probes->low);
  memset (probes->high, 0, sizeof probes->high);
  for (guint b = 0; b < N_BUCKETS; b++)
    {
      share += buckets[b].share;
      for (guint i = 0; i < probes->n; i++)
        for (guint nibble = 0; nibble < 16; nibble++)
          {
            probes->low[i][nibble] |= (buckets[b].low[i] >> nibble & 1) << b;
            probes->high[i][nibble] |= (buckets[b].high[i] >> nibble & 1) << b;
          }
    }
  return MIN (1, share);
}

/* Running the filter on the sample knows what the frequencies cannot: which bytes go together. */
static double
measure_share (const NibbleProbes *probes, const SearchPluginRequest *request, const Kernel *kernel)
{
  gsize n_starts = MIN (request->sample_length - N_OFFSETS, MAX_STRETCH);
  Candidates found;

  kernel->find_nibbles (probes, (Stretch){ request->sample, 0, n_starts }, &found);
  return (double) kernel->count (&found) / (double) n_starts;
}

/* Returns the expected cost. */
static double
choose_probes (NibbleProbes *chosen,
               gsize *offsets,
               const SearchPluginRequest *request,
               const Kernel *kernel)
{
  NibbleProbes probes = { 0 };
  double least_cost = G_MAXDOUBLE;
  Shares shares;
  guint most;

  shares_init (&shares, request->frequencies);
  most = choose_offsets (request, &shares, offsets);
  most = MIN (most, MAX_NIBBLE_PROBES);
  memcpy (probes.offsets, offsets, sizeof probes.offsets);
  for (probes.n = 1; probes.n <= most && probes.n * kernel->nibble_probe_cost < least_cost;
       probes.n++)
    {
      double share = fill_buckets (&probes, request, &shares);
      double cost;

      if (request->sample_length >= LEAST_SAMPLE)
        share = (share + 3 * measure_share (&probes, request, kernel)) / 4;
      cost = probes.n * kernel->nibble_probe_cost + share * CANDIDATE_NS;
      if (cost < least_cost)
        {
          least_cost = cost;
          *chosen = probes;
        }
    }
  return BYTE_NS + least_cost;
}

static double
estimate (const SearchPluginRequest *request)
{
  gsize offsets[N_CHECKS] = { 0 };
  NibbleProbes probes;

  if (request->n_patterns == 1 || request->n_patterns > MAX_PATTERNS)
    return -1;
  for (gsize i = 0; i < request->n_patterns; i++)
    if (request->patterns[i].length > MAX_LENGTH)
      return -1;
  return choose_probes (&probes, offsets, request, kernel_get ());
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
  for (guint i = 0; i < N_CHECKS; i++)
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

  choose_probes (&self->probes, self->offsets, request, self->kernel);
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
  for (guint i = 0; i < N_CHECKS; i++)
    slots &= self->slots[i][texts[i][start]];
  return slots;
}

static gboolean
try_candidates (const Prepared *self, SearchScan *scan, const gsize *starts, gsize n_starts)
{
  const guint8 *texts[N_CHECKS];
  guint64 slots[64];

#pragma GCC unroll 8
  for (guint i = 0; i < N_CHECKS; i++)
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
        for (guint64 left = slots[__builtin_ctzll (passed)]; left != 0; left &= left - 1)
          {
            gsize first = __builtin_ctzll (left) * self->per_slot;

            if (!try_entries (self, scan, starts[base + __builtin_ctzll (passed)], first,
                              MIN (first + self->per_slot, self->n_entries)))
              return FALSE;
          }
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
    if (!try_entries (self, scan, start, 0, self->n_entries))
      return;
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
