/* Each kind of question, as a walk along the chain that can stop at a gap and go on later. */

#include "config.h"

#include "search-question-private.h"

static SearchAnswer
wait_for (SearchQuestion *self, guint64 offset, gboolean needs_matches)
{
  self->needed_offset = offset;
  self->needs_matches = needs_matches;
  return SEARCH_ANSWER_PENDING;
}

static SearchAnswer
wait_for_numbering (SearchQuestion *self, const SearchChain *chain)
{
  return wait_for (self, search_chain_get_frontier (chain).position, FALSE);
}

/* The segment that holds the offset, with its matches; or NULL, and the question waits for it. */
static const SearchSegment *
open_segment (SearchQuestion *self, SearchChain *chain, guint64 offset)
{
  const SearchSegment *segment = search_chain_find_offset (chain, offset);

  if (segment != NULL && search_segment_has_matches_at_hand (segment))
    return segment;
  wait_for (self, offset, TRUE);
  return NULL;
}

static void
start_at (SearchQuestion *self, guint64 offset)
{
  if (!self->is_started)
    self->progress = offset;
  self->is_started = TRUE;
}

static gboolean
is_in_range (const SearchMatch *match, const SearchRange *range)
{
  if (match->start == match->end)
    return match->start >= range->start && match->start <= range->end;
  return match->start < range->end && match->end > range->start;
}

static void
take_matches_in_range (SearchQuestion *self, const SearchSegment *segment)
{
  for (guint64 i = search_segment_count_before (segment, self->progress); i < segment->n_matches;
       i++)
    {
      SearchMatch match = search_segment_get_match (segment, i);

      if (match.start > self->subject.end)
        break;
      if (!is_in_range (&match, &self->subject))
        continue;
      if (self->matches == NULL)
        self->matches = g_array_new (FALSE, FALSE, sizeof (SearchMatch));
      g_array_append_val (self->matches, match);
    }
}

static SearchAnswer
find_in_range (SearchQuestion *self, SearchChain *chain)
{
  guint64 start = MAX (self->subject.start, chain->scope.start);

  if (start > MIN (self->subject.end, chain->scope.end))
    return SEARCH_ANSWER_NONE;

  if (!self->is_started)
    {
      if (search_chain_find_offset (chain, start) == NULL)
        return wait_for (self, start, TRUE);
      if (!search_chain_find_earliest_reaching (chain, start, &start))
        return wait_for (self, start, TRUE);
      start_at (self, start);
    }

  while (self->progress <= self->subject.end)
    {
      const SearchSegment *segment = open_segment (self, chain, self->progress);

      if (segment == NULL)
        return SEARCH_ANSWER_PENDING;
      take_matches_in_range (self, segment);
      if (segment->is_last)
        break;
      self->progress = segment->exit.position;
    }
  return self->matches != NULL ? SEARCH_ANSWER_FOUND : SEARCH_ANSWER_NONE;
}

static SearchAnswer
found (SearchQuestion *self, const SearchSegment *segment, guint64 index)
{
  self->match = search_segment_get_match (segment, index);
  return SEARCH_ANSWER_FOUND;
}

/* The first match that starts at or after `progress`. */
static SearchAnswer
walk_forwards (SearchQuestion *self, SearchChain *chain)
{
  while (self->progress <= chain->scope.end)
    {
      const SearchSegment *segment = open_segment (self, chain, self->progress);
      guint64 n_before;

      if (segment == NULL)
        return SEARCH_ANSWER_PENDING;
      n_before = search_segment_count_before (segment, self->progress);
      if (n_before < segment->n_matches)
        return found (self, segment, n_before);
      if (segment->is_last)
        break;
      self->progress = segment->exit.position;
    }
  return SEARCH_ANSWER_NONE;
}

/* The last match that starts before `progress`. */
static SearchAnswer
walk_backwards (SearchQuestion *self, SearchChain *chain)
{
  while (self->progress > chain->scope.start)
    {
      const SearchSegment *segment = open_segment (self, chain, self->progress - 1);
      guint64 n_before;

      if (segment == NULL)
        return SEARCH_ANSWER_PENDING;
      n_before = search_segment_count_before (segment, self->progress);
      if (n_before > 0)
        return found (self, segment, n_before - 1);
      self->progress = segment->entry.position;
    }
  return SEARCH_ANSWER_NONE;
}

static SearchAnswer
find_neighbour (SearchQuestion *self, SearchChain *chain)
{
  gboolean is_next = self->kind == SEARCH_QUESTION_NEXT;
  guint64 past_end = chain->scope.end + 1;

  start_at (self, CLAMP (self->subject.start, chain->scope.start, past_end));
  for (;;)
    {
      SearchAnswer answer = is_next ? walk_forwards (self, chain) : walk_backwards (self, chain);

      if (answer != SEARCH_ANSWER_NONE || self->wrapped)
        return answer;
      self->wrapped = TRUE;
      self->progress = is_next ? chain->scope.start : past_end;
    }
}

static SearchAnswer
find_nth (SearchQuestion *self, SearchChain *chain)
{
  const SearchSegment *segment = search_chain_find_index (chain, self->subject.start);

  if (segment == NULL)
    return search_chain_is_complete (chain) ? SEARCH_ANSWER_NONE : wait_for_numbering (self, chain);
  if (!search_segment_has_matches_at_hand (segment))
    return wait_for (self, segment->entry.position, TRUE);
  return found (self, segment, self->subject.start - segment->first_index);
}

static SearchAnswer
find_index (SearchQuestion *self, SearchChain *chain)
{
  const SearchRange *range = &self->subject;
  const SearchSegment *segment;

  if (range->start < chain->scope.start || range->start > chain->scope.end)
    return SEARCH_ANSWER_NONE;

  segment = search_chain_find_offset (chain, range->start);
  if (segment == NULL || !search_chain_is_numbered (chain, segment))
    return wait_for_numbering (self, chain);
  if (!search_segment_has_matches_at_hand (segment))
    return wait_for (self, range->start, TRUE);

  for (guint64 i = search_segment_count_before (segment, range->start); i < segment->n_matches; i++)
    {
      SearchMatch match = search_segment_get_match (segment, i);

      if (match.start != range->start)
        break;
      if (match.end == range->end)
        {
          self->index = segment->first_index + i;
          return SEARCH_ANSWER_FOUND;
        }
    }
  return SEARCH_ANSWER_NONE;
}

gboolean
search_question_advance (SearchQuestion *self, SearchChain *chain)
{
  static SearchAnswer (*const finders[]) (SearchQuestion *, SearchChain *) = {
    [SEARCH_QUESTION_IN_RANGE] = find_in_range,  [SEARCH_QUESTION_NEXT] = find_neighbour,
    [SEARCH_QUESTION_PREVIOUS] = find_neighbour, [SEARCH_QUESTION_NTH] = find_nth,
    [SEARCH_QUESTION_INDEX] = find_index,
  };

  if (self->answer == SEARCH_ANSWER_PENDING)
    self->answer = finders[self->kind](self, chain);
  return self->answer != SEARCH_ANSWER_PENDING;
}

void
search_question_clear (SearchQuestion *self)
{
  g_clear_pointer (&self->matches, g_array_unref);
}
