/* Delta debugging (Zeller and Hildebrandt, 2002): cut out ever smaller pieces of a failing case,
 * and keep each cut after which it still fails. */
#include "search-case-private.h"

typedef struct
{
  SearchCase *best;
  SearchCase *candidate;
  SearchCaseFailsFunc fails;
  gpointer user_data;
  gint64 deadline;
  GHashTable *tried; /* Checksums: many cuts of a periodic case come to the same thing. */
  gboolean improved;
} Shrinker;

/* One way to cut: how many things there are, and how to remove some. */
typedef struct
{
  gsize (*count) (const SearchCase *self);
  void (*cut) (SearchCase *self, gsize from, gsize length);
} Cutter;

static gsize
count_patterns (const SearchCase *self)
{
  return self->n_patterns;
}

static gsize
count_pattern_bytes (const SearchCase *self)
{
  return self->offsets[self->n_patterns];
}

static gsize
count_text (const SearchCase *self)
{
  return self->text_length;
}

static void
cut_text (SearchCase *self, gsize from, gsize length)
{
  self->text_length -= length;
  memmove (self->text + from, self->text + from + length, self->text_length - from);
}

static void
cut_pattern_bytes (SearchCase *self, gsize from, gsize length)
{
  gsize rest = count_pattern_bytes (self) - from - length;

  memmove (self->bytes + from, self->bytes + from + length, rest);
  memmove (self->free_bits + from, self->free_bits + from + length, rest);
  for (gsize p = 1; p <= self->n_patterns; p++)
    if (self->offsets[p] > from)
      self->offsets[p] -= MIN (length, self->offsets[p] - from);
}

static void
cut_patterns (SearchCase *self, gsize from, gsize length)
{
  cut_pattern_bytes (self, self->offsets[from], self->offsets[from + length] - self->offsets[from]);
  self->n_patterns -= length;
  memmove (self->offsets + from, self->offsets + from + length,
           (self->n_patterns + 1 - from) * sizeof (gsize));
}

/* Cuts a pattern and its first occurrence alike, since most faults need the match to stay. */
static void
cut_match (SearchCase *self, gsize from, gsize length)
{
  const guint8 *found;
  gsize p = 0;

  while (self->offsets[p + 1] <= from)
    p++;
  found = memmem (self->text, self->text_length, self->bytes + self->offsets[p],
                  self->offsets[p + 1] - self->offsets[p]);
  if (found != NULL && from + length <= self->offsets[p + 1])
    cut_text (self, (gsize) (found - self->text) + from - self->offsets[p], length);
  cut_pattern_bytes (self, from, length);
}

static SearchCase *
begin (Shrinker *self)
{
  *self->candidate = *self->best;
  return self->candidate;
}

static gboolean
has_time (const Shrinker *self)
{
  return g_get_monotonic_time () < self->deadline;
}

static gboolean
is_untried (Shrinker *self, const SearchCase *input)
{
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_MD5);

  g_checksum_update (sum, (const guint8 *) input->offsets,
                     (gssize) ((input->n_patterns + 1) * sizeof (gsize)));
  g_checksum_update (sum, (const guint8 *) &input->flags, sizeof input->flags);
  g_checksum_update (sum, input->bytes, (gssize) count_pattern_bytes (input));
  g_checksum_update (sum, input->free_bits, (gssize) count_pattern_bytes (input));
  g_checksum_update (sum, input->text, (gssize) input->text_length);
  return g_hash_table_add (self->tried, g_strdup (g_checksum_get_string (sum)));
}

static gboolean
keep_if_failing (Shrinker *self)
{
  if (!has_time (self) || !search_case_is_valid (self->candidate) ||
      !is_untried (self, self->candidate) || !self->fails (self->candidate, self->user_data))
    return FALSE;

  *self->best = *self->candidate;
  self->improved = TRUE;
  return TRUE;
}

static void
cut_pieces (Shrinker *self, const Cutter *cutter)
{
  for (gsize length = cutter->count (self->best); length > 0; length /= 2)
    for (gsize from = 0; from + length <= cutter->count (self->best) && has_time (self);)
      {
        cutter->cut (begin (self), from, length);
        if (!keep_if_failing (self))
          from += length;
      }
}

static gsize
replace_byte (guint8 *bytes, gsize length, guint8 old, guint8 letter)
{
  gsize n_replaced = 0;

  for (gsize i = 0; i < length; i++)
    if (bytes[i] == old)
      {
        bytes[i] = letter;
        n_replaced++;
      }
  return n_replaced;
}

/* Turns each byte value into a, b or c, where it does not matter. */
static void
simplify_bytes (Shrinker *self)
{
  for (gsize p = 0; p < self->best->n_patterns; p++)
    if (search_case_get_pattern (self->best, p).free_bits != NULL)
      return;

  for (guint old = 0; old < 256; old++)
    for (guint8 letter = 'a'; letter <= 'c' && letter != old; letter++)
      {
        SearchCase *candidate = begin (self);
        gsize n_replaced =
            replace_byte (candidate->text, candidate->text_length, (guint8) old, letter) +
            replace_byte (candidate->bytes, count_pattern_bytes (candidate), (guint8) old, letter);

        if (n_replaced == 0 || keep_if_failing (self))
          break;
      }
}

void
search_case_shrink (SearchCase *self,
                    SearchCaseFailsFunc fails,
                    gpointer user_data,
                    gint64 deadline)
{
  static const Cutter cutters[] = {
    { count_patterns, cut_patterns },
    { count_text, cut_text },
    { count_pattern_bytes, cut_match },
    { count_pattern_bytes, cut_pattern_bytes },
  };
  g_autofree SearchCase *candidate = g_new (SearchCase, 1);
  g_autoptr (GHashTable) tried = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Shrinker shrinker = { self, candidate, fails, user_data, deadline, tried };

  if (self->told != SEARCH_CASE_TOLD_TRUTH)
    {
      begin (&shrinker)->told = SEARCH_CASE_TOLD_TRUTH;
      keep_if_failing (&shrinker);
    }
  if (self->flags != 0)
    {
      begin (&shrinker)->flags = 0;
      keep_if_failing (&shrinker);
    }
  do
    {
      shrinker.improved = FALSE;
      simplify_bytes (&shrinker);
      for (gsize c = 0; c < G_N_ELEMENTS (cutters); c++)
        cut_pieces (&shrinker, &cutters[c]);
    }
  while (shrinker.improved);
}
