/* Menorfreq with several probes: find the starts at which the pattern's rarest bytes all stand, 64
 * at a time, and compare only there.
 *
 * The text's frequencies pick the first probes. Bytes are not independent, so the scan also learns:
 * where candidates keep failing, it adds a probe at a byte that they fail on. If comparing still
 * costs too much, it goes on by a linear method.
 */

#include "fast.h"
#include "plugins/vector/kernel.h"

/* A probe costs as much as one false candidate in this many starts. */
#define STARTS_PER_FALSE_CANDIDATE 400

/* In nanoseconds: for each byte besides the probes, and for each candidate. */
#define BYTE_NS 0.008
#define CANDIDATE_NS 2.5

/* Neighbouring bytes, such as those of one character, tell less than their frequencies promise. */
#define NEIGHBOUR_PENALTY 4.0F

/* Probes lie this close together, so that they read the same few cache lines. */
#define MAX_PROBE_DISTANCE 128

/* What is learned on the first stretch helps on all the others, so it is short. */
#define FIRST_STRETCH 2048

/* Up to this length a comparison takes a fixed time. */
#define MAX_SHORT_LENGTH SEARCH_PLUGIN_MAX_ALTERNATIVES_LENGTH

typedef struct
{
  Needle needle;
  const Kernel *kernel;
  Probes probes;
  Shares shares;
  guint32 *borders; /* Only for a long pattern. */
  char detail[40];
} Prepared;

typedef struct
{
  const Prepared *prepared;
  SearchScan *scan;
  Probes probes;
  guint64 *count; /* If not NULL, occurrences may be added here and not reported. */

  /* Since the stretch began. */
  gsize from;
  gsize n_false;
  gsize last_false;
  gsize n_compared;
} Scanner;

static void
add_probe (Probes *probes, const SearchPluginPattern *pattern, gsize offset)
{
  probes->offsets[probes->n] = offset;
  probes->bytes[probes->n] = pattern->bytes[offset];
  probes->free_bits[probes->n++] = pattern_get_free_bits (pattern, offset);
}

/* How well a probe would do, given the others; lower is better. */
static float
rate_probe (const Probes *probes,
            const Shares *shares,
            const SearchPluginPattern *pattern,
            gsize at)
{
  float share = shares_get (shares, pattern, at);
  float rating = share;

  for (guint i = 0; i < probes->n; i++)
    {
      gsize distance = MAX (at, probes->offsets[i]) - MIN (at, probes->offsets[i]);

      if (distance == 0)
        return G_MAXFLOAT;
      if (distance == 1 || probes->bytes[i] == pattern->bytes[at])
        rating = share * NEIGHBOUR_PENALTY;
    }
  return rating;
}

/* The best place for one more probe; with `failed`, among those where that candidate differs. */
static gsize
find_best_probe (const Probes *probes,
                 const Shares *shares,
                 const SearchPluginPattern *pattern,
                 const guint8 *failed,
                 gsize near)
{
  gsize reach = probes->n > 0 ? MAX_PROBE_DISTANCE : pattern->length;
  gsize best = near;
  float best_rating = G_MAXFLOAT;

  for (gsize i = near - MIN (near, reach); i < MIN (pattern->length, near + reach); i++)
    {
      float rating = rate_probe (probes, shares, pattern, i);

      if (rating < best_rating &&
          (failed == NULL || (failed[i] | pattern_get_free_bits (pattern, i)) != pattern->bytes[i]))
        {
          best = i;
          best_rating = rating;
        }
    }
  return best;
}

/* Returns the share of starts that are expected to be candidates. */
static double
choose_probes (Probes *probes, const Shares *shares, const SearchPluginPattern *pattern)
{
  double share = 1;

  /* A probe that completes the pattern saves all comparing. */
  *probes = (Probes){ 0 };
  while (probes->n < MIN (pattern->length, MAX_PROBES) &&
         (share * STARTS_PER_FALSE_CANDIDATE > 1 ||
          (probes->n > 1 && probes->n + 1 == pattern->length)))
    {
      gsize offset = find_best_probe (probes, shares, pattern, NULL, probes->offsets[0]);

      add_probe (probes, pattern, offset);
      share *= shares_get (shares, pattern, offset);
    }
  return share;
}

static double
estimate (const SearchPluginRequest *request)
{
  Shares shares;
  Probes probes;
  double share;

  shares_init (&shares, request->frequencies);
  share = choose_probes (&probes, &shares, request->patterns);
  return BYTE_NS + probes.n * kernel_get ()->probe_cost + share * CANDIDATE_NS;
}

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  const SearchPluginPattern *pattern = request->patterns;
  Prepared *self;

  if (!search_plugin_check_table_size (request, pattern->length + 1, sizeof (guint32), error))
    return NULL;

  self = g_new (Prepared, 1);
  self->kernel = kernel_get ();
  self->borders = pattern->length > MAX_SHORT_LENGTH ? borders_new (pattern) : NULL;
  needle_init (&self->needle, pattern);
  shares_init (&self->shares, request->frequencies);
  choose_probes (&self->probes, &self->shares, pattern);
  g_snprintf (self->detail, sizeof self->detail, "%s kernel, %u probe%s", self->kernel->name,
              self->probes.n, self->probes.n == 1 ? "" : "s");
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

  facts->table_bytes = sizeof *self;
  if (self->borders != NULL)
    facts->table_bytes += (self->needle.pattern.length + 1) * sizeof (guint32);
  facts->detail = self->detail;
}

/* Keeps the candidates whose first bytes are right, without a branch, and returns how many. */
static gsize
keep_right_heads (Scanner *self, gsize *starts, gsize n_starts)
{
  const Needle needle = self->prepared->needle;
  const guint8 *text = self->scan->bytes;
  gsize last_false = self->last_false;
  gsize n_kept = 0;

  for (gsize i = 0; i < n_starts; i++)
    {
      gsize start = starts[i];
      gsize is_right = G_LIKELY (start + HEAD_LENGTH <= self->scan->length)
                           ? needle_head_is_at (&needle, text + start)
                           : needle_count_equal (&needle, text + start) == needle.pattern.length;

      starts[n_kept] = start;
      n_kept += is_right;
      last_false += (start - last_false) & (is_right - 1);
    }
  self->n_false += n_starts - n_kept;
  self->last_false = last_false;
  return n_kept;
}

/* Keeps those that are wholly right. Over budget it stops, and sets `*to` to where it did. */
static gsize
keep_right_tails (Scanner *self, gsize *starts, gsize n_starts, gsize *to)
{
  const Needle *needle = &self->prepared->needle;
  gsize n_kept = 0;

  for (gsize i = 0; i < n_starts; i++)
    {
      gsize n_equal;

      if (self->prepared->borders != NULL &&
          is_over_budget (self->n_compared, starts[i] - self->from, needle->pattern.length))
        {
          *to = starts[i];
          break;
        }
      n_equal = needle_count_equal (needle, self->scan->bytes + starts[i]);
      self->n_compared += n_equal;
      if (n_equal == needle->pattern.length)
        starts[n_kept++] = starts[i];
      else
        {
          self->n_false += 1 + n_equal / HEAD_LENGTH;
          self->last_false = starts[i];
        }
    }
  return n_kept;
}

/* Reports the occurrences at starts up to `*to`, or moves that back if comparing costs too much. */
static gboolean
scan_stretch (Scanner *self, gsize from, gsize *to)
{
  const Kernel *kernel = self->prepared->kernel;
  SearchScan *scan = self->scan;
  gsize length = self->prepared->needle.pattern.length;
  gboolean is_covered = self->probes.n == length;
  gsize whole_to = *to;
  Candidates found;

  kernel->find_probes (&self->probes, (Stretch){ scan->bytes, from, *to }, &found);
  if (is_covered && self->count != NULL)
    {
      *self->count += kernel->count (&found);
      return TRUE;
    }

  while (found.n_listed < found.n_blocks && *to == whole_to)
    {
      gsize *starts;
      gsize n;

      if (scan->n_found + LIST_ROOM > SEARCH_SCAN_CAPACITY && !scan->flush (scan))
        return FALSE;
      starts = scan->starts + scan->n_found;
      n = kernel->list (&found, starts, SEARCH_SCAN_CAPACITY - scan->n_found);
      if (!is_covered)
        n = keep_right_heads (self, starts, n);
      if (length > HEAD_LENGTH)
        n = keep_right_tails (self, starts, n, to);
      scan->n_found += n;
    }
  return TRUE;
}

static gboolean
learn (Scanner *self, gsize n_starts)
{
  const Prepared *prepared = self->prepared;
  const guint8 *failed = self->scan->bytes + self->last_false;

  if (self->n_false * STARTS_PER_FALSE_CANDIDATE <= MAX (n_starts, FIRST_STRETCH) ||
      self->probes.n == MAX_PROBES)
    return FALSE;

  add_probe (&self->probes, &prepared->needle.pattern,
             find_best_probe (&self->probes, &prepared->shares, &prepared->needle.pattern, failed,
                              needle_count_equal (&prepared->needle, failed)));
  return TRUE;
}

static void
run (const Prepared *prepared, SearchScan *scan, guint64 *count)
{
  const SearchPluginPattern *pattern = &prepared->needle.pattern;
  gsize n_starts = scan->length + 1 - MIN (pattern->length, scan->length + 1);
  Scanner self = { prepared, scan, prepared->probes, count };
  gsize size = FIRST_STRETCH;

  for (gsize from = 0; from < n_starts;)
    {
      gsize whole_to = MIN (n_starts, from + size);
      gsize to = whole_to;
      gboolean has_learned;

      self.n_false = 0;
      if (!scan_stretch (&self, from, &to))
        return;
      has_learned = to < n_starts && learn (&self, to - from);
      size = has_learned ? FIRST_STRETCH : MAX_STRETCH;
      from = to;
      if (to == whole_to)
        continue;

      if (!has_learned && !scan_linearly (pattern, prepared->borders, scan, &from))
        return;
      self.from = from;
      self.n_compared = 0;
    }
}

static void
scan (gconstpointer prepared, SearchScan *scan)
{
  run (prepared, scan, NULL);
}

typedef struct
{
  SearchScan scan;
  guint64 count;
} Counter;

static gboolean
add_to_count (SearchScan *scan)
{
  ((Counter *) scan)->count += scan->n_found;
  scan->n_found = 0;
  return TRUE;
}

static guint64
count (gconstpointer prepared, const guint8 *bytes, gsize length)
{
  gsize starts[SEARCH_SCAN_CAPACITY];
  Counter counter = { { bytes, length, starts, .flush = add_to_count } };

  run (prepared, &counter.scan, &counter.count);
  return counter.count + counter.scan.n_found;
}

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPlugin plugin = {
    .abi_version = SEARCH_PLUGIN_ABI_VERSION,
    .struct_size = sizeof (SearchPlugin),
    .id = "menorfreq-vector",
    .name = N_ ("Menorfreq, vector"),
    .summary = N_ ("Probes for the pattern’s rarest bytes with vector instructions"),
    .capabilities =
        SEARCH_CAPABILITY_ALTERNATIVES | SEARCH_CAPABILITY_COUNT | SEARCH_CAPABILITY_ESTIMATE,
    .prepare = prepare,
    .scan = scan,
    .free = free_prepared,
    .get_facts = get_facts,
    .estimate = estimate,
    .count = count,
  };

  return &plugin;
}
