/* Lists a window's matches, in time linear in its length.
 *
 * The first place that the filter gives is nearly always where a match starts, if one does, so that
 * is tried alone. Failing that, one run tries all the other places at once, and a run backwards
 * from the end of what it finds gives the start.
 *
 * A run reads on past a match, or its last start, while a thread might yet give a better one. If
 * that proves a long way, as it does for a.*b|c in a line without b, doing it for each match would
 * be quadratic. So as far as it went, each run is told which threads the last one found to be
 * doomed.
 */
#include "run.h"

/* Reading this far in vain costs about what telling the next run of it does. */
#define MAX_OVERRUN 128

typedef struct
{
  Reader reader;
  gsize wary_end;        /* Up to here, runs begin behind the doomed threads, */
  gsize doomed_position; /* which are those at this place. */
} Scanner;

typedef enum
{
  FOUND_NOTHING,
  FOUND_MATCH,
  FOUND_WINDOW_END,
} Finding;

static Workspace *
take_workspace (const Machine *machine)
{
  Pool *pool = machine->pool;
  Workspace *self;

  pthread_mutex_lock (&pool->lock);
  self = pool->idle;
  if (self != NULL)
    pool->idle = self->next;
  pthread_mutex_unlock (&pool->lock);
  if (self != NULL)
    return self;

  self = g_new0 (Workspace, 1);
  self->forward = dfa_new (&machine->forward, &machine->alphabet, FALSE, machine->cache_size);
  self->backward = dfa_new (&machine->backward, &machine->alphabet, FALSE, machine->cache_size);
  self->tagging = dfa_new (&machine->forward, &machine->alphabet, TRUE, machine->cache_size);
  self->doomed = g_array_new (FALSE, FALSE, sizeof (guint32));
  return self;
}

static void
leave_workspace (const Machine *machine, Workspace *self)
{
  Pool *pool = machine->pool;

  pthread_mutex_lock (&pool->lock);
  self->next = pool->idle;
  pool->idle = self;
  pthread_mutex_unlock (&pool->lock);
}

void
workspace_free (Workspace *self)
{
  dfa_free (self->forward);
  dfa_free (self->backward);
  dfa_free (self->tagging);
  g_free (self->slots[0]);
  g_free (self->slots[1]);
  g_array_unref (self->doomed);
  g_free (self);
}

static gsize
retreat (gpointer reader, gsize floor, gsize at)
{
  Reader *self = reader;

  return run_backward (self, BEGIN_INSIDE, floor, MAX (MIN (at, self->length), floor));
}

/* At the limit a thread may still match, but takes nothing more. */
static Finding
finish_at_limit (Reader *self, Run *run)
{
  Dfa *dfa = self->workspace->forward;

  if (run->at == self->length && !self->scan->ends_text && dfa_needs_character (dfa, run->state))
    return FOUND_WINDOW_END;
  if (state_is_match (reader_step_slowly (self, dfa, &run->state, run->at)))
    run->match = run->at;
  return run->match != NO_MATCH ? FOUND_MATCH : FOUND_NOTHING;
}

ALWAYS_INLINE Finding
run_to_end (Reader *self, Run *run)
{
  if (!state_is_dead (run->state))
    *run = run_forward (self, *run, self->limit);
  if (G_UNLIKELY (!state_is_dead (run->state)))
    return finish_at_limit (self, run);
  return run->match != NO_MATCH ? FOUND_MATCH : FOUND_NOTHING;
}

static inline void
note_overrun (Scanner *self, gsize needed, gsize reached)
{
  if (G_LIKELY (reached <= needed + MAX_OVERRUN))
    return;
  self->wary_end = MAX (self->wary_end, reached);
  listing_extend (&self->reader.listing, reached);
}

ALWAYS_INLINE void
take_match (Reader *self, gsize start, gsize end)
{
  const gsize *offsets = (const gsize[]){ start, end };
  guint pattern = 0;

  if (!self->wants_slots && start < end && !self->listing.is_stopped)
    {
      listing_take_plain (&self->listing, start, end);
      return;
    }
  if (self->wants_slots && !self->listing.is_stopped)
    offsets = run_for_groups (self, start, end, &pattern);
  listing_move_to (&self->listing, start);
  if (!self->listing.is_stopped)
    listing_take (&self->listing, pattern, offsets, self->wants_slots);
}

ALWAYS_INLINE Finding
try_here (Scanner *self)
{
  Reader *reader = &self->reader;
  gsize start = reader->listing.position;
  Run run = { dfa_begin (reader->workspace->forward, BEGIN_HERE,
                         reader_get_context_before (reader, start)),
              start, NO_MATCH };
  Finding finding = run_to_end (reader, &run);

  if (finding == FOUND_WINDOW_END)
    return finding;
  note_overrun (self, finding == FOUND_MATCH ? run.match : start, run.at);
  if (finding == FOUND_MATCH)
    take_match (reader, start, run.match);
  else
    listing_move_to (&reader->listing, skip_character (reader->scan, start));
  return finding;
}

/* After an empty match, the doomed threads are a character behind the position. */
static Run
begin_anywhere (Scanner *self)
{
  Reader *reader = &self->reader;
  Workspace *workspace = reader->workspace;
  gsize position = reader->listing.position;
  gsize at = self->doomed_position;

  if (at == NO_MATCH || (at != position && skip_character (reader->scan, at) != position))
    return (Run){ dfa_begin (workspace->forward, BEGIN_ANYWHERE,
                             reader_get_context_before (reader, position)),
                  position, NO_MATCH };
  return (Run){ dfa_begin_after (workspace->forward, workspace->doomed,
                                 at == position ? START_ANYWHERE : START_AFTER_THIS,
                                 reader_get_context_before (reader, at)),
                at, NO_MATCH };
}

/* Makes starts before `starts_end`, and reads up to `end`. */
static Run
run_from_anywhere (Scanner *self, gsize starts_end, gsize end)
{
  Reader *reader = &self->reader;
  Run run = run_forward (reader, begin_anywhere (self), MIN (starts_end, end));

  if (run.at >= starts_end && !state_is_dead (run.state))
    run.state = dfa_stop_starting (reader->workspace->forward, run.state);
  return state_is_dead (run.state) ? run : run_forward (reader, run, end);
}

/* All that was still running where the match ends was doomed. Hardly any run needs to know that, so
 * the one that does is made again. */
static void
note_doomed (Scanner *self, gsize starts_end, gsize match_end)
{
  Workspace *workspace = self->reader.workspace;
  Run run = run_from_anywhere (self, starts_end, match_end);

  if (state_is_dead (run.state))
    return;
  dfa_copy_threads (workspace->forward, run.state, workspace->doomed);
  self->doomed_position = match_end;
}

static Finding
try_anywhere (Scanner *self, gsize starts_end)
{
  Reader *reader = &self->reader;
  Listing *listing = &reader->listing;
  Run run = run_from_anywhere (self, starts_end, reader->limit);
  Finding finding = run_to_end (reader, &run);

  if (finding == FOUND_WINDOW_END)
    listing_move_to (listing, retreat (reader, listing->position, reader->length));
  else if (finding == FOUND_NOTHING)
    {
      note_overrun (self, starts_end, run.at);
      listing_move_to (listing, round_to_character (reader->scan, listing->position, starts_end));
    }
  else
    {
      note_overrun (self, run.match, run.at);
      if (run.match < self->wary_end)
        note_doomed (self, starts_end, run.match);
      take_match (reader, run_backward (reader, BEGIN_HERE, listing->position, run.match),
                  run.match);
    }
  return finding;
}

/* FALSE if no match can start before `end`. */
ALWAYS_INLINE gboolean
skip_to_first_byte (Reader *self, gsize end)
{
  const guint8 *may_start = self->machine->may_start;
  gsize at = self->listing.position;

  for (gsize last = MIN (end, self->length); at < last && !may_start[self->bytes[at]];)
    at++;
  listing_move_to (&self->listing, round_to_character (self->scan, self->listing.position, at));
  return self->listing.position < end;
}

/* FALSE if it takes more text to go on. */
static gboolean
try_starts (Scanner *self, gsize end)
{
  Listing *listing = &self->reader.listing;
  const Workspace *workspace = self->reader.workspace;
  Finding finding = FOUND_MATCH;

  while (listing->position < end && !listing->is_stopped && finding != FOUND_WINDOW_END)
    /* Runs from many starts, and back from their ends, can make far more states than those from
     * one. */
    if (listing->position < self->wary_end ||
        (finding == FOUND_NOTHING &&
         workspace->forward->n_restarts + workspace->backward->n_restarts == 0))
      finding = try_anywhere (self, end);
    else if (skip_to_first_byte (&self->reader, end))
      finding = try_here (self);
  return finding != FOUND_WINDOW_END;
}

static void
scan_window (Scanner *self)
{
  Reader *reader = &self->reader;
  Listing *listing = &reader->listing;
  SearchRuleScan *scan = reader->scan;
  gsize last_end = MIN (reader->limit + 1, reader->length + scan->ends_text);
  FilterScan filter;

  filter_scan_init (&filter, reader->machine->filter, scan, retreat, reader);
  while (listing_goes_on (listing) && listing->position < last_end)
    {
      Starts starts = { listing->position, self->wary_end };

      if (listing->position >= self->wary_end)
        starts = filter_scan_next (&filter, listing->position, listing->stop);
      listing_skip (listing, starts.first, starts.end);
      if (listing->position >= listing->stop || (starts.end > scan->length && !scan->ends_text))
        return;
      if (!try_starts (self, MIN (MIN (starts.end, listing->stop), last_end)))
        return;
    }

  /* The limit was inside a character. */
  if (scan->limit < reader->length && listing->position > reader->limit &&
      listing->position < scan->limit)
    listing_move_to (listing, scan->limit);
}

static void
frame (Reader *self)
{
  const SearchRuleScan *scan = self->scan;

  self->bytes = scan->bytes;
  self->length = self->last_line_end = scan->length;
  if (scan->length > 0 && is_line_end (scan->bytes[scan->length - 1]))
    self->last_line_end -= 1 + is_inside_crlf (scan, scan->length - 1);
  if (!scan->ends_text && self->machine->alphabet.last_cr_class != NO_CLASS)
    self->length = self->last_line_end;
  self->limit = find_character_start (scan->bytes, MIN (scan->from, self->length),
                                      MIN (scan->limit, self->length), self->length);
}

gboolean
machine_scan (gconstpointer prepared, SearchRuleScan *scan, GError **error)
{
  const Machine *machine = prepared;
  Scanner self = { { machine, take_workspace (machine), scan }, .doomed_position = NO_MATCH };

  self.reader.wants_slots =
      machine->has_keep || (!scan->skips_details && (machine->syntax->n_numbered_groups > 0 ||
                                                     machine->forward.n_patterns > 1));
  frame (&self.reader);
  listing_init (&self.reader.listing, machine->syntax, scan);
  scan_window (&self);
  listing_finish (&self.reader.listing);
  leave_workspace (machine, self.reader.workspace);
  return TRUE;
}
