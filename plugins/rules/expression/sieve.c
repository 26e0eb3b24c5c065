#include "sieve.h"

#define N_BUCKETS 8
#define MAX_BYTE_PROBES 6

/* Less of a sample than this says too little. */
#define LEAST_SAMPLE 1024

/* A bucket lets through every byte that has the high half of one member and the low of another. */
typedef struct
{
  ByteSet at[MAX_WHOLE_PROBES];
  float share;
} Bucket;

typedef struct
{
  const Traces *traces;
  const Odds *odds;
  const Kernel *kernel;
  const SearchPluginRequest *request;
  Sieve *best;
} Planner;

void
sieve_run (const Sieve *self, const Kernel *kernel, Stretch stretch, Candidates *found)
{
  if (self->uses_nibbles)
    kernel->find_nibbles (&self->nibbles, stretch, found);
  else
    kernel->find_probes (&self->bytes, stretch, found);
}

/* The sample knows what the frequencies cannot: which bytes go together. */
static void
offer (const Planner *self, Sieve *sieve, double probing, double share)
{
  const SearchPluginRequest *request = self->request;

  if (request->sample_length >= LEAST_SAMPLE && probing < self->best->cost)
    {
      gsize n_starts = MIN (request->sample_length - TRACE_LENGTH, MAX_STRETCH);
      Candidates found;

      sieve_run (sieve, self->kernel, (Stretch){ request->sample, 0, n_starts }, &found);
      share = (share + 7 * (double) self->kernel->count (&found) / (double) n_starts) / 8;
    }
  sieve->cost = probing + share * CANDIDATE_NS;
  if (sieve->cost < self->best->cost)
    *self->best = *sieve;
}

/* The least set of the form (byte | free_bits) == bytes that holds what any trace has there. */
static float
cover (const Planner *self, guint offset, guint8 *bytes, guint8 *free_bits)
{
  ByteSet all = { { 0 } };
  guint in_all = 0xFF;
  guint in_any = 0;

  for (guint t = 0; t < self->traces->n; t++)
    byteset_unite (&all, &self->traces->traces[t].at[offset]);
  for (guint word = 0; word < 4; word++)
    for (guint64 left = all.words[word]; left != 0 && (in_any & ~in_all) != 0xFF; left &= left - 1)
      {
        in_all &= 64 * word + __builtin_ctzll (left);
        in_any |= 64 * word + __builtin_ctzll (left);
      }
  *bytes = in_any;
  *free_bits = in_any & ~in_all;
  if (*free_bits == 0xFF)
    return 1;
  for (guint cleared = *free_bits; cleared != 0; cleared = (cleared - 1) & *free_bits)
    byteset_add (&all, in_any ^ cleared);
  byteset_add (&all, in_any);
  return odds_of_passing (self->odds, &all);
}

static void
try_bytes (const Planner *self)
{
  guint8 bytes[TRACE_LENGTH];
  guint8 free_bits[TRACE_LENGTH];
  float passing[TRACE_LENGTH];
  Sieve sieve = { FALSE };
  double share = 1;

  for (guint i = 0; i < TRACE_LENGTH; i++)
    passing[i] = cover (self, i, &bytes[i], &free_bits[i]);
  for (Probes *probes = &sieve.bytes; probes->n < MAX_BYTE_PROBES;)
    {
      guint best = 0;

      for (guint i = 1; i < TRACE_LENGTH; i++)
        if (passing[i] < passing[best])
          best = i;
      share *= passing[best];
      passing[best] = 1;
      probes->offsets[probes->n] = best;
      probes->bytes[probes->n] = bytes[best];
      probes->free_bits[probes->n++] = free_bits[best];
      offer (self, &sieve, probes->n * self->kernel->probe_cost, share);
    }
}

static void
get_halves (const ByteSet *set, guint *lows, guint *highs)
{
  *lows = *highs = 0;
  for (guint high = 0; high < 16; high++)
    {
      *lows |= byteset_get_row (set, high);
      *highs |= (byteset_get_row (set, high) != 0) << high;
    }
}

static Bucket
weigh (Bucket bucket, guint n_probes, const Odds *odds)
{
  bucket.share = 1;
  for (guint i = 0; i < n_probes; i++)
    {
      float share = 0;
      guint lows;
      guint highs;

      for (get_halves (&bucket.at[i], &lows, &highs); highs != 0; highs &= highs - 1)
        share += odds_of_row (odds, __builtin_ctz (highs), lows);
      bucket.share *= odds_allow_for_correlation (share);
    }
  return bucket;
}

/* Joins it to the bucket where it lets the least more through. */
static void
add_to_full_buckets (Bucket *buckets, const Bucket *added, guint n_probes, const Odds *odds)
{
  Bucket best = { .share = G_MAXFLOAT };
  guint chosen = 0;

  for (guint b = 0; b < N_BUCKETS; b++)
    {
      Bucket joined = buckets[b];

      for (guint i = 0; i < n_probes; i++)
        byteset_unite (&joined.at[i], &added->at[i]);
      joined = weigh (joined, n_probes, odds);
      if (joined.share - buckets[b].share < best.share - buckets[chosen].share)
        {
          best = joined;
          chosen = b;
        }
    }
  buckets[chosen] = best;
}

/* Uses a spare bucket to part a class whose halves combine badly, as digits' do with the first
 * bytes of other scripts' digits. FALSE if that gains too little. */
static gboolean
split_bucket (Bucket *buckets, guint n_buckets, guint n_probes, const Odds *odds)
{
  static const guint8 cuts[] = { 0x20, 0x30, 0x40, 0x80, 0xC0, 0xE0 };
  Bucket best[2];
  float most_gain = 1e-5F;
  guint chosen = N_BUCKETS;

  for (guint b = 0; b < n_buckets; b++)
    for (guint i = 0; i < n_probes && buckets[b].share > most_gain; i++)
      for (guint c = 0; c < G_N_ELEMENTS (cuts); c++)
        {
          Bucket parts[2] = { buckets[b], buckets[b] };

          for (guint word = 0; word < 4; word++)
            {
              guint n_below = CLAMP ((int) cuts[c] - 64 * (int) word, 0, 64);
              guint64 below = n_below < 64 ? (G_GUINT64_CONSTANT (1) << n_below) - 1 : G_MAXUINT64;

              parts[0].at[i].words[word] &= below;
              parts[1].at[i].words[word] &= ~below;
            }
          parts[0] = weigh (parts[0], n_probes, odds);
          parts[1] = weigh (parts[1], n_probes, odds);
          if (buckets[b].share - parts[0].share - parts[1].share > most_gain)
            {
              most_gain = buckets[b].share - parts[0].share - parts[1].share;
              memcpy (best, parts, sizeof best);
              chosen = b;
            }
        }
  if (chosen == N_BUCKETS)
    return FALSE;
  buckets[chosen] = best[0];
  buckets[n_buckets] = best[1];
  return TRUE;
}

/* Returns the share of places that get through. */
static double
fill_tables (const Planner *self, NibbleProbes *probes)
{
  Bucket buckets[N_BUCKETS];
  guint n_buckets = 0;
  double share = 0;

  for (guint t = 0; t < self->traces->n; t++)
    {
      Bucket own = { .share = 0 };

      for (guint i = 0; i < probes->n; i++)
        own.at[i] = self->traces->traces[t].at[probes->offsets[i]];
      if (n_buckets < N_BUCKETS)
        buckets[n_buckets++] = weigh (own, probes->n, self->odds);
      else
        add_to_full_buckets (buckets, &own, probes->n, self->odds);
    }
  while (n_buckets < N_BUCKETS && split_bucket (buckets, n_buckets, probes->n, self->odds))
    n_buckets++;

  memset (probes->low, 0, sizeof probes->low);
  memset (probes->high, 0, sizeof probes->high);
  for (guint b = 0; b < n_buckets; b++)
    share += buckets[b].share;
  for (guint b = 0; b < n_buckets; b++)
    for (guint i = 0; i < probes->n; i++)
      {
        guint lows;
        guint highs;

        get_halves (&buckets[b].at[i], &lows, &highs);
        for (guint half = 0; half < 16; half++)
          {
            probes->low[i][half] |= (lows >> half & 1) << b;
            probes->high[i][half] |= (highs >> half & 1) << b;
          }
      }
  return share;
}

/* Adds one probe after another, each where it would leave least if no bucket were shared. */
static void
try_nibbles (const Planner *self)
{
  Sieve sieve = { TRUE };
  NibbleProbes *probes = &sieve.nibbles;
  Ranking ranking;

  ranking_init (&ranking, self->traces, self->odds);
  while (probes->n < MAX_WHOLE_PROBES &&
         (probes->n + 1) * self->kernel->nibble_probe_cost < self->best->cost &&
         (probes->offsets[probes->n] = ranking_next (&ranking)) < TRACE_LENGTH)
    {
      probes->n_whole = ++probes->n;
      offer (self, &sieve, probes->n * self->kernel->nibble_probe_cost, fill_tables (self, probes));
    }
}

void
sieve_init (Sieve *self,
            const Traces *traces,
            const Odds *odds,
            const Kernel *kernel,
            const SearchPluginRequest *request)
{
  Planner planner = { traces, odds, kernel, request, self };

  self->cost = G_MAXDOUBLE;
  try_bytes (&planner);
  try_nibbles (&planner);
}
