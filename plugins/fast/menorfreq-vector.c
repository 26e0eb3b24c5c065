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
#define STARTS_PER_FALSE_CANDIDATE 450

/* In nanoseconds: for each byte besides the probes, and for each candidate. */
#define BYTE_NS 0.008
#define CANDIDATE_NS 2.5

/* Neighbouring bytes, such as those of one character, tell less than their frequencies promise. */
#define NEIGHBOUR_PENALTY 4.0F

/* Probes lie this close together, so that they read the same few cache lines. */
#define MAX_PROBE_DISTANCE 128

/* What is learned on the first stretch helps on all the others, so it is short. */
#define FIRST_STRETCH 2048

/* Few candidates are worth gathering for longer, though they have left the first-level cache. */
#define SPARSE_STRETCH ((gsize) 64 << 10)

/* With candidates closer than this, testing their blocks twice costs more than keeping every result. */
#define SPARSE_SPACING 256

#define CHANCE_FAILURES 16
#define NOWHERE G_MAXSIZE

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

  gboolean is_sparse;
  gboolean is_barren; /* The last stretch had no candidate. */

  /* In this stretch. */
  gsize n_false;
  gsize one_false;

  gsize budget_from;
  gsize n_compared;
  gsize gave_up_at;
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

/* Bit i says whether the first bytes at the i-th of up to 64 starts are right. */
static inline guint64
test_heads (const Needle *needle, const SearchScan *scan, const gsize *starts, gsize n_starts)
{
  const Needle own = *needle;
  guint64 right = 0;
  gsize i = n_starts;

  for (; i > 0 && G_UNLIKELY (starts[i - 1] + HEAD_LENGTH > scan->length); i--)
    right = 2 * right +
            (needle_count_equal (needle, scan->bytes + starts[i - 1]) == own.pattern.length);
  for (; i > 0; i--)
    right = 2 * right + needle_head_is_at (&own, scan->bytes + starts[i - 1]);
  return right;
}

/* Keeps the candidates whose first bytes are right, with no branch on each, and returns how many. */
static gsize
keep_right_heads (Scanner *self, gsize *starts, gsize n_starts)
{
  gsize n_kept = 0;

  for (gsize first = 0; first < n_starts; first += 64)
    {
      gsize n = MIN (n_starts - first, 64);
      guint64 right = test_heads (&self->prepared->needle, self->scan, starts + first, n);
      guint64 wrong = ~right & (G_MAXUINT64 >> (64 - n));

      if (wrong != 0)
        self->one_false = starts[first + __builtin_ctzll (wrong)];
      for (; right != 0; right &= right - 1)
        starts[n_kept++] = starts[first + __builtin_ctzll (right)];
    }
  self->n_false += n_starts - n_kept;
  return n_kept;
}

/* Keeps those that are wholly right. Over budget it gives up. */
static gsize
keep_right_tails (Scanner *self, gsize *starts, gsize n_starts)
{
  const Needle *needle = &self->prepared->needle;
  gsize n_kept = 0;

  for (gsize i = 0; i < n_starts; i++)
    {
      gsize n_equal;

      if (self->prepared->borders != NULL &&
          is_over_budget (self->n_compared, starts[i] - self->budget_from, needle->pattern.length))
        {
          self->gave_up_at = starts[i];
          break;
        }
      n_equal = needle_count_equal (needle, self->scan->bytes + starts[i]);
      self->n_compared += n_equal;
      if (n_equal == needle->pattern.length)
        starts[n_kept++] = starts[i];
      else
        {
          self->n_false += 1 + n_equal / HEAD_LENGTH;
          self->one_false = starts[i];
        }
    }
  return n_kept;
}

static gboolean
make_room (SearchScan *scan)
{
  return scan->n_found + LIST_ROOM <= SEARCH_SCAN_CAPACITY || scan->flush (scan);
}

/* Takes the candidates just listed after the scan's occurrences. */
static void
verify (Scanner *self, gsize n)
{
  SearchScan *scan = self->scan;
  gsize *starts = scan->starts + scan->n_found;
  gsize length = self->prepared->needle.pattern.length;

  if (self->probes.n < length)
    n = keep_right_heads (self, starts, n);
  if (length > HEAD_LENGTH)
    n = keep_right_tails (self, starts, n);
  scan->n_found += n;
}

/* Each of these reports the occurrences in the stretch or a first part of it, and moves its start. */

static gboolean
scan_dense (Scanner *self, Stretch *stretch)
{
  const Kernel *kernel = self->prepared->kernel;
  SearchScan *scan = self->scan;
  Candidates found;

  kernel->find_probes (&self->probes, *stretch, &found);
  stretch->from = stretch->to;
  self->is_barren = found.n_occupied == 0;
  self->is_sparse = found.n_occupied * SPARSE_SPACING <= found.n_blocks * BLOCK_SIZE;
  if (self->count != NULL && self->probes.n == self->prepared->needle.pattern.length)
    {
      *self->count += kernel->count (&found);
      return TRUE;
    }

  while (candidates_remain (&found) && self->gave_up_at == NOWHERE)
    {
      if (!make_room (scan))
        return FALSE;
      verify (self, kernel->list (&found, scan->starts + scan->n_found,
                                  SEARCH_SCAN_CAPACITY - scan->n_found));
    }
  return TRUE;
}

/* Where one byte is not to be found at all, the C library passes over it in fewer instructions. */
static void
skip_barren (const Probes *probes, Stretch *stretch)
{
  const guint8 *first = stretch->text + stretch->from + probes->offsets[0];
  const guint8 *found = memchr (first, probes->bytes[0], stretch->to - stretch->from);

  stretch->from =
      found != NULL ? stretch->from + (found - first) / BLOCK_SIZE * BLOCK_SIZE : stretch->to;
}

static gboolean
scan_sparse (Scanner *self, Stretch *stretch)
{
  SearchScan *scan = self->scan;
  gsize from = stretch->from;
  gsize n;

  if (!make_room (scan))
    return FALSE;
  if (self->is_barren && self->probes.n == 1 && self->probes.free_bits[0] == 0)
    skip_barren (&self->probes, stretch);
  n = self->prepared->kernel->list_sparse (&self->probes, stretch, scan->starts + scan->n_found,
                                           SEARCH_SCAN_CAPACITY - scan->n_found);
  self->is_barren = n == 0;
  self->is_sparse = n * SPARSE_SPACING <= stretch->from - from;
  verify (self, n);
  return TRUE;
}

static gboolean
learn (Scanner *self, gsize n_starts)
{
  const Prepared *prepared = self->prepared;
  const guint8 *failed = self->scan->bytes + self->one_false;

  /* A probe is never taken back, so a few failures by chance must not add one. */
  if (self->n_false <= n_starts / STARTS_PER_FALSE_CANDIDATE + CHANCE_FAILURES ||
      self->probes.n == MAX_PROBES)
    return FALSE;

  add_probe (&self->probes, &prepared->needle.pattern,
             find_best_probe (&self->probes, &prepared->shares, &prepared->needle.pattern, failed,
                              needle_count_equal (&prepared->needle, failed)));
  return TRUE;
}

/* Stretches end where the first probe is aligned, so that the next one starts so. */
static Stretch
plan_stretch (const Scanner *self, gsize from, gsize size, gsize n_starts)
{
  const guint8 *text = self->scan->bytes;
  gsize to = from + size - ((guintptr) text + self->probes.offsets[0] + from) % BLOCK_SIZE;

  return (Stretch){ text, from, MIN (to, n_starts), self->scan->is_cached };
}

static void
run (const Prepared *prepared, SearchScan *scan, guint64 *count)
{
  const SearchPluginPattern *pattern = &prepared->needle.pattern;
  gsize n_starts = scan->length + 1 - MIN (pattern->length, scan->length + 1);
  Scanner self = { prepared, scan, prepared->probes, count, .gave_up_at = NOWHERE };
  gboolean is_learning = TRUE;

  for (gsize from = 0; from < n_starts;)
    {
      gboolean is_sparse = self.is_sparse && !is_learning && n_starts - from >= GROUP_LENGTH;
      gsize size = is_sparse ? SPARSE_STRETCH : is_learning ? FIRST_STRETCH : MAX_STRETCH;
      Stretch stretch = plan_stretch (&self, from, size, n_starts);

      self.n_false = 0;
      if (!(is_sparse ? scan_sparse : scan_dense) (&self, &stretch))
        return;
      stretch.from = MIN (stretch.from, self.gave_up_at);
      is_learning = stretch.from < n_starts && learn (&self, stretch.from - from);
      from = stretch.from;
      if (self.gave_up_at == NOWHERE)
        continue;

      if (!is_learning && !scan_linearly (pattern, prepared->borders, scan, &from))
        return;
      self.gave_up_at = NOWHERE;
      self.budget_from = from;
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
