#include "config.h"

#include "search-reading-private.h"

#define MAX_WAITING_OUTPUT (12 << 20)

/* A NUL anywhere makes a file binary, so its output is held back while it is read. Not for ever:
 * someone is waiting for it, and it takes memory. */
#define MAX_HELD_TEXT (32 << 20)
#define MAX_HELD_OUTPUT (8 << 20)

gboolean
search_scan_looks_for_nuls (const SearchScan *self)
{
  return (self->flags & SEARCH_SCAN_FIND_BINARY) ||
         (self->chosen->flags & SEARCH_FOLDER_SKIP_BINARY);
}

gboolean
search_scan_is_crowded (SearchScan *self, gssize *counted, gsize length)
{
  gssize change = (gssize) length - *counted;

  *counted = (gssize) length;
  return change != 0 &&
         __atomic_add_fetch (&self->n_waiting, change, __ATOMIC_RELAXED) > MAX_WAITING_OUTPUT;
}

gboolean
search_reading_goes_on (const SearchReading *self)
{
  return !self->finished && self->outcome.error == NULL &&
         !g_atomic_int_get (&self->scan->stopped) &&
         !g_cancellable_is_cancelled (self->scan->cancellable);
}

void
search_reading_deliver (SearchReading *self)
{
  SearchScan *scan = self->scan;
  SearchOutcome *outcome = &self->outcome;

  search_scan_is_crowded (scan, &self->n_waiting, 0);
  if (!g_atomic_int_get (&scan->stopped) && (g_cancellable_is_cancelled (scan->cancellable) ||
                                             !scan->deliver (outcome, scan->deliver_data)))
    g_atomic_int_set (&scan->stopped, TRUE);
  self->has_delivered |= outcome->output->len > 0;
  outcome->output->len = 0;
  outcome->count = 0;
}

static void
take_output (SearchOutcome *outcome, SearchPart *part)
{
  outcome->count += part->count;
  part->count = 0;
  /* Only pieces have buffers of their own. */
  if (part->output == outcome->output)
    return;
  if (outcome->output->len > 0)
    g_string_append_len (outcome->output, part->output->str, (gssize) part->output->len);
  else if (part->output->len > 0)
    {
      GString spare = *outcome->output;

      *outcome->output = *part->output;
      *part->output = spare;
    }
  part->output->len = 0;
}

static gboolean
is_held (const SearchReading *self)
{
  return search_scan_looks_for_nuls (self->scan) && self->input.is_plain && !self->has_delivered &&
         self->outcome.done <= MAX_HELD_TEXT && self->outcome.output->len <= MAX_HELD_OUTPUT;
}

void
search_reading_take (SearchReading *self, SearchPart *part, guint64 done, gboolean is_last)
{
  SearchOutcome *outcome = &self->outcome;

  take_output (outcome, part);
  outcome->done = MAX (outcome->done, done);
  outcome->is_binary |= part->is_binary;
  self->finished |= is_last;
  if (outcome->is_binary && (self->scan->chosen->flags & SEARCH_FOLDER_SKIP_BINARY))
    {
      outcome->output->len = 0;
      outcome->count = 0;
      self->finished = TRUE;
    }

  if (self->turn != NULL &&
      search_scan_is_crowded (self->scan, &self->n_waiting, outcome->output->len))
    {
      if (search_turn_wait (self->turn))
        self->turn = NULL;
      else
        self->finished = TRUE;
    }
  if (self->turn == NULL && !self->finished && !is_held (self))
    search_reading_deliver (self);
}
