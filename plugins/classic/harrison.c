/* Harrison (1971): each line has a signature, with a bit set for the hash of every k neighbouring
 * bytes. Only a line whose signature covers the pattern's can hold it. The hash by classes of equal
 * frequency is Tharp and Tai's (1982). */
#include "classic.h"

#define WORD_BITS 64
#define MAX_WORDS 4

typedef struct
{
  const SearchPluginRequest *request;
  SearchPluginPattern pattern;
  guint k;
  guint bits;
  gboolean by_classes;

  /* The pattern's longest stretch without a line end. It lies in one line, even if the pattern
   * spans several, so the pattern's signature is taken from it. */
  gsize piece_offset;
  gsize piece_length;
} Harrison;

typedef struct
{
  /* A hash is k codes read as a number in this base, which is 1 for their sum. */
  guint8 codes[CLASSIC_N_BYTES];
  guint base;

  gsize n_lines;
  gsize *line_starts;  /* And last, the text's length. */
  guint64 *signatures; /* bits / WORD_BITS words for each line. */
} Index;

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  Harrison *self = g_new0 (Harrison, 1);
  gsize run = 0;

  self->request = request;
  self->pattern = request->patterns[0];
  self->k = (guint) g_ascii_strtoull (request->settings[0], NULL, 10);
  self->bits = (guint) g_ascii_strtoull (request->settings[1], NULL, 10);
  self->by_classes = g_str_equal (request->settings[2], "classes");
  for (gsize j = 0; j < self->pattern.length; j++)
    {
      run = self->pattern.bytes[j] == '\n' || self->pattern.bytes[j] == '\r' ? 0 : run + 1;
      if (run > self->piece_length)
        {
          self->piece_length = run;
          self->piece_offset = j + 1 - run;
        }
    }
  return self;
}

/* The largest n with n to the power k at most `bits`. */
static guint
count_classes (const Harrison *self)
{
  guint n = 2;

  while (n * n * (self->k == 3 ? n : 1) <= self->bits)
    n++;
  return n - 1;
}

static int
compare_commoner_first (gconstpointer a, gconstpointer b, gpointer data)
{
  guint64 first = ((const guint64 *) data)[*(const guint8 *) a];
  guint64 second = ((const guint64 *) data)[*(const guint8 *) b];

  return (first < second) - (first > second);
}

/* From the commonest byte down, each joins the class that is lightest so far. */
static void
assign_classes (Index *index, const guint8 *text, gsize n)
{
  guint64 frequencies[CLASSIC_N_BYTES] = { 0 };
  guint64 weights[CLASSIC_N_BYTES] = { 0 };
  guint8 bytes[CLASSIC_N_BYTES];

  for (gsize i = 0; i < n; i++)
    frequencies[text[i]]++;
  for (guint byte = 0; byte < CLASSIC_N_BYTES; byte++)
    bytes[byte] = (guint8) byte;
  g_qsort_with_data (bytes, CLASSIC_N_BYTES, 1, compare_commoner_first, frequencies);

  for (guint rank = 0; rank < CLASSIC_N_BYTES; rank++)
    {
      guint lightest = 0;

      for (guint other = 1; other < index->base; other++)
        if (weights[other] < weights[lightest])
          lightest = other;
      index->codes[bytes[rank]] = (guint8) lightest;
      weights[lightest] += frequencies[bytes[rank]];
    }
}

static void
sign (
    const Harrison *self, const Index *index, const guint8 *bytes, gsize length, guint64 *signature)
{
  for (gsize i = 0; i + self->k <= length; i++)
    {
      guint hash = 0;

      for (guint j = 0; j < self->k; j++)
        hash = hash * index->base + index->codes[bytes[i + j]];
      hash &= self->bits - 1;
      signature[hash / WORD_BITS] |= G_GUINT64_CONSTANT (1) << hash % WORD_BITS;
    }
}

/* Returns where the next line starts, and sets `end` to where this one's content ends. */
static gsize
pass_line (const guint8 *text, gsize n, gsize start, gsize *end)
{
  gsize i = start;

  while (i < n && text[i] != '\n' && text[i] != '\r')
    i++;
  *end = i;
  if (i + 1 < n && text[i] == '\r' && text[i + 1] == '\n')
    i++;
  return MIN (i + 1, n);
}

static gsize
bytes_per_line (const Harrison *self)
{
  return sizeof (gsize) + self->bits / 8;
}

static gpointer
build_index (gconstpointer prepared, const guint8 *text, gsize n, GError **error)
{
  const Harrison *self = prepared;
  gsize n_words = self->bits / WORD_BITS;
  gsize n_lines = 0;
  gsize end;
  Index *index;

  for (gsize start = 0; start < n; start = pass_line (text, n, start, &end))
    if (!search_plugin_check_table_size (self->request, ++n_lines, bytes_per_line (self), error))
      return NULL;

  index = g_new0 (Index, 1);
  index->base = self->by_classes ? count_classes (self) : 1;
  for (guint byte = 0; byte < CLASSIC_N_BYTES; byte++)
    index->codes[byte] = (guint8) byte;
  if (self->by_classes)
    assign_classes (index, text, n);

  index->n_lines = n_lines;
  index->line_starts = g_new0 (gsize, n_lines + 1);
  index->signatures = g_new0 (guint64, n_lines * n_words);
  for (gsize line = 0; line < n_lines; line++)
    {
      gsize start = index->line_starts[line];

      index->line_starts[line + 1] = pass_line (text, n, start, &end);
      sign (self, index, text + start, end - start, index->signatures + line * n_words);
    }
  return index;
}

static void
free_index (gpointer data)
{
  Index *index = data;

  g_free (index->line_starts);
  g_free (index->signatures);
  g_free (index);
}

static gsize
find_line (const Index *index, gsize offset)
{
  gsize low = 0;
  gsize high = index->n_lines;

  while (high - low > 1)
    {
      gsize middle = low + (high - low) / 2;

      if (index->line_starts[middle] <= offset)
        low = middle;
      else
        high = middle;
    }
  return low;
}

static void
show_line (SearchObserver *observer,
           gsize line,
           const guint64 *signature,
           const guint64 *wanted,
           gsize n_words)
{
  const char *table = _ ("Signatures, by line");
  ClassicLabel column = classic_number_label (line + 1);
  gint64 n_set = 0;
  gint64 n_lacking = 0;

  for (gsize w = 0; w < n_words; w++)
    {
      n_set += __builtin_popcountll (signature[w]);
      n_lacking += __builtin_popcountll (wanted[w] & ~signature[w]);
    }
  observer->cell (observer, table, _ ("bits set"), column.text, n_set);
  observer->cell (observer, table, _ ("pattern’s bits lacking"), column.text, n_lacking);
}

static inline gboolean
covers (const guint64 *signature, const guint64 *wanted, gsize n_words)
{
  guint64 lacking = 0;

  for (gsize w = 0; w < n_words; w++)
    lacking |= wanted[w] & ~signature[w];
  return lacking == 0;
}

/* Tries each start that puts the piece within [from, to). FALSE means stop scanning. */
CLASSIC_INLINE gboolean
search_line (const Harrison *self, SearchScan *scan, gsize from, gsize to, SearchObserver *observer)
{
  const guint8 *text = scan->bytes;
  gsize m = self->pattern.length;
  gsize piece_end = self->piece_offset + MAX (self->piece_length, 1);
  gsize limit = MIN (to + (m - piece_end), scan->length);

  for (gsize start = from - MIN (from, self->piece_offset); start + m <= limit; start++)
    {
      if (!classic_align (observer, start))
        return FALSE;
      if (classic_window_equal (observer, text, start, self->pattern.bytes, m) &&
          !search_scan_report (scan, start))
        return FALSE;
    }
  return TRUE;
}

CLASSIC_INLINE void
search (const Harrison *self, SearchScan *scan, SearchObserver *observer)
{
  const Index *index = scan->index;
  gsize offset = scan->index_offset;
  const gsize *starts = index->line_starts;
  gsize n_words = self->bits / WORD_BITS;
  guint64 wanted[MAX_WORDS] = { 0 };

  sign (self, index, self->pattern.bytes + self->piece_offset, self->piece_length, wanted);
  classic_count (observer, "index-bytes", sizeof (Index) + index->n_lines * bytes_per_line (self));
  classic_count (observer, "lines-searched", 0);
  for (gsize line = find_line (index, offset);
       line < index->n_lines && starts[line] < offset + scan->length; line++)
    {
      const guint64 *signature = index->signatures + line * n_words;

      classic_count (observer, "lines", 1);
      if (observer != NULL && line < observer->max_columns)
        show_line (observer, line, signature, wanted, n_words);
      if (!covers (signature, wanted, n_words))
        continue;

      classic_count (observer, "lines-searched", 1);
      if (!search_line (self, scan, MAX (starts[line], offset) - offset, starts[line + 1] - offset,
                        observer))
        return;
    }
}

CLASSIC_DEFINE_SCANS (search, classic_show_nothing)

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPluginSetting settings[] = {
    { "k", N_ ("How many neighbouring bytes are hashed together"), "2", "2|3" },
    { "bits", N_ ("The size of a line’s signature"), "64", "64|128|256" },
    { "hash", N_ ("By classes of equal frequency, or by the sum of the bytes"), "classes",
      "classes|sum" },
    { NULL },
  };
  static const SearchPlugin plugin = {
    CLASSIC_PLUGIN,
    .id = "harrison",
    .name = N_ ("Harrison"),
    .summary = N_ ("Searches only the lines whose signature covers the pattern’s"),
    .capabilities = SEARCH_CAPABILITY_INSTRUMENTED | SEARCH_CAPABILITY_INDEX,
    .settings = settings,
    .free = g_free,
    .build_index = build_index,
    .free_index = free_index,
  };

  return &plugin;
}
