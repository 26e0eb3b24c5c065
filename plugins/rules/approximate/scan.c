/* The text is taken a section at a time, in three steps:
 *
 * 1. The filter finds the regions that can hold a match.
 * 2. Myers' algorithm runs backwards over each, and so gives every place where a match can start,
 *    with the fewest edits that it could have.
 * 3. Those candidates are taken best first. Each is measured forwards, in the room that better ones
 *    have left, and becomes a match if it is still the best.
 */
#include "../characters.h"
#include "approximate.h"
#include "candidates.h"
#include "myers.h"

/* Small enough for the text and its candidates to stay in the cache. */
#define SECTION_LENGTH 16384

/* After a piece, the filter skips this far and widens the region to suit. That bounds its cost in
 * a text full of pieces. */
#define FILTER_SKIP 8

/* Characters between looks at the cancellable, when each takes several blocks. */
#define POLL_INTERVAL 1024

typedef struct
{
  const Approximate *search;
  SearchRuleScan *scan;
  Block *blocks; /* Room for two columns. */
  GArray *candidates;
  GArray *matches;
  gboolean is_stopped;

  /* The section, and for each of its bytes whether a match has it. */
  gsize start;
  gsize end;
  GArray *taken;
} Scanner;

static gboolean
should_stop (Scanner *self)
{
  self->is_stopped = self->is_stopped || self->scan->is_cancelled (self->scan);
  return self->is_stopped;
}

static gboolean
is_edge (const Scanner *self, gsize offset, gboolean is_end)
{
  return !self->search->whole_word || self->scan->is_word_edge (self->scan, offset, is_end);
}

static guint8 *
get_taken (const Scanner *self, gsize offset)
{
  return &g_array_index (self->taken, guint8, offset - self->start);
}

static void
add_candidate (Scanner *self, guint32 pattern, gsize start, gsize edits)
{
  if (is_edge (self, start, FALSE))
    candidates_push (self->candidates, (Candidate){ start, G_MAXSIZE, edits, pattern });
}

static Column
start_column (const Scanner *self, const Pattern *pattern, guint which)
{
  Column column = { self->blocks + which * count_blocks (pattern->length), pattern->length,
                    self->search->max_edits };

  column_reset (&column);
  return column;
}

/* For a pattern of one block, which stays in registers. */
static void
find_short_starts (Scanner *self, guint32 index, gsize from, gsize at)
{
  const Approximate *search = self->search;
  const Pattern *pattern = &search->patterns[index];
  const guint8 *bytes = self->scan->bytes;
  Block block = block_new (pattern->length);

  while (at > from)
    {
      gunichar character = read_character_before (bytes, from, &at);

      block_advance (&block, pattern->backward_rows[alphabet_look_up (search->alphabet, character)],
                     0, pattern->length);
      if (is_line_end (character))
        block = block_new (pattern->length);
      if (block.score <= search->max_edits)
        add_candidate (self, index, at, block.score);
    }
}

static void
find_long_starts (Scanner *self, guint32 index, gsize from, gsize at)
{
  const Approximate *search = self->search;
  const Pattern *pattern = &search->patterns[index];
  gsize n_blocks = count_blocks (pattern->length);
  Column column = start_column (self, pattern, 0);

  for (gsize step = 1; at > from && (step % POLL_INTERVAL != 0 || !should_stop (self)); step++)
    {
      gunichar character = read_character_before (self->scan->bytes, from, &at);
      guint32 symbol = alphabet_look_up (search->alphabet, character);
      gsize edits = column_advance (&column, pattern->backward_rows + symbol * n_blocks, FALSE);

      if (is_line_end (character))
        column_reset (&column);
      else if (edits <= search->max_edits)
        add_candidate (self, index, at, edits);
    }
}

static gsize
align (const Scanner *self, gsize offset)
{
  return find_character_start (self->scan->bytes, self->start, offset, self->end);
}

static void
find_candidates (Scanner *self, guint32 index)
{
  const Pattern *pattern = &self->search->patterns[index];
  gsize reach = pattern->filter.reach;
  gsize piece = filter_find (&pattern->filter, self->scan->bytes, self->start, self->end);

  while (piece < self->end)
    {
      gsize from = piece - MIN (reach, piece - self->start);
      gsize to;

      do
        {
          to = piece + FILTER_SKIP + reach;
          piece = filter_find (&pattern->filter, self->scan->bytes, piece + FILTER_SKIP, self->end);
        }
      while (piece < self->end && piece <= to + reach + MAX_CHARACTER_LENGTH);

      (pattern->length <= BLOCK_ROWS ? find_short_starts : find_long_starts) (
          self, index, align (self, from), align (self, to));
    }
}

static gboolean
is_word_character (gunichar character)
{
  return g_unichar_isalnum (character) || g_unichar_ismark (character) ||
         g_unichar_type (character) == G_UNICODE_CONNECT_PUNCTUATION;
}

static gboolean
is_free (const Scanner *self, gsize offset)
{
  return offset < self->end && !*get_taken (self, offset) &&
         !is_line_end (self->scan->bytes[offset]);
}

/* Finds the best end that is still free. Returns FALSE if there is none. A stretch does not count
 * if it does as well without a space or a punctuation mark at one of its ends. */
static gboolean
measure (Scanner *self, Candidate *candidate)
{
  const Approximate *search = self->search;
  const Pattern *pattern = &search->patterns[candidate->pattern];
  Column column = start_column (self, pattern, 0);
  Column from_second = start_column (self, pattern, 1);
  gboolean may_drop_first = FALSE;
  gsize without_last = G_MAXSIZE;
  gsize at = candidate->start;

  candidate->edits = search->max_edits;
  candidate->end = at;
  for (gsize step = 1; step <= pattern->length + candidate->edits && is_free (self, at); step++)
    {
      gunichar character = read_character (self->scan->bytes, &at, self->end);
      const guint64 *equal =
          pattern->forward_rows +
          alphabet_look_up (search->alphabet, character) * count_blocks (pattern->length);
      gsize edits = column_advance (&column, equal, TRUE);
      gsize without_first = may_drop_first ? column_advance (&from_second, equal, TRUE) : G_MAXSIZE;

      if (step % POLL_INTERVAL == 0 && should_stop (self))
        break;
      if (step == 1)
        may_drop_first = !is_word_character (character) && is_edge (self, at, FALSE);
      if (edits > candidate->edits || !is_edge (self, at, TRUE))
        edits = G_MAXSIZE;
      if (edits < without_first && (edits < without_last || is_word_character (character)))
        {
          candidate->edits = edits;
          candidate->end = at;
        }
      without_last = edits;
    }
  return candidate->end > candidate->start;
}

static void
choose_matches (Scanner *self)
{
  GArray *queue = self->candidates;

  if (queue->len > 0)
    g_array_set_size (self->taken, self->end - self->start);
  while (queue->len > 0 && !self->is_stopped)
    {
      Candidate best = candidates_pop (queue);

      if (*get_taken (self, best.start) || !measure (self, &best))
        continue;
      if (queue->len > 0 && candidate_precedes (&g_array_index (queue, Candidate, 0), &best))
        {
          candidates_push (queue, best);
          continue;
        }
      memset (get_taken (self, best.start), TRUE, best.end - best.start);
      g_array_append_val (self->matches, best);
    }
  g_array_set_size (self->taken, 0);
}

static int
compare_starts (gconstpointer a, gconstpointer b)
{
  const Candidate *first = a;
  const Candidate *second = b;

  return (first->start > second->start) - (first->start < second->start);
}

/* Reports the matches that start before `settled`, and returns where the next section starts. */
static gsize
report_matches (Scanner *self, gsize settled)
{
  gsize next = settled;

  g_array_sort (self->matches, compare_starts);
  for (guint i = 0; i < self->matches->len && !self->is_stopped; i++)
    {
      const Candidate *match = &g_array_index (self->matches, Candidate, i);

      if (match->start >= settled)
        break;
      self->is_stopped = !self->scan->report (self->scan, match->start, match->end, match->pattern,
                                              match->edits, NULL);
      next = MAX (next, match->end);
    }
  g_array_set_size (self->matches, 0);
  return next;
}

/* Sets the section's end, and returns the offset before which later text can change no match. */
static gsize
choose_section (Scanner *self)
{
  const SearchRuleScan *scan = self->scan;
  gsize horizon = self->search->horizon;
  gsize wanted = MAX (MIN (SECTION_LENGTH, scan->to - self->start), horizon) + horizon;
  gsize settled;
  gsize line_start;

  self->end = find_character_start (scan->bytes, self->start, self->start + wanted, scan->limit);
  if (self->end == scan->limit && scan->is_last && (scan->ends_text || scan->limit < scan->length))
    return self->end;

  settled = align (self, self->end - MIN (horizon, self->end - self->start));
  line_start = find_last_line_start (scan->bytes, settled, self->end);
  if (line_start > settled)
    self->end = line_start;
  /* A scan may not resume inside a CRLF. */
  return line_start + (line_start > self->start && line_start < scan->limit &&
                       scan->bytes[line_start - 1] == '\r' && scan->bytes[line_start] == '\n');
}

gboolean
approximate_scan (gconstpointer prepared, SearchRuleScan *scan, GError **error)
{
  const Approximate *search = prepared;
  g_autofree Block *blocks = g_new (Block, 2 * count_blocks (search->longest));
  g_autoptr (GArray) candidates = g_array_new (FALSE, FALSE, sizeof (Candidate));
  g_autoptr (GArray) matches = g_array_new (FALSE, FALSE, sizeof (Candidate));
  g_autoptr (GArray) taken = g_array_new (FALSE, TRUE, sizeof (guint8));
  Scanner self = { search, scan, blocks, candidates, matches, .start = scan->from, .taken = taken };

  while (self.start < scan->to && !self.is_stopped)
    {
      gsize settled = choose_section (&self);

      if (settled == self.start)
        break;
      for (gsize i = 0; i < search->n_patterns && !should_stop (&self); i++)
        find_candidates (&self, i);
      choose_matches (&self);
      self.start = report_matches (&self, settled);
    }
  scan->resume = self.start;
  return TRUE;
}
