/* One step of a search for literal patterns, and the rules that turn occurrences into matches. */
#pragma once

#include "search-pass-private.h"

/* Offsets count from the window's first byte. */
typedef struct
{
  SearchPass *pass;
  const SearchNeedles *needles;
  const SearchChoice *choice;
  const guint8 *bytes;
  guint64 offset;
  SearchSpan text;

  gsize from;             /* Matches that start from here */
  gsize to;               /* up to here are wanted, */
  gsize end;              /* and none of them ends past here. */
  gboolean was_shortened; /* The window has lost the middle of a run. */

  gboolean whole_word;
  gboolean checks_edges; /* For that, or for loose matching. */
  SearchSpan edge_text;  /* At the start of a ring, it has the end before it. */
  gsize last_start;      /* Of the last match, while a longer one may still replace it. */
  gsize next;            /* No new match starts before this. */
} SearchStep;

/* Sets `to` and `end`. `is_short` says that a stream has not yet sent all that is wanted. */
void search_step_set_bounds (SearchStep *self, guint64 wanted_end, gboolean is_short);

/* Each offers the step's occurrences, in order of start and then of end. */
gboolean search_step_find_directly (SearchStep *self, GError **error);
gboolean search_step_find_by_filter (SearchStep *self, GError **error);
gboolean search_step_find_by_folding (SearchStep *self, GError **error);

gboolean search_step_check_edges (const SearchStep *self, gsize start, gsize end);

/* Whether an earlier match rules out any at this start. */
static inline gboolean
search_step_is_covered (const SearchStep *self, gsize start)
{
  return start < self->next && start != self->last_start;
}

/* FALSE if the reader wants no more. */
static inline gboolean
search_step_offer (SearchStep *self, gsize start, gsize end, guint32 needle)
{
  SearchPass *pass = self->pass;
  guint32 link = self->needles->first_origin[needle];

  if (search_step_is_covered (self, start) ||
      (self->checks_edges && !search_step_check_edges (self, start, end)))
    return TRUE;

  if (!pass->overlaps)
    {
      pass->n_matches -= start == self->last_start;
      self->last_start = start;
      self->next = end;
    }
  do
    {
      const SearchOrigin *origin = &self->needles->origins[link];

      if (pass->n_matches == SEARCH_BATCH_CAPACITY &&
          !search_pass_flush (pass, self->offset + start))
        return FALSE;
      pass->matches[pass->n_matches++] = (SearchMatch){
        self->offset + start, self->offset + end, origin->pattern, 0, origin->flags,
      };
      link = origin->next;
    }
  while (pass->overlaps && link != SEARCH_NO_LINK);
  return TRUE;
}
