/* Keeping the chain in order, trusted and numbered, as segments are added and the text is edited. */

#include "config.h"

#include "search-chain-private.h"

/* Enough for a few views and a list of results, each across a seam. */
#define MAX_FULL_SEGMENTS 8

static inline SearchSegment *
get (const SearchChain *self, guint index)
{
  return g_ptr_array_index (self->segments, index);
}

static inline gboolean
is_same_place (SearchPlace place, SearchPlace other)
{
  return place.position == other.position && !place.after_match == !other.after_match;
}

static inline gboolean
links (const SearchSegment *before, const SearchSegment *after)
{
  return !before->is_last && is_same_place (before->exit, after->entry);
}

void
search_chain_init (SearchChain *self, const SearchRange *scope)
{
  *self = (SearchChain){
    .scope = *scope,
    .segments = g_ptr_array_new_with_free_func ((GDestroyNotify) search_segment_free),
  };
}

void
search_chain_clear (SearchChain *self)
{
  g_clear_pointer (&self->segments, g_ptr_array_unref);
}

/* How many segments enter at or before the offset. */
static guint
count_entered (const SearchChain *self, guint64 offset)
{
  guint low = 0, high = self->segments->len;

  while (low < high)
    {
      guint middle = low + (high - low) / 2;

      if (get (self, middle)->entry.position <= offset)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

gboolean
search_chain_is_complete (const SearchChain *self)
{
  return self->n_numbered > 0 && get (self, self->n_numbered - 1)->is_last;
}

guint64
search_chain_get_n_numbered_matches (const SearchChain *self)
{
  const SearchSegment *last;

  if (self->n_numbered == 0)
    return 0;
  last = get (self, self->n_numbered - 1);
  return last->first_index + last->n_matches;
}

SearchPlace
search_chain_get_frontier (const SearchChain *self)
{
  if (self->n_numbered == 0)
    return (SearchPlace){ self->scope.start };
  return get (self, self->n_numbered - 1)->exit;
}

static void
extend_numbering (SearchChain *self)
{
  while (self->n_numbered < self->segments->len && !search_chain_is_complete (self))
    {
      SearchSegment *next = get (self, self->n_numbered);

      if (!is_same_place (search_chain_get_frontier (self), next->entry))
        break;
      next->is_trusted = TRUE;
      next->first_index = search_chain_get_n_numbered_matches (self);
      self->n_numbered++;
    }
}

void
search_chain_change (SearchChain *self, const SearchChange *change, const SearchRange *scope)
{
  gpointer *segments = self->segments->pdata;
  guint n_kept = 0;

  while (change != NULL && n_kept < self->n_numbered &&
         get (self, n_kept)->seen.end < change->start)
    n_kept++;
  self->n_numbered = n_kept;

  for (guint i = n_kept; change != NULL && i < self->segments->len; i++)
    {
      SearchSegment *segment = segments[i];

      if (segment->seen.start > change->old_end)
        search_segment_move (segment, change->new_end - change->old_end);
      else if (segment->seen.end >= change->start)
        continue;
      segment->is_trusted = FALSE;
      segment->earlier_reach = G_MAXUINT64;
      segments[i] = segments[n_kept];
      segments[n_kept++] = segment;
    }
  g_ptr_array_set_size (self->segments, (gint) n_kept);

  self->scope = *scope;
  extend_numbering (self);
}

/* Keeps the matches of only the few dense segments that were used last. */
static void
limit_kept_matches (SearchChain *self)
{
  SearchSegment *oldest = NULL;
  guint n_full = 0;

  for (guint i = 0; i < self->segments->len; i++)
    {
      SearchSegment *segment = get (self, i);

      if (segment->matches == NULL || segment->n_matches <= SEARCH_SEGMENT_FEW_MATCHES)
        continue;
      n_full++;
      if (oldest == NULL || segment->last_use < oldest->last_use)
        oldest = segment;
    }
  if (n_full > MAX_FULL_SEGMENTS)
    g_clear_pointer (&oldest->matches, g_array_unref);
}

/* Whether both can be in the chain, in this order. */
static gboolean
can_precede (const SearchSegment *before, const SearchSegment *after)
{
  return links (before, after) ||
         (!before->is_last && before->exit.position < after->entry.position);
}

void
search_chain_add (SearchChain *self, SearchSegment *segment)
{
  guint from = count_entered (self, segment->entry.position);
  guint to = from;
  guint next;

  while (from > 0 && !can_precede (get (self, from - 1), segment))
    from--;
  while (to < self->segments->len && !can_precede (segment, get (self, to)))
    to++;
  g_ptr_array_remove_range (self->segments, from, to - from);
  g_ptr_array_insert (self->segments, (gint) from, segment);

  segment->is_trusted = TRUE;
  for (next = from + 1;
       next < self->segments->len && links (get (self, next - 1), get (self, next)); next++)
    get (self, next)->is_trusted = TRUE;

  self->n_numbered = MIN (self->n_numbered, from);
  extend_numbering (self);

  segment->last_use = ++self->n_uses;
  if (segment->matches != NULL && segment->n_matches > SEARCH_SEGMENT_FEW_MATCHES)
    limit_kept_matches (self);
}

SearchSegment *
search_chain_find_offset (SearchChain *self, guint64 offset)
{
  guint n_entered = count_entered (self, offset);
  SearchSegment *segment;

  if (n_entered == 0)
    return NULL;
  segment = get (self, n_entered - 1);
  if (!segment->is_trusted || (offset >= segment->exit.position && !segment->is_last))
    return NULL;
  segment->last_use = ++self->n_uses;
  return segment;
}

SearchSegment *
search_chain_find_index (SearchChain *self, guint64 index)
{
  guint low = 0, high = self->n_numbered;

  while (low < high)
    {
      guint middle = low + (high - low) / 2;
      SearchSegment *segment = get (self, middle);

      if (index < segment->first_index)
        high = middle;
      else if (index - segment->first_index >= segment->n_matches)
        low = middle + 1;
      else
        {
          segment->last_use = ++self->n_uses;
          return segment;
        }
    }
  return NULL;
}

gboolean
search_chain_is_numbered (const SearchChain *self, const SearchSegment *segment)
{
  return self->n_numbered > 0 &&
         segment->entry.position <= get (self, self->n_numbered - 1)->entry.position;
}

gboolean
search_chain_find_earliest_reaching (const SearchChain *self, guint64 offset, guint64 *earliest)
{
  *earliest = offset;
  for (guint i = count_entered (self, offset) - 1;; i--)
    {
      const SearchSegment *segment = get (self, i);

      if (segment->reach > offset)
        *earliest = segment->entry.position;
      if (segment->earlier_reach <= offset || segment->entry.position == self->scope.start)
        return TRUE;
      if (i == 0 || !get (self, i - 1)->is_trusted || !links (get (self, i - 1), segment))
        {
          *earliest = segment->entry.position - 1;
          return FALSE;
        }
    }
}

SearchPlace
search_chain_find_place_before (const SearchChain *self, guint64 offset)
{
  for (guint i = count_entered (self, offset); i-- > 0;)
    if (get (self, i)->is_trusted)
      return get (self, i)->exit;
  return (SearchPlace){ self->scope.start };
}

guint64
search_chain_choose_stop (const SearchChain *self, guint64 position, gsize segment_size)
{
  guint next = count_entered (self, position);
  guint64 gap_end = next < self->segments->len ? get (self, next)->entry.position : self->scope.end;

  /* Stretching a little keeps each typed character from leaving a tiny segment behind. */
  return gap_end <= position + segment_size + segment_size / 2 ? gap_end : position + segment_size;
}

guint64
search_chain_count_before (const SearchChain *self, guint64 offset)
{
  guint n_entered = count_entered (self, offset);
  const SearchSegment *segment;

  if (n_entered == 0)
    return 0;
  segment = get (self, n_entered - 1);
  return segment->first_index + search_segment_count_before (segment, offset);
}

gint64
search_chain_get_cost_ns (const SearchChain *self)
{
  gint64 cost = 0;

  for (guint i = 0; i < self->segments->len; i++)
    cost += get (self, i)->cost_ns;
  return cost;
}
