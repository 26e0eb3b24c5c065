/* Scanning one segment, and keeping its matches only if they are few or were asked for. */

#include "config.h"

#include <time.h>

#include "search-segment-private.h"

typedef struct
{
  SearchSegment *segment;
  guint64 most_kept;
} Collector;

gint64
search_get_thread_time_ns (void)
{
  struct timespec now;

  clock_gettime (CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec * G_GINT64_CONSTANT (1000000000) + now.tv_nsec;
}

static void
keep_matches (SearchSegment *self, const SearchBatch *batch)
{
  SearchMatch *kept;

  if (self->matches == NULL)
    self->matches = g_array_sized_new (FALSE, FALSE, sizeof (SearchMatch), batch->n_matches);
  g_array_append_vals (self->matches, batch->matches, batch->n_matches);

  kept = &g_array_index (self->matches, SearchMatch, self->matches->len - batch->n_matches);
  for (gsize i = 0; i < batch->n_matches; i++)
    {
      kept[i].start -= self->entry.position;
      kept[i].end -= self->entry.position;
    }
}

static gboolean
collect (const SearchBatch *batch, gpointer user_data)
{
  const Collector *collector = user_data;
  SearchSegment *self = collector->segment;
  guint64 reach = self->reach;

  if (batch->n_matches == 0)
    return TRUE;

  for (gsize i = 0; i < batch->n_matches; i++)
    reach = MAX (reach, batch->matches[i].end);
  self->reach = reach;
  self->n_matches += batch->n_matches;
  search_density_add (&self->density, self->entry.position, batch->matches, batch->n_matches);

  if (self->n_matches <= collector->most_kept)
    keep_matches (self, batch);
  else
    g_clear_pointer (&self->matches, g_array_unref);
  return TRUE;
}

SearchSegment *
search_segment_scan (const SearchSegmentRequest *request,
                     SearchMatcher *matcher,
                     SearchText *text,
                     const SearchRange *scope,
                     GCancellable *cancellable,
                     GError **error)
{
  SearchSegment *self = g_new0 (SearchSegment, 1);
  Collector collector = { self, request->keeps_matches ? G_MAXUINT64 : SEARCH_SEGMENT_FEW_MATCHES };
  SearchCursor cursor = { request->entry.position, request->entry.after_match };
  gint64 start_time = search_get_thread_time_ns ();

  self->entry = request->entry;
  self->stop = request->stop;
  self->earlier_reach = request->earlier_reach;
  self->reach = request->entry.position;
  if (!search_matcher_scan_part (matcher, text, scope, &cursor, request->stop, collect, &collector,
                                 cancellable, error))
    {
      search_segment_free (self);
      return NULL;
    }

  self->is_last = cursor.finished;
  self->exit = (SearchPlace){ cursor.finished ? scope->end : cursor.position, cursor.after_match };
  self->seen.start = MIN (cursor.seen.start, self->entry.position);
  self->seen.end = MAX (cursor.seen.end, self->exit.position);
  self->cost_ns = search_get_thread_time_ns () - start_time;
  return self;
}

void
search_segment_free (SearchSegment *self)
{
  g_clear_pointer (&self->matches, g_array_unref);
  g_free (self);
}

void
search_segment_move (SearchSegment *self, guint64 distance)
{
  self->entry.position += distance;
  self->exit.position += distance;
  self->stop += distance;
  self->seen.start += distance;
  self->seen.end += distance;
  self->reach += distance;
}

SearchMatch
search_segment_get_match (const SearchSegment *self, guint64 index)
{
  SearchMatch match = g_array_index (self->matches, SearchMatch, index);

  match.start += self->entry.position;
  match.end += self->entry.position;
  return match;
}

guint64
search_segment_count_before (const SearchSegment *self, guint64 offset)
{
  guint64 low = 0, high = self->n_matches;

  if (offset <= self->entry.position)
    return 0;
  offset -= self->entry.position;

  if (!search_segment_has_matches_at_hand (self))
    {
      guint n_slots = search_density_count_before (&self->density, G_MAXUINT64);

      return self->n_matches * search_density_count_before (&self->density, offset) / n_slots;
    }

  while (low < high)
    {
      guint64 middle = low + (high - low) / 2;

      if (g_array_index (self->matches, SearchMatch, middle).start < offset)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}
