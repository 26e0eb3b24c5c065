#include "config.h"

#include <pthread.h>
#include <stdatomic.h>

#include "libsearch/text/search-text-private.h"
#include "search-agenda-private.h"
#include "search-run-private.h"

/* One question may take the time of this many of the slowest quick segments. */
#define QUICK_SEGMENTS_PER_QUESTION 2

/* A place that the matcher found at or before `target`, without scanning up to it. */
typedef struct
{
  guint64 target; /* 0 for none. */
  SearchPlace place;
} Shortcut;

struct SearchRun
{
  atomic_uint n_references;
  SearchQuery *query;
  SearchRegistry *registry;
  SearchRunTuning tuning;

  pthread_mutex_t lock; /* Over all that follows. The worker never holds it while it searches. */
  pthread_cond_t rested;
  GSource *news; /* NULL once abandoned. */

  SearchText *text;
  SearchMatcher *matcher;
  gint64 prepare_cost_ns;
  GError *error;
  SearchChain chain;
  SearchAgenda agenda;
  Shortcut shortcut;
  guint64 n_scanned;

  gboolean has_worker;
  GCancellable *step_cancellable; /* Of the step under way, until a change makes that stale. */
};

/* What the worker needs while it does not hold the lock. */
typedef struct
{
  SearchText *text;
  SearchRange scope;
  GCancellable *cancellable;
  GError *error;
} Step;

SearchRun *
search_run_new (const SearchQuery *query,
                SearchRegistry *registry,
                SearchText *text,
                const SearchRange *scope,
                const SearchRunTuning *tuning,
                GSource *news)
{
  SearchRun *self = g_new0 (SearchRun, 1);

  atomic_init (&self->n_references, 1);
  self->query = search_query_copy (query);
  g_set_object (&self->registry, registry);
  self->tuning = *tuning;
  pthread_mutex_init (&self->lock, NULL);
  pthread_cond_init (&self->rested, NULL);
  self->news = news;
  self->text = g_object_ref (text);
  search_chain_init (&self->chain, scope);
  search_agenda_init (&self->agenda);
  return self;
}

static void
search_run_unref (SearchRun *self)
{
  if (atomic_fetch_sub (&self->n_references, 1) > 1)
    return;

  search_agenda_clear (&self->agenda);
  search_chain_clear (&self->chain);
  g_clear_error (&self->error);
  g_clear_object (&self->matcher);
  search_text_release (self->text);
  pthread_cond_destroy (&self->rested);
  pthread_mutex_destroy (&self->lock);
  g_clear_object (&self->registry);
  search_query_free (self->query);
  g_free (self);
}

static void
announce (SearchRun *self)
{
  if (self->news != NULL)
    g_source_set_ready_time (self->news, 0);
}

static gboolean
has_work (const SearchRun *self)
{
  return self->news != NULL && self->error == NULL &&
         (!search_chain_is_complete (&self->chain) ||
          search_agenda_get_most_urgent (&self->agenda) != NULL);
}

static void
fail (SearchRun *self, GError *error)
{
  if (self->error == NULL)
    self->error = error;
  else
    g_error_free (error);
  announce (self);
}

static void
add_segment (SearchRun *self, SearchSegment *segment)
{
  gboolean was_complete = search_chain_is_complete (&self->chain);

  self->n_scanned += segment->exit.position - segment->entry.position;
  search_chain_add (&self->chain, segment);
  if (search_agenda_advance (&self->agenda, &self->chain) ||
      search_chain_is_complete (&self->chain) != was_complete)
    announce (self);
}

/* The worker */

static Step
begin_step (SearchRun *self)
{
  Step step = { g_object_ref (self->text), self->chain.scope, g_cancellable_new () };

  self->step_cancellable = step.cancellable;
  pthread_mutex_unlock (&self->lock);
  return step;
}

/* Returns whether the step succeeded, on what is still the text and the scope. */
static gboolean
end_step (SearchRun *self, Step *step)
{
  gboolean is_current;

  pthread_mutex_lock (&self->lock);
  is_current = g_steal_pointer (&self->step_cancellable) != NULL;
  g_object_unref (step->cancellable);
  search_text_release (step->text);

  if (step->error == NULL)
    return is_current;
  if (is_current)
    fail (self, step->error);
  else
    g_error_free (step->error);
  return FALSE;
}

static void
cancel_step (SearchRun *self)
{
  g_cancellable_cancel (g_steal_pointer (&self->step_cancellable));
}

static void
prepare (SearchRun *self)
{
  Step step = begin_step (self);
  gint64 start_time = search_get_thread_time_ns ();
  SearchMatcher *matcher = search_matcher_new (self->query, step.text, self->registry, &step.error);

  if (matcher != NULL && self->tuning.window_size > 0)
    search_matcher_set_window_size (matcher, self->tuning.window_size);

  /* The text only guides the choice of strategy, so an edit does not spoil a matcher. */
  end_step (self, &step);
  self->matcher = matcher;
  self->prepare_cost_ns = search_get_thread_time_ns () - start_time;
  announce (self);
}

static void
find_shortcut (SearchRun *self, guint64 target)
{
  Step step = begin_step (self);
  SearchCursor cursor = { 0 };

  search_matcher_find_entry (self->matcher, step.text, &step.scope, target, &cursor,
                             step.cancellable, &step.error);
  if (end_step (self, &step))
    self->shortcut = (Shortcut){ target, { cursor.position, cursor.after_match } };
}

static void
scan (SearchRun *self, SearchSegmentPlan plan)
{
  Step step = begin_step (self);
  SearchSegment *segment = search_segment_scan (&plan, self->matcher, step.text, &step.scope,
                                                step.cancellable, &step.error);

  if (end_step (self, &step))
    add_segment (self, segment);
  else if (segment != NULL)
    search_segment_free (segment);
}

static void
scan_from (SearchRun *self, SearchPlace entry, gboolean keeps_matches, guint64 earlier_reach)
{
  guint64 stop = search_chain_choose_stop (&self->chain, entry.position, self->tuning.segment_size);

  scan (self, (SearchSegmentPlan){ entry, stop, keeps_matches, earlier_reach });
}

static SearchSegmentPlan
plan_rescan (const SearchSegment *segment)
{
  return (SearchSegmentPlan){ segment->entry, segment->stop, TRUE, segment->earlier_reach };
}

/* Takes one step towards the segment that holds the offset. */
static void
approach (SearchRun *self, guint64 offset, gboolean keeps_matches)
{
  const SearchSegment *known = search_chain_find_offset (&self->chain, offset);
  guint64 target = offset - (offset - self->chain.scope.start) % self->tuning.segment_size;
  guint64 earlier_reach = G_MAXUINT64;
  SearchPlace entry;

  if (known != NULL)
    {
      scan (self, plan_rescan (known));
      return;
    }

  entry = search_chain_find_place_before (&self->chain, offset);
  if (target > entry.position && target != self->shortcut.target)
    {
      find_shortcut (self, target);
      return;
    }
  if (target > entry.position && self->shortcut.place.position > entry.position)
    {
      entry = self->shortcut.place;
      earlier_reach = target;
    }

  /* Only the last steps of a long way can hold what is asked for. */
  keeps_matches &= offset - entry.position < 2 * self->tuning.segment_size;
  scan_from (self, entry, keeps_matches, earlier_reach);
}

static void
take_step (SearchRun *self)
{
  const SearchQuestion *question;

  if (self->matcher == NULL)
    {
      prepare (self);
      return;
    }

  if (search_agenda_advance (&self->agenda, &self->chain))
    announce (self);
  question = search_agenda_get_most_urgent (&self->agenda);
  if (question != NULL)
    approach (self, question->needed_offset, question->needs_matches);
  else if (!search_chain_is_complete (&self->chain))
    scan_from (self, search_chain_get_frontier (&self->chain), FALSE, G_MAXUINT64);
}

static gpointer
work (gpointer user_data)
{
  SearchRun *self = user_data;

  pthread_mutex_lock (&self->lock);
  while (has_work (self))
    take_step (self);
  self->has_worker = FALSE;
  pthread_cond_broadcast (&self->rested);
  pthread_mutex_unlock (&self->lock);

  search_run_unref (self);
  return NULL;
}

/* Each run has a thread of its own, so that a new query never queues behind a step that is slow to
 * notice its cancellation. */
static void
start_worker (SearchRun *self)
{
  if (self->has_worker || !has_work (self))
    return;

  self->has_worker = TRUE;
  atomic_fetch_add (&self->n_references, 1);
  g_thread_unref (g_thread_new ("search", work, self));
}

/* The owner */

void
search_run_abandon (SearchRun *self)
{
  pthread_mutex_lock (&self->lock);
  self->news = NULL;
  cancel_step (self);
  pthread_mutex_unlock (&self->lock);
  search_run_unref (self);
}

void
search_run_change (SearchRun *self,
                   SearchText *text,
                   const SearchRange *scope,
                   const SearchChange *change)
{
  /* On a ring, the matches at the end depend on the start. */
  if (search_query_get_options (self->query) & SEARCH_OPTION_CIRCULAR)
    change = NULL;

  pthread_mutex_lock (&self->lock);
  cancel_step (self);
  g_object_ref (text);
  search_text_release (self->text);
  self->text = text;
  search_chain_change (&self->chain, change, scope);
  search_agenda_restart (&self->agenda);
  self->shortcut.target = 0;

  /* A scan may succeed on other text; a bad query stays bad. */
  if (self->matcher != NULL)
    g_clear_error (&self->error);
  pthread_mutex_unlock (&self->lock);
}

void
search_run_set_visible (SearchRun *self, const SearchRange *range)
{
  pthread_mutex_lock (&self->lock);
  search_agenda_set_visible (&self->agenda, range);
  pthread_mutex_unlock (&self->lock);
}

void
search_run_resume (SearchRun *self)
{
  pthread_mutex_lock (&self->lock);
  /* Scrolling over what is already known needs no thread. */
  if (self->matcher != NULL && search_agenda_advance (&self->agenda, &self->chain))
    announce (self);
  start_worker (self);
  pthread_mutex_unlock (&self->lock);
}

SearchRunStatus
search_run_get_status (SearchRun *self)
{
  SearchRunStatus status = { .count = SEARCH_COUNT_UNKNOWN };

  pthread_mutex_lock (&self->lock);
  if (self->error == NULL && search_chain_is_complete (&self->chain))
    status.count = (gint64) search_chain_get_n_numbered_matches (&self->chain);
  status.error = self->error;
  status.matcher = self->matcher;
  status.is_settled = !has_work (self);
  start_worker (self);
  pthread_mutex_unlock (&self->lock);
  return status;
}

gint64
search_run_get_cost_ns (SearchRun *self)
{
  gint64 cost;

  pthread_mutex_lock (&self->lock);
  cost = self->prepare_cost_ns + search_chain_get_cost_ns (&self->chain);
  pthread_mutex_unlock (&self->lock);
  return cost;
}

guint64
search_run_get_n_scanned (SearchRun *self)
{
  guint64 n_scanned;

  pthread_mutex_lock (&self->lock);
  n_scanned = self->n_scanned;
  pthread_mutex_unlock (&self->lock);
  return n_scanned;
}

/* Finds again the matches that a question waits for, if that is known to be quick. */
static gboolean
rescan_if_quick (SearchRun *self, const SearchQuestion *question, gint64 *budget_ns)
{
  const SearchSegment *known = search_chain_find_offset (&self->chain, question->needed_offset);
  SearchSegmentPlan plan;
  SearchSegment *segment;
  GError *error = NULL;

  if (known == NULL || known->cost_ns > MIN (*budget_ns, self->tuning.quick_cost_ns))
    return FALSE;

  /* After an edit, such a strategy first indexes the whole text. */
  if (search_strategy_get_capabilities (search_matcher_get_strategy (self->matcher)) &
      SEARCH_CAPABILITY_INDEX)
    return FALSE;

  plan = plan_rescan (known);
  segment =
      search_segment_scan (&plan, self->matcher, self->text, &self->chain.scope, NULL, &error);
  if (segment == NULL)
    {
      fail (self, error);
      return FALSE;
    }
  *budget_ns -= segment->cost_ns;
  add_segment (self, segment);
  return TRUE;
}

void
search_run_ask (SearchRun *self, SearchQuestion *question)
{
  gint64 budget_ns = QUICK_SEGMENTS_PER_QUESTION * self->tuning.quick_cost_ns;

  pthread_mutex_lock (&self->lock);
  search_agenda_fetch (&self->agenda, question);
  while (self->error == NULL && self->matcher != NULL &&
         !search_question_advance (question, &self->chain))
    if (!rescan_if_quick (self, question, &budget_ns))
      break;

  if (self->error != NULL)
    question->answer = SEARCH_ANSWER_FAILED;
  else if (question->answer == SEARCH_ANSWER_PENDING)
    search_agenda_add (&self->agenda, question);
  start_worker (self);
  pthread_mutex_unlock (&self->lock);
}

void
search_run_count_before (SearchRun *self, guint64 *offsets, gsize n_offsets)
{
  pthread_mutex_lock (&self->lock);
  for (gsize i = 0; i < n_offsets; i++)
    offsets[i] = search_chain_count_before (&self->chain, offsets[i]);
  pthread_mutex_unlock (&self->lock);
}

static void
interrupt_wait (GCancellable *cancellable, gpointer user_data)
{
  SearchRun *self = user_data;

  pthread_mutex_lock (&self->lock);
  pthread_cond_broadcast (&self->rested);
  pthread_mutex_unlock (&self->lock);
}

void
search_run_wait (SearchRun *self, GCancellable *cancellable)
{
  gulong handler = 0;

  if (cancellable != NULL)
    handler = g_cancellable_connect (cancellable, G_CALLBACK (interrupt_wait), self, NULL);

  pthread_mutex_lock (&self->lock);
  start_worker (self);
  while (has_work (self) && !g_cancellable_is_cancelled (cancellable))
    pthread_cond_wait (&self->rested, &self->lock);
  pthread_mutex_unlock (&self->lock);

  g_cancellable_disconnect (cancellable, handler);
}
