/* Thousands of patterns: a hashed filter in front of Aho and Corasick's automaton.
 *
 * A few bytes of text are hashed at every stride. The table says how far on from there a pattern
 * could end, and only from such a place does the automaton run, backwards, for as long as it could
 * still be inside that pattern. It never reads a byte twice, so the worst case is linear.
 */

#include "backward-automaton.h"
#include "fast.h"

#define WORD_LENGTH sizeof (guint64)

/* One bit of a table entry for each distance. */
#define MAX_STRIDE 8

/* Shorter grams are in nearly every list of words. */
#define LEAST_GRAM_LENGTH 6

/* Entries for each gram, so that a chance hit is rare; and the bounds of the table. */
#define SPARSENESS 16
#define LEAST_TABLE_BITS 12
#define MOST_TABLE_BITS 24

/* Starts are found last first, a block at a time, and then reported in order. */
#define LEAST_BLOCK ((gsize) 64 << 10)

/* In nanoseconds: a look-up, and a move of the automaton. */
#define LOOK_UP_NS 1.5
#define MOVE_NS 6.0

typedef struct
{
  gsize gram_length;
  gsize stride;
  gsize longest;
} Shape;

typedef struct
{
  Automaton automaton;
  Shape shape;
  guint64 gram_mask;
  guint table_bits;
  guint64 *is_used; /* A bit for each hash: small enough to stay in cache, so it is asked first. */
  guint8 *distances;
} Prepared;

typedef struct
{
  guint32 offset; /* In the block. */
  guint32 pattern;
} Start;

typedef struct
{
  const guint8 *text;
  gsize from;
  gsize to;
  gsize at; /* The automaton has read the text from here on. */
  guint32 state;
  GArray *starts;
} Block;

static Shape
measure (const SearchPluginRequest *request)
{
  gsize shortest = G_MAXSIZE;
  Shape shape = { 0 };

  for (gsize i = 0; i < request->n_patterns; i++)
    {
      shortest = MIN (shortest, request->patterns[i].length);
      shape.longest = MAX (shape.longest, request->patterns[i].length);
    }
  shape.gram_length = MIN (shortest, CLAMP (shortest * 2 / 3, LEAST_GRAM_LENGTH, WORD_LENGTH));
  shape.stride = MIN (shortest - shape.gram_length + 1, MAX_STRIDE);
  return shape;
}

static double
estimate (const SearchPluginRequest *request)
{
  Shape shape = measure (request);

  /* Each byte of a gram is taken to rule out all but a sixth of the text. */
  double share_run = (double) request->n_patterns;

  /* Any strategy made for one pattern does better with one. */
  if (request->n_patterns == 1)
    return -1;
  for (gsize i = 0; i < shape.gram_length; i++)
    share_run /= 6;
  return LOOK_UP_NS / (double) shape.stride + MOVE_NS * MIN (share_run, 1);
}

/* Hashes the gram at the end of the word that ends at `end`. The top bits are the best. */
static inline guint64
hash (const guint8 *end, guint64 gram_mask)
{
  guint64 word;

  memcpy (&word, end - WORD_LENGTH, WORD_LENGTH);
  return (word & gram_mask) * G_GUINT64_CONSTANT (0x9E3779B97F4A7C15);
}

/* The second table is of use only if other grams collide in it than in the first. */
static inline gsize
rehash (guint64 hashed, guint table_bits)
{
  return (hashed ^ hashed >> 32) * G_GUINT64_CONSTANT (0xD6E8FEB86659FD93) >> (64 - table_bits);
}

static void
fill_table (Prepared *self, const SearchPluginRequest *request)
{
  gsize length = self->shape.gram_length;
  guint8 word[WORD_LENGTH] = { 0 };

  memset (word + WORD_LENGTH - length, 0xFF, length);
  memcpy (&self->gram_mask, word, WORD_LENGTH);
  self->table_bits =
      CLAMP (g_bit_storage (request->n_patterns * self->shape.stride * SPARSENESS - 1),
             LEAST_TABLE_BITS, MOST_TABLE_BITS);
  self->is_used = g_malloc0 ((gsize) 1 << self->table_bits >> 3);
  self->distances = g_malloc0 ((gsize) 1 << self->table_bits);

  for (gsize i = 0; i < request->n_patterns; i++)
    for (gsize distance = 0; distance < self->shape.stride; distance++)
      {
        const SearchPluginPattern *pattern = &request->patterns[i];
        guint64 hashed;
        gsize bit;

        memcpy (word + WORD_LENGTH - length, pattern->bytes + pattern->length - distance - length,
                length);
        hashed = hash (word + WORD_LENGTH, self->gram_mask);
        bit = hashed >> (64 - self->table_bits);
        self->is_used[bit / 64] |= G_GUINT64_CONSTANT (1) << bit % 64;
        self->distances[rehash (hashed, self->table_bits)] |= 1 << distance;
      }
}

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  g_autofree Prepared *self = g_new0 (Prepared, 1);

  if (!automaton_init (&self->automaton, request, error))
    return NULL;
  self->shape = measure (request);
  fill_table (self, request);
  return g_steal_pointer (&self);
}

static void
free_prepared (gpointer prepared)
{
  Prepared *self = prepared;

  automaton_clear (&self->automaton);
  g_free (self->is_used);
  g_free (self->distances);
  g_free (self);
}

static void
get_facts (gconstpointer prepared, SearchPluginFacts *facts)
{
  const Prepared *self = prepared;

  facts->table_bytes = sizeof *self + self->automaton.size + ((gsize) 9 << self->table_bits >> 3);
}

/* Finds the patterns that end from `least_end` to `most_end`. */
static inline void
run_automaton (const Automaton *automaton, Block *block, gsize least_end, gsize most_end)
{
  gsize at = MIN (block->at, most_end);
  guint32 state = most_end < block->at ? ROOT : block->state;

  while (at > block->from && at + automaton->states[state].depth >= least_end)
    {
      state = automaton_move (automaton, state, block->text[--at]);
      if (automaton->states[state].pattern != NO_PATTERN && at < block->to)
        g_array_append_vals (block->starts,
                             &(Start){ at - block->from, automaton->states[state].pattern }, 1);
    }
  block->at = at;
  block->state = state;
}

/* Bit i is set if the gram that ends i strides before `end` may be one of the patterns'. */
static guint64
test_grams (const Prepared *self, const guint8 *end, gsize n_grams)
{
  const guint64 *is_used = self->is_used;
  guint64 gram_mask = self->gram_mask;
  guint shift = 64 - self->table_bits;
  gsize stride = self->shape.stride;
  const guint8 *at = end - (n_grams - 1) * stride;
  guint64 passed = 0;

#pragma GCC unroll 4
  for (gsize i = 0; i < n_grams; i++, at += stride)
    {
      gsize bit = hash (at, gram_mask) >> shift;

      passed = 2 * passed + (is_used[bit / 64] >> bit % 64 & 1);
    }
  return passed;
}

static void
find_starts (const Prepared *self, Block *block)
{
  gsize stride = self->shape.stride;
  gsize least = block->from + WORD_LENGTH;
  gsize last = block->at;

  /* The gram that ends at `end` serves the patterns that end there or less than a stride on. */
  for (gsize n_left = last >= least ? (last - least) / stride + 1 : 0, n; n_left > 0;
       n_left -= n, last -= n * stride)
    {
      n = MIN (n_left, 64);
      for (guint64 passed = test_grams (self, block->text + last, n); passed != 0;
           passed &= passed - 1)
        {
          gsize end = last - __builtin_ctzll (passed) * stride;
          guint distances =
              self->distances[rehash (hash (block->text + end, self->gram_mask), self->table_bits)];

          if (distances != 0)
            run_automaton (&self->automaton, block, end + __builtin_ctz (distances),
                           end + g_bit_storage (distances) - 1);
        }
    }
  run_automaton (&self->automaton, block, 0, last + stride - 1);
}

static gboolean
report_starts (const Prepared *self, const Block *block, SearchScan *scan, GArray *chain)
{
  for (guint i = block->starts->len; i-- > 0;)
    {
      Start start = g_array_index (block->starts, Start, i);
      gsize offset = block->from + start.offset;

      for (guint32 shorter = self->automaton.shorter[start.pattern];
           shorter != NO_PATTERN && !scan->longest_only; shorter = self->automaton.shorter[shorter])
        g_array_append_val (chain, shorter);
      for (; chain->len > 0; g_array_set_size (chain, chain->len - 1))
        if (!search_scan_report_pattern (scan, offset,
                                         g_array_index (chain, guint32, chain->len - 1)))
          return FALSE;
      if (!search_scan_report_pattern (scan, offset, start.pattern))
        return FALSE;
    }
  return TRUE;
}

static void
scan (gconstpointer prepared, SearchScan *scan)
{
  const Prepared *self = prepared;
  g_autoptr (GArray) starts = g_array_new (FALSE, FALSE, sizeof (Start));
  g_autoptr (GArray) chain = g_array_new (FALSE, FALSE, sizeof (guint32));
  gsize size = MAX (LEAST_BLOCK, self->shape.longest);

  for (gsize from = 0; from < scan->length; from += size)
    {
      Block block = { scan->bytes, from,
                      from + size, MIN (scan->length, from + size + self->shape.longest - 1),
                      ROOT,        starts };

      g_array_set_size (starts, 0);
      find_starts (self, &block);
      if (!report_starts (self, &block, scan, chain))
        return;
    }
}

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPlugin plugin = {
    .abi_version = SEARCH_PLUGIN_ABI_VERSION,
    .struct_size = sizeof (SearchPlugin),
    .id = "filtered-aho-corasick",
    .name = N_ ("Aho–Corasick, filtered"),
    .summary = N_ ("Runs an automaton for many patterns only where a hashed filter lets it"),
    .capabilities = SEARCH_CAPABILITY_MANY_PATTERNS | SEARCH_CAPABILITY_ESTIMATE,
    .prepare = prepare,
    .scan = scan,
    .free = free_prepared,
    .get_facts = get_facts,
    .estimate = estimate,
  };

  return &plugin;
}
