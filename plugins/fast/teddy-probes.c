#include "teddy-probes.h"

#define N_BUCKETS 8
#define ALL_NIBBLES 0xFFFF

/* Probes are chosen among the first bytes. */
#define N_OFFSETS HEAD_LENGTH

/* In nanoseconds: for each byte besides the probes, and for each candidate. */
#define BYTE_NS 0.01
#define CANDIDATE_NS 8.0

/* A probe of the low half alone takes three instructions where a whole one takes eight. */
#define LOW_HALF_COST 0.375

/* Each further byte lets through more than its frequency promises. */
#define CORRELATION 2.0F

/* Less of a sample than this says too little. */
#define LEAST_SAMPLE 1024

/* The values of each half of a byte that are let through, as bit sets. */
typedef struct
{
  guint16 low[MAX_NIBBLE_PROBES];
  guint16 high[MAX_NIBBLE_PROBES];
  float passing[MAX_NIBBLE_PROBES];
  float share;
} Bucket;

typedef struct
{
  Shares shares;
  float of_low[16];
} Odds;

static float
get_share (const Shares *shares, const SearchPluginPattern *pattern, gsize offset)
{
  return offset < pattern->length ? MIN (1, CORRELATION * shares_get (shares, pattern, offset)) : 1;
}

/* Picks offsets one by one, each to leave the fewest candidates if no bucket were shared. */
static guint
choose_offsets (const SearchPluginRequest *request, const Shares *shares, gsize *offsets)
{
  gsize n = MIN (request->n_patterns, TEDDY_MAX_PATTERNS);
  float passing[TEDDY_MAX_PATTERNS];
  guint taken = 0;
  guint n_offsets = 0;

  for (gsize i = 0; i < n; i++)
    passing[i] = 1;
  for (; n_offsets < TEDDY_N_CHECKS; n_offsets++)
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

static guint16
find_allowed (const SearchPluginPattern *pattern, gsize offset, guint shift)
{
  guint16 allowed = 0;

  for (guint nibble = 0; nibble < 16; nibble++)
    allowed |= allows (pattern, offset, nibble << shift, 0xFU << shift) << nibble;
  return allowed;
}

static float
sum_shares (const Odds *odds, guint lows, guint highs)
{
  float sum = 0;

  for (; lows != 0; lows &= lows - 1)
    {
      guint low = __builtin_ctz (lows);

      if (highs == ALL_NIBBLES)
        sum += odds->of_low[low];
      for (guint left = highs != ALL_NIBBLES ? highs : 0; left != 0; left &= left - 1)
        sum += odds->shares.of_byte[__builtin_ctz (left) << 4 | low];
    }
  return sum;
}

/* The bucket with one more pattern in it. */
static Bucket
add_to_bucket (Bucket bucket, const Bucket *pattern, const NibbleProbes *probes, const Odds *odds)
{
  bucket.share = 1 / CORRELATION;
  for (guint i = 0; i < probes->n; i++)
    {
      guint16 low = bucket.low[i] | pattern->low[i];
      guint16 high = i < probes->n_whole ? bucket.high[i] | pattern->high[i] : ALL_NIBBLES;

      if (low != bucket.low[i] || high != bucket.high[i])
        bucket.passing[i] = MIN (1, CORRELATION * sum_shares (odds, low, high));
      bucket.low[i] = low;
      bucket.high[i] = high;
      bucket.share *= bucket.passing[i];
    }
  return bucket;
}

static void
write_tables (NibbleProbes *probes, const Bucket *buckets)
{
  memset (probes->low, 0, sizeof probes->low);
  memset (probes->high, 0, sizeof probes->high);
  for (guint b = 0; b < N_BUCKETS; b++)
    for (guint i = 0; i < probes->n; i++)
      for (guint nibble = 0; nibble < 16; nibble++)
        {
          probes->low[i][nibble] |= (buckets[b].low[i] >> nibble & 1) << b;
          probes->high[i][nibble] |= (buckets[b].high[i] >> nibble & 1) << b;
        }
}

/* Puts each pattern where it lets the least more through. Returns the share of candidates. */
static double
fill_buckets (NibbleProbes *probes, const Bucket *patterns, gsize n_patterns, const Odds *odds)
{
  Bucket buckets[N_BUCKETS] = { { .share = 0 } };
  double share = 0;

  for (gsize i = 0; i < n_patterns; i++)
    {
      Bucket best = add_to_bucket (buckets[0], &patterns[i], probes, odds);
      guint chosen = 0;

      /* The empty buckets come last, and are all alike. */
      for (guint b = 1; b < N_BUCKETS && buckets[b - 1].share > 0; b++)
        {
          Bucket joined = add_to_bucket (buckets[b], &patterns[i], probes, odds);

          if (joined.share - buckets[b].share < best.share - buckets[chosen].share)
            {
              best = joined;
              chosen = b;
            }
        }
      buckets[chosen] = best;
    }

  write_tables (probes, buckets);
  for (guint b = 0; b < N_BUCKETS; b++)
    share += buckets[b].share;
  return MIN (1, share);
}

/* A bucket for each pattern; past the most that are worth telling apart, they share those. */
static gsize
describe_patterns (Bucket *patterns, const SearchPluginRequest *request, const gsize *offsets)
{
  gsize n = MIN (request->n_patterns, TEDDY_MAX_PATTERNS);

  memset (patterns, 0, n * sizeof *patterns);
  for (gsize p = 0; p < request->n_patterns; p++)
    for (guint i = 0; i < MAX_NIBBLE_PROBES; i++)
      {
        patterns[p % n].low[i] |= find_allowed (&request->patterns[p], offsets[i], 0);
        patterns[p % n].high[i] |= find_allowed (&request->patterns[p], offsets[i], 4);
      }
  return n;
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

double
teddy_choose_probes (NibbleProbes *chosen,
                     gsize *offsets,
                     const SearchPluginRequest *request,
                     const Kernel *kernel)
{
  Bucket patterns[TEDDY_MAX_PATTERNS];
  NibbleProbes probes = { 0 };
  double least_cost = G_MAXDOUBLE;
  Odds odds = { .of_low = { 0 } };
  gsize n_patterns;
  guint most;

  shares_init (&odds.shares, request->frequencies);
  for (guint byte = 0; byte < 256; byte++)
    odds.of_low[byte % 16] += odds.shares.of_byte[byte];
  most = choose_offsets (request, &odds.shares, offsets);
  most = MIN (most, MAX_NIBBLE_PROBES);
  memcpy (probes.offsets, offsets, sizeof probes.offsets);
  n_patterns = describe_patterns (patterns, request, offsets);

  for (probes.n_whole = 0; probes.n_whole <= MAX_WHOLE_PROBES; probes.n_whole++)
    for (probes.n = probes.n_whole > 0 ? probes.n_whole : LEAST_HALF_PROBES; probes.n <= most;
         probes.n++)
      {
        double cost = kernel->nibble_probe_cost *
                      (probes.n_whole + (probes.n - probes.n_whole) * LOW_HALF_COST);
        double share;

        if (cost >= least_cost)
          break;
        share = fill_buckets (&probes, patterns, n_patterns, &odds);
        if (request->sample_length >= LEAST_SAMPLE)
          share = (share + 3 * measure_share (&probes, request, kernel)) / 4;
        cost += share * CANDIDATE_NS;
        if (cost < least_cost)
          {
            least_cost = cost;
            *chosen = probes;
          }
      }
  return BYTE_NS + least_cost;
}
