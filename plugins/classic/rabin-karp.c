/* Karp and Rabin (1987): keep the hash of a sliding window, and compare only where it equals a
 * pattern's. Patterns of one length share a window, so their number hardly matters. */
#include "classic.h"

/* With this, a hash times the base fits in 64 bits. */
#define MAX_MODULUS (G_GUINT64_CONSTANT (1) << 32)

/* Measured: a division for each window, and a cache miss once the tables are large. */
#define NS_PER_WINDOW 11.0
#define NS_PER_MISS 65.0
#define N_PATTERNS_IN_CACHE 200000.0

/* Sparse enough that the test for an empty bucket is well predicted. */
#define BUCKETS_PER_PATTERN 8
#define LEAST_BUCKETS 256

#define NONE G_MAXUINT32

/* All the patterns of one length. */
typedef struct
{
  gsize m;
  gsize mask;
  guint32 *buckets;                 /* The first pattern of each chain. */
  guint32 leading[CLASSIC_N_BYTES]; /* What a byte adds to the hash as the window's first. */
} Window;

typedef struct
{
  guint32 hash;
  guint32 next; /* In the same bucket. */
} Link;

typedef struct
{
  const SearchPluginPattern *patterns;
  gsize n_patterns;
  guint64 base;
  guint64 modulus;
  Window *windows; /* Shortest first, which is the order of reporting. */
  gsize n_windows;
  Link *links; /* One for each pattern. */
  gsize table_bytes;
} RabinKarp;

static void
release (gpointer prepared)
{
  RabinKarp *self = prepared;

  for (gsize w = 0; w < self->n_windows; w++)
    g_free (self->windows[w].buckets);
  g_free (self->windows);
  g_free (self->links);
  g_free (self);
}

static gboolean
parse_setting (const char *key, const char *value, guint64 *number, GError **error)
{
  if (g_ascii_string_to_unsigned (value, 10, 1, MAX_MODULUS, number, NULL))
    return TRUE;

  g_set_error (error, SEARCH_PLUGIN_ERROR, SEARCH_PLUGIN_ERROR_BAD_SETTING,
               _ ("Setting “%s” takes a whole number from 1 to 4294967296, not “%s”"), key, value);
  return FALSE;
}

CLASSIC_INLINE guint64
hash_bytes (const RabinKarp *self, const guint8 *bytes, gsize m, SearchObserver *observer)
{
  guint64 hash = 0;

  for (gsize j = 0; j < m; j++)
    hash = (hash * self->base + classic_read (observer, bytes, j)) % self->modulus;
  return hash;
}

/* Slides the window from `start` - 1 to `start`. */
CLASSIC_INLINE guint64
roll (const RabinKarp *self,
      const Window *window,
      guint64 hash,
      const guint8 *text,
      gsize start,
      SearchObserver *observer)
{
  guint64 leading = window->leading[classic_read (observer, text, start - 1)];

  hash += (hash < leading ? self->modulus : 0) - leading;
  return (hash * self->base + classic_read (observer, text, start + window->m - 1)) % self->modulus;
}

/* Fibonacci hashing: with a base of 256, the low bits of a short window's hash are its last byte. */
static inline guint32 *
find_bucket (const Window *window, guint64 hash)
{
  return &window->buckets[(hash * G_GUINT64_CONSTANT (0x9E3779B97F4A7C15)) >> 32 & window->mask];
}

/* Returns how many patterns have each length, up to the longest. */
static guint32 *
count_lengths (const SearchPluginRequest *request, gsize *longest, gsize *n_lengths)
{
  guint32 *counts;

  *longest = *n_lengths = 0;
  for (gsize p = 0; p < request->n_patterns; p++)
    *longest = MAX (*longest, request->patterns[p].length);
  counts = g_new0 (guint32, *longest + 1);
  for (gsize p = 0; p < request->n_patterns; p++)
    *n_lengths += counts[request->patterns[p].length]++ == 0;
  return counts;
}

static void
plan_windows (RabinKarp *self, const SearchPluginRequest *request)
{
  gsize longest, n_lengths;
  g_autofree guint32 *counts = count_lengths (request, &longest, &n_lengths);

  self->windows = g_new0 (Window, n_lengths);
  self->table_bytes = n_lengths * sizeof (Window) + self->n_patterns * sizeof (Link);
  for (gsize m = 1; m <= longest; m++)
    if (counts[m] > 0)
      {
        Window *window = &self->windows[self->n_windows++];
        gsize least = MAX (LEAST_BUCKETS, (gsize) counts[m] * BUCKETS_PER_PATTERN);

        window->m = m;
        window->mask = ((gsize) 1 << g_bit_storage (least - 1)) - 1;
        self->table_bytes += (window->mask + 1) * sizeof (guint32);
      }
}

static void
fill_window (const RabinKarp *self, Window *window)
{
  guint64 power = 1;

  for (gsize j = 1; j < window->m; j++)
    power = power * self->base % self->modulus;
  for (guint byte = 0; byte < CLASSIC_N_BYTES; byte++)
    window->leading[byte] = (guint32) (byte * power % self->modulus);

  window->buckets = g_new (guint32, window->mask + 1);
  for (gsize i = 0; i <= window->mask; i++)
    window->buckets[i] = NONE;
}

static int
compare_length_with_window (const void *length, const void *window)
{
  gsize a = *(const gsize *) length;
  gsize b = ((const Window *) window)->m;

  return (a > b) - (a < b);
}

static void
enter_pattern (RabinKarp *self, guint32 p)
{
  const SearchPluginPattern *pattern = &self->patterns[p];
  const Window *window = bsearch (&pattern->length, self->windows, self->n_windows, sizeof (Window),
                                  compare_length_with_window);
  guint64 hash = hash_bytes (self, pattern->bytes, pattern->length, NULL);
  guint32 *bucket = find_bucket (window, hash);

  self->links[p] = (Link){ (guint32) hash, *bucket };
  *bucket = p;
}

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  guint64 base, modulus;
  RabinKarp *self;

  if (!parse_setting ("base", request->settings[0], &base, error) ||
      !parse_setting ("modulus", request->settings[1], &modulus, error))
    return NULL;

  self = g_new (RabinKarp, 1);
  *self = (RabinKarp){ request->patterns, request->n_patterns, base % modulus, modulus };
  plan_windows (self, request);
  if (!search_plugin_check_table_size (request, self->table_bytes, 1, error))
    {
      release (self);
      return NULL;
    }
  self->links = g_new (Link, self->n_patterns);
  for (gsize w = 0; w < self->n_windows; w++)
    fill_window (self, &self->windows[w]);
  for (guint32 p = 0; p < self->n_patterns; p++)
    enter_pattern (self, p);
  return self;
}

static void
get_facts (gconstpointer prepared, SearchPluginFacts *facts)
{
  facts->table_bytes = ((const RabinKarp *) prepared)->table_bytes;
}

static double
estimate (const SearchPluginRequest *request)
{
  double n_patterns = (double) request->n_patterns;
  gsize longest, n_lengths;

  g_free (count_lengths (request, &longest, &n_lengths));
  return (double) n_lengths *
         (NS_PER_WINDOW + NS_PER_MISS * n_patterns / (n_patterns + N_PATTERNS_IN_CACHE));
}

static void
show_tables (const RabinKarp *self, SearchObserver *observer)
{
  for (gsize p = 0; p < MIN (self->n_patterns, observer->max_columns); p++)
    observer->cell (observer, _ ("By pattern"), "hash", classic_number_label (p + 1).text,
                    self->links[p].hash);
}

/* Verifies each pattern with the window's hash. FALSE means stop scanning. */
CLASSIC_INLINE gboolean
verify (const RabinKarp *self,
        const Window *window,
        guint64 hash,
        SearchScan *scan,
        gsize start,
        SearchObserver *observer)
{
  for (guint32 p = *find_bucket (window, hash); p != NONE; p = self->links[p].next)
    {
      if (self->links[p].hash != hash)
        continue;
      if (!classic_window_equal (observer, scan->bytes, start, self->patterns[p].bytes, window->m))
        classic_count (observer, "false-hits", 1);
      else if (!search_scan_report_pattern (scan, start, p))
        return FALSE;
    }
  return TRUE;
}

CLASSIC_INLINE void
search (const RabinKarp *self, SearchScan *scan, SearchObserver *observer)
{
  g_autofree guint64 *hashes = g_new0 (guint64, self->n_windows);
  const guint8 *text = scan->bytes;
  gsize n = scan->length;

  classic_count (observer, "false-hits", 0);
  for (gsize start = 0; start + self->windows[0].m <= n && classic_align (observer, start); start++)
    for (gsize w = 0; w < self->n_windows && start + self->windows[w].m <= n; w++)
      {
        const Window *window = &self->windows[w];

        if (start == 0)
          hashes[w] = hash_bytes (self, text, window->m, observer);
        else
          hashes[w] = roll (self, window, hashes[w], text, start, observer);
        classic_note (observer, "hash", hashes[w]);
        if (!verify (self, window, hashes[w], scan, start, observer))
          return;
      }
}

CLASSIC_DEFINE_SCANS (search, show_tables)

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPluginSetting settings[] = {
    { "base", N_ ("The base in which a window is read as a number"), "256", NULL },
    { "modulus", N_ ("What that number is divided by; best a large prime"), "1000000009", NULL },
    { NULL },
  };
  static const SearchPlugin plugin = {
    CLASSIC_PLUGIN,
    .id = "rabin-karp",
    .name = N_ ("Rabin–Karp"),
    .summary = N_ ("Compares only where a rolling hash equals a pattern’s"),
    .capabilities = SEARCH_CAPABILITY_INSTRUMENTED | SEARCH_CAPABILITY_MANY_PATTERNS |
                    SEARCH_CAPABILITY_ESTIMATE,
    .settings = settings,
    .free = release,
    .get_facts = get_facts,
    .estimate = estimate,
  };

  return &plugin;
}
