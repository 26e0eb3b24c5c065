#include "candidates.h"

gboolean
candidate_precedes (const Candidate *self, const Candidate *other)
{
  if (self->edits != other->edits)
    return self->edits < other->edits;
  if (self->start != other->start)
    return self->start < other->start;
  if (self->end != other->end)
    return self->end > other->end;
  return self->pattern < other->pattern;
}

void
candidates_push (GArray *heap, Candidate candidate)
{
  gsize hole = heap->len;
  Candidate *items = &g_array_index (g_array_append_val (heap, candidate), Candidate, 0);

  for (; hole > 0 && candidate_precedes (&candidate, &items[(hole - 1) / 2]); hole = (hole - 1) / 2)
    items[hole] = items[(hole - 1) / 2];
  items[hole] = candidate;
}

Candidate
candidates_pop (GArray *heap)
{
  Candidate *items = &g_array_index (heap, Candidate, 0);
  Candidate first = items[0];
  gsize last = heap->len - 1;
  gsize hole = 0;

  for (gsize child = 1; child < last; hole = child, child = 2 * child + 1)
    {
      child += child + 1 < last && candidate_precedes (&items[child + 1], &items[child]);
      if (!candidate_precedes (&items[child], &items[last]))
        break;
      items[hole] = items[child];
    }
  items[hole] = items[last];
  g_array_set_size (heap, last);
  return first;
}
