/* The loop of a pass: steps that grow, cancellation, and batches for the reader. */

#include "search-pass-private.h"

/* A first step is short, since the first match may be all that is wanted. Later ones are as long as
 * fits the second-level cache when they are copied or folded. */
#define FIRST_STEP ((gsize) 16 << 10)
#define LONGEST_STEP ((gsize) 256 << 10)

/* Where nothing is copied, and the planner chose, steps are long enough to hide what each costs. */
#define LONGEST_DIRECT_STEP ((gsize) 1 << 20)

#define MAX_BATCH_GROUPS 4096

gboolean
search_pass_flush (SearchPass *self, guint64 done)
{
  const SearchWindow *window = &self->source->window;
  SearchBatch batch = {
    .matches = self->matches,
    .n_matches = self->n_matches,
    .bytes = window->bytes,
    .length = window->length,
    .offset = window->offset,
    .done = MIN (done, self->source->length),
    .groups = self->groups,
  };

  self->cursor->n_matches += self->n_matches;
  self->n_matches = 0;
  if (self->func != NULL && !self->is_stopped)
    self->is_stopped = !self->func (&batch, self->user_data);
  return !self->is_stopped;
}

gboolean
search_pass_fetch (SearchPass *self, gsize before, guint64 end, GError **error)
{
  SearchRange *seen = &self->cursor->seen;
  guint64 start = search_subtract_or_zero (self->cursor->position, before);

  seen->start = MIN (seen->start, start);
  seen->end = MAX (seen->end, MIN (end, self->source->length));

  /* Through the join, either end of a ring depends on the other. */
  if (self->source->is_ring && end >= self->source->length)
    seen->start = 0;
  if (self->source->is_ring && start < self->source->ring_lead)
    seen->end = self->source->length;
  return search_source_fetch (self->source, start, end, self->cancellable, error);
}

static gboolean
is_over (const SearchPass *self)
{
  return self->is_stopped || self->cursor->finished ||
         (self->cursor->position >= self->stop &&
          self->stop < MIN (self->limit, self->source->length));
}

static gboolean
take_steps (SearchPass *self, GError **error)
{
  gboolean has_own_rules = self->plan->choice.route == SEARCH_ROUTE_RULES;
  gboolean is_direct = self->source->is_flat && self->plan->choice.route == SEARCH_ROUTE_DIRECT &&
                       self->narrow == NULL &&
                       search_query_get_strategy (self->plan->query) == NULL;
  gsize fixed_step = self->plan->window_size;

  self->step = fixed_step != 0 ? fixed_step : FIRST_STEP;
  while (!is_over (self))
    {
      if (g_cancellable_set_error_if_cancelled (self->cancellable, error) ||
          !(has_own_rules ? search_pass_step_rules : search_pass_step_literal) (self, error))
        return FALSE;
      if (fixed_step == 0)
        self->step = MIN (self->step * 4, is_direct ? LONGEST_DIRECT_STEP : LONGEST_STEP);
    }
  return TRUE;
}

/* A first search of a text surveys it only if that pays at once. A second is likely to have more
 * after it, as in an editor. */
static void
decide_on_survey (SearchPass *self)
{
  gboolean is_new = TRUE;

  if (self->source->text != NULL && !self->source->is_ring)
    self->findings = search_findings_get (self->source->text, &is_new);
  if (!is_new || search_choice_is_narrow (&self->plan->choice) || self->plan->window_size != 0)
    self->narrow = search_plan_get_narrow (self->plan);
}

gboolean
search_pass_run (SearchPass *self, GError **error)
{
  SearchMatch matches[SEARCH_BATCH_CAPACITY];
  guint n_groups = search_runner_get_facts (self->plan->choice.runner)->n_groups;
  SearchCursor *cursor = self->cursor;
  gboolean succeeded;

  self->matches = matches;
  self->capacity = SEARCH_BATCH_CAPACITY;
  if (self->plan->choice.route == SEARCH_ROUTE_RULES && n_groups > 0)
    {
      self->capacity = CLAMP (MAX_BATCH_GROUPS / n_groups, 1, SEARCH_BATCH_CAPACITY);
      self->groups = g_new (SearchRange, self->capacity * n_groups);
    }
  if (self->plan->has_two_choices)
    decide_on_survey (self);
  cursor->finished = FALSE;
  cursor->n_matches = 0;
  cursor->seen = (SearchRange){ cursor->position, cursor->position };

  succeeded = take_steps (self, error);

  self->matches = NULL;
  g_free (self->groups);
  g_free (self->occurrences);
  search_folded_clear (&self->folded);
  return succeeded;
}
