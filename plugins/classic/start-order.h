/* An automaton finds occurrences in the order of their ends, and the core wants the order of their
 * starts. This heap holds each until no earlier one can turn up. */
#pragma once

#include <libsearch/search-plugin.h>

typedef struct
{
  gsize start;
  guint32 length;
  guint32 pattern;
} Occurrence;

typedef struct
{
  Occurrence *heap;
  gsize n_held;
  gsize capacity;
} StartOrder;

static inline void
start_order_clear (StartOrder *self)
{
  g_free (self->heap);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (StartOrder, start_order_clear)

static inline gboolean
occurrence_precedes (const Occurrence *a, const Occurrence *b)
{
  return a->start != b->start ? a->start < b->start : a->length < b->length;
}

static inline void
start_order_hold (StartOrder *self, Occurrence occurrence)
{
  gsize at = self->n_held++;

  if (at == self->capacity)
    {
      self->capacity = 2 * self->capacity + 16;
      self->heap = g_renew (Occurrence, self->heap, self->capacity);
    }
  for (; at > 0 && occurrence_precedes (&occurrence, &self->heap[(at - 1) / 2]); at = (at - 1) / 2)
    self->heap[at] = self->heap[(at - 1) / 2];
  self->heap[at] = occurrence;
}

static inline Occurrence
start_order_take_first (StartOrder *self)
{
  Occurrence first = self->heap[0];
  Occurrence last = self->heap[--self->n_held];
  gsize at = 0;

  for (gsize child = 1; child < self->n_held; at = child, child = 2 * at + 1)
    {
      if (child + 1 < self->n_held &&
          occurrence_precedes (&self->heap[child + 1], &self->heap[child]))
        child++;
      if (!occurrence_precedes (&self->heap[child], &last))
        break;
      self->heap[at] = self->heap[child];
    }
  self->heap[at] = last;
  return first;
}

/* Reports those that start at or before `last_start`. FALSE means stop scanning. */
static inline gboolean
start_order_report (StartOrder *self, SearchScan *scan, gsize last_start)
{
  while (self->n_held > 0 && self->heap[0].start <= last_start)
    {
      Occurrence first = start_order_take_first (self);

      if (!search_scan_report_pattern (scan, first.start, first.pattern))
        return FALSE;
    }
  return TRUE;
}
