/* Skipping for long patterns. Every occurrence holds one of the 8-byte words that are read a stride
 * apart, a stride being nearly the pattern's length. A hash table says where in the pattern such a
 * word could stand, so most of the text is never read at all.
 */

#include "fast.h"

#define GRAM_LENGTH sizeof (guint64)

/* A longer stride would fill the table, and a page of text costs one miss however little is read. */
#define MAX_STRIDE 1024
#define TABLE_BITS 13

/* In nanoseconds: a look-up, a cache line that has to be fetched, and a candidate. */
#define LOOK_UP_NS 0.6
#define LINE_NS 0.8
#define CANDIDATE_NS 10.0

/* In real text any word is likelier than its letters make it seem. */
#define LEAST_GRAM_SHARE 2e-4

/* In the budget, a candidate counts as comparing this many bytes. */
#define CANDIDATE_COST 32

/* Entries are offsets in the pattern plus 1; a chain runs from the last offset to the first. */
typedef struct
{
  Needle needle;
  guint32 *borders;
  gsize stride; /* 0 for a pattern shorter than a word. */
  guint16 first[1 << TABLE_BITS];
  guint16 next[MAX_STRIDE + 1];
} Prepared;

static inline gsize
hash (const guint8 *at)
{
  guint64 word;

  memcpy (&word, at, sizeof word);
  return word * G_GUINT64_CONSTANT (0x9E3779B97F4A7C15) >> (64 - TABLE_BITS);
}

static gsize
get_stride (const SearchPluginPattern *pattern)
{
  return pattern->length < GRAM_LENGTH ? 0 : MIN (pattern->length - GRAM_LENGTH + 1, MAX_STRIDE);
}

static double
estimate (const SearchPluginRequest *request)
{
  gsize stride = get_stride (request->patterns);
  double n_candidates = 0;
  Shares shares;

  if (stride == 0)
    return -1;

  shares_init (&shares, request->frequencies);
  for (gsize offset = 0; offset < stride; offset++)
    {
      double share = 1;

      for (gsize i = 0; i < GRAM_LENGTH; i++)
        share *= shares.of_byte[request->patterns->bytes[offset + i]];
      n_candidates += MAX (share, LEAST_GRAM_SHARE);
    }
  return (LOOK_UP_NS + LINE_NS * MIN (1, (double) stride / 64) + n_candidates * CANDIDATE_NS) /
         (double) stride;
}

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  const SearchPluginPattern *pattern = request->patterns;
  Prepared *self;

  if (!search_plugin_check_table_size (
          request, pattern->length + sizeof (Prepared) / sizeof (guint32), sizeof (guint32), error))
    return NULL;

  self = g_new0 (Prepared, 1);
  needle_init (&self->needle, pattern);
  self->borders = borders_new (pattern);
  self->stride = get_stride (pattern);
  for (gsize offset = 0; offset < self->stride; offset++)
    {
      guint16 *first = &self->first[hash (pattern->bytes + offset)];

      self->next[offset + 1] = *first;
      *first = offset + 1;
    }
  return self;
}

static void
free_prepared (gpointer prepared)
{
  g_free (((Prepared *) prepared)->borders);
  g_free (prepared);
}

static void
get_facts (gconstpointer prepared, SearchPluginFacts *facts)
{
  const Prepared *self = prepared;

  facts->table_bytes = sizeof *self + (self->needle.pattern.length + 1) * sizeof (guint32);
}

/* Reports the occurrences from `*from` on until comparing costs too much, and moves `*from` there. */
static gboolean
skip (const Prepared *self, SearchScan *scan, gsize n_starts, gsize *from)
{
  const guint8 *text = scan->bytes;
  gsize length = self->needle.pattern.length;
  gsize stride = self->stride;
  gsize n_compared = 0;

  /* The word at `at` serves the starts from at - stride + 1 to at. */
  for (gsize at = *from + stride - 1; at < n_starts + stride - 1; at += stride)
    for (gsize entry = self->first[hash (text + at)]; G_UNLIKELY (entry != 0);
         entry = self->next[entry])
      {
        gsize start = at + 1 - entry;
        gsize n_equal;

        if (start >= n_starts)
          break;
        if (is_over_budget (n_compared, start - *from, length))
          {
            *from = start;
            return TRUE;
          }
        n_equal = needle_count_equal (&self->needle, text + start);
        n_compared += CANDIDATE_COST + n_equal;
        if (n_equal == length && !search_scan_report (scan, start))
          return FALSE;
      }
  *from = n_starts;
  return TRUE;
}

static void
scan (gconstpointer prepared, SearchScan *scan)
{
  const Prepared *self = prepared;
  const SearchPluginPattern *pattern = &self->needle.pattern;
  gsize n_starts = scan->length + 1 - MIN (pattern->length, scan->length + 1);

  for (gsize from = 0; from < n_starts;)
    if ((self->stride > 0 && !skip (self, scan, n_starts, &from)) ||
        (from < n_starts && !scan_linearly (pattern, self->borders, scan, &from)))
      return;
}

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPlugin plugin = {
    .abi_version = SEARCH_PLUGIN_ABI_VERSION,
    .struct_size = sizeof (SearchPlugin),
    .id = "q-gram",
    .name = N_ ("Q-gram skipping"),
    .summary = N_ ("Hashes one word of text for each length of a long pattern"),
    .capabilities = SEARCH_CAPABILITY_ESTIMATE,
    .prepare = prepare,
    .scan = scan,
    .free = free_prepared,
    .get_facts = get_facts,
    .estimate = estimate,
  };

  return &plugin;
}
