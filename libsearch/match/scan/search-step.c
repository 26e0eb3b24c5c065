/* A step of a literal search: it fetches a window, and gives each part of it to a route. */

#include "search-step-private.h"

/* Folding a part for this long is no slower than starting the wide filter, which may never be built. */
#define MAX_FOLDING_NS 400

gboolean
search_step_check_edges (const SearchStep *self, gsize start, gsize end)
{
  SearchFolding folding = self->needles->folding;
  const guint8 *first = self->bytes + start;
  const guint8 *last = self->bytes + end;

  if (self->pass->plan->options & SEARCH_OPTION_WHOLE_LINE)
    return (!search_folding_is_loose (folding) ||
            search_can_start (folding, self->edge_text, first)) &&
           search_is_line_edge (self->edge_text, first, FALSE) &&
           search_is_line_edge (self->edge_text, last, TRUE);
  if (!search_folding_is_loose (folding))
    return search_is_word_edge (self->edge_text, first, FALSE) &&
           search_is_word_edge (self->edge_text, last, TRUE);
  return search_can_start (folding, self->edge_text, first) &&
         (!self->whole_word || (search_is_visible_word_edge (self->edge_text, first, FALSE) &&
                                search_is_visible_word_edge (self->edge_text, last, TRUE)));
}

static gboolean
find (SearchStep *self, GError **error)
{
  switch (self->choice->route)
    {
    case SEARCH_ROUTE_DIRECT:
      return search_step_find_directly (self, error);
    case SEARCH_ROUTE_FILTERED:
      return search_step_find_by_filter (self, error);
    default:
      return search_step_find_by_folding (self, error);
    }
}

/* Shortens the step to a first part that one choice can take: the narrow one up to where the survey
 * has doubts, or else the wide one until those are behind. Returns whether it is the narrow one. */
static gboolean
cut_part (SearchStep *self)
{
  const SearchPass *pass = self->pass;
  const SearchWindow *window = &pass->source->window;
  gsize margin = 2 * self->needles->reach + SEARCH_FOLD_CONTEXT;

  /* The byte before may be the CR of an LF. */
  SearchSpan doubt = search_survey_find_doubt (
      &pass->narrow->survey, self->needles, pass->findings, search_window_get_span (window),
      self->offset, self->bytes + search_subtract_or_zero (self->from, 1), self->text.end);
  gsize clear_end = doubt.start - self->bytes;
  gboolean is_clear =
      doubt.start == doubt.end || clear_end > self->from + margin + SEARCH_FOLD_CONTEXT;
  gsize end =
      is_clear ? clear_end - SEARCH_FOLD_CONTEXT : (gsize) (doubt.end - self->bytes) + margin;
  gsize to;

  if (doubt.start != doubt.end && end < self->end)
    {
      to = MIN (search_window_retreat (window, self->needles, self->from, end), self->to);
      if (to <= self->from)
        return FALSE;
      self->to = to;
      self->end = end;
    }
  return is_clear;
}

static const SearchChoice *
choose_for_doubt (const SearchStep *part, GError **error)
{
  static const SearchChoice by_folding = { .route = SEARCH_ROUTE_FOLDED };
  SearchPlan *plan = part->pass->plan;

  if ((double) (part->end - part->from) * plan->folding_ns < MAX_FOLDING_NS &&
      search_choice_is_narrow (&plan->choice) && plan->window_size == 0)
    return &by_folding;
  return search_plan_get_wide (plan, error);
}

static gboolean
find_in_parts (SearchStep *self, GError **error)
{
  for (gsize from = self->from; from < self->to && !self->pass->is_stopped;)
    {
      SearchStep part = *self;

      part.from = from;
      part.choice = cut_part (&part) ? self->pass->narrow : choose_for_doubt (&part, error);
      if (part.choice == NULL || !find (&part, error))
        return FALSE;
      self->next = part.next;
      from = MAX (part.to, part.next);
    }
  return TRUE;
}

gboolean
search_pass_step_literal (SearchPass *self, GError **error)
{
  const SearchNeedles *needles = &self->plan->needles;
  const SearchWindow *window = &self->source->window;
  SearchCursor *cursor = self->cursor;
  guint64 left = search_subtract_or_zero (MIN (self->stop, self->source->length), cursor->position);

  /* A step at least as long as its look-ahead keeps the work linear. */
  guint64 wanted_end =
      MIN (self->limit, cursor->position + MIN (MAX (self->step, needles->reach), left) +
                            needles->reach + self->slack);
  gboolean is_short;
  gboolean advances;
  SearchStep step;

  if (!search_pass_fetch (self, SEARCH_FOLD_CONTEXT, wanted_end + SEARCH_FOLD_CONTEXT, error))
    return FALSE;

  step = (SearchStep){
    .pass = self,
    .needles = needles,
    .choice = &self->plan->choice,
    .bytes = window->bytes,
    .offset = window->offset,
    .text = search_window_get_span (window),
    .from = cursor->position - window->offset,
    .whole_word = (self->plan->options & SEARCH_OPTION_WHOLE_WORD) != 0,
    .checks_edges = (self->plan->options & (SEARCH_OPTION_WHOLE_WORD | SEARCH_OPTION_LOOSE)) != 0,
    .edge_text = { window->bytes - window->lead, window->bytes + window->length },
    .last_start = G_MAXSIZE,
    .next = cursor->position - window->offset,
  };
  is_short =
      !window->ends_text && window->offset + window->length < wanted_end + SEARCH_FOLD_CONTEXT;
  search_step_set_bounds (&step, wanted_end, is_short);

  advances = step.to > step.from;
  if (advances && !(self->narrow != NULL ? find_in_parts : find) (&step, error))
    return FALSE;
  if (advances || step.was_shortened)
    self->slack = 0;
  else if (!is_short)
    self->slack = 2 * (wanted_end - cursor->position);

  cursor->position = step.offset + MAX (step.to, step.next);
  cursor->finished = cursor->position >= MIN (self->limit, self->source->length);
  if (advances || cursor->finished)
    search_pass_flush (self, cursor->position);
  return TRUE;
}
