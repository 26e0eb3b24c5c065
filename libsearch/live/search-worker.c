/* The worker's thread runs one errand at a time: preparing the matcher, finding a place to enter the
 * list, or scanning a segment. It holds no lock meanwhile, and an edit throws the errand's result away. */

#include "config.h"

#include <pthread.h>
#include <stdatomic.h>

#include "libsearch/text/search-text-private.h"
#include "search-agenda-private.h"
#include "search-worker-private.h"

/* One question may take the time of this many of the slowest quick segments. */
#define QUICK_SEGMENTS_PER_QUESTION 2

/* A place that the matcher found at or before `target`, without scanning up to it. */
typedef struct
{
  guint64 target; /* 0 for none. */
  SearchPlace place;
} Shortcut;

struct SearchWorker
{
  atomic_uint n_references;
  SearchQuery *query;
  SearchRegistry *registry;
  SearchWorkerTuning tuning;

  pthread_mutex_t lock; /* Over all that follows. The thread never holds it while it searches. */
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

  gboolean has_thread;
  GCancellable *errand_cancellable; /* Of the errand under way, until a change makes that stale. */
};

/* What the thread needs while it does not hold the lock. */
typedef struct
{
  SearchText *text;
  SearchRange scope;
  GCancellable *cancellable;
  GError *error;
} Errand;

SearchWorker *
search_worker_new (const SearchQuery *query,
                   SearchRegistry *registry,
                   SearchText *text,
                   const SearchRange *scope,
                   const SearchWorkerTuning *tuning,
                   GSource *news)
{
  SearchWorker *self = g_new0 (SearchWorker, 1);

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
search_worker_unref (SearchWorker *self)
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
announce (SearchWorker *self)
{
  if (self->news != NULL)
    g_source_set_ready_time (self->news, 0);
}

static gboolean
has_work (const SearchWorker *self)
{
  return self->news != NULL && self->error == NULL &&
         (!search_chain_is_complete (&self->chain) ||
          search_agenda_get_most_urgent (&self->agenda) != NULL);
}

static void
fail (SearchWorker *self, GError *error)
{
  if (self->error == NULL)
    self->error = error;
  else
    g_error_free (error);
  announce (self);
}

static void
add_segment (SearchWorker *self, SearchSegment *segment)
{
  gboolean was_complete = search_chain_is_complete (&self->chain);

  self->n_scanned += segment->exit.position - segment->entry.position;
  search_chain_add (&self->chain, segment);
  if (search_agenda_advance (&self->agenda, &self->chain) ||
      search_chain_is_complete (&self->chain) != was_complete)
    announce (self);
}

/* The thread */

static Errand
begin_errand (SearchWorker *self)
{
  Errand errand = { g_object_ref (self->text), self->chain.scope, g_cancellable_new () };

  self->errand_cancellable = errand.cancellable;
  pthread_mutex_unlock (&self->lock);
  return errand;
}

/* Returns whether the errand succeeded, on what is still the text and the scope. */
static gboolean
end_errand (SearchWorker *self, Errand *errand)
{
  gboolean is_current;

  pthread_mutex_lock (&self->lock);
  is_current = g_steal_pointer (&self->errand_cancellable) != NULL;
  g_object_unref (errand->cancellable);
  search_text_release (errand->text);

  if (errand->error == NULL)
    return is_current;
  if (is_current)
    fail (self, errand->error);
  else
    g_error_free (errand->error);
  return FALSE;
}

static void
cancel_errand (SearchWorker *self)
{
  g_cancellable_cancel (g_steal_pointer (&self->errand_cancellable));
}

static void
prepare (SearchWorker *self)
{
  Errand errand = begin_errand (self);
  gint64 start_time = search_get_thread_time_ns ();
  SearchMatcher *matcher =
      search_matcher_new (self->query, errand.text, self->registry, &errand.error);

  if (matcher != NULL && self->tuning.window_size > 0)
    search_matcher_set_window_size (matcher, self->tuning.window_size);

  /* The text only guides the choice of strategy, so an edit does not spoil a matcher. */
  end_errand (self, &errand);
  self->matcher = matcher;
  self->prepare_cost_ns = search_get_thread_time_ns () - start_time;
  announce (self);
}

static void
find_shortcut (SearchWorker *self, guint64 target)
{
  Errand errand = begin_errand (self);
  SearchCursor cursor = { 0 };

  search_matcher_find_entry (self->matcher, errand.text, &errand.scope, target, &cursor,
                             errand.cancellable, &errand.error);
  if (end_errand (self, &errand))
    self->shortcut = (Shortcut){ target, { cursor.position, cursor.after_match } };
}

static void
scan (SearchWorker *self, SearchSegmentRequest request)
{
  Errand errand = begin_errand (self);
  SearchSegment *segment = search_segment_scan (&request, self->matcher, errand.text, &errand.scope,
                                                errand.cancellable, &errand.error);

  if (end_errand (self, &errand))
    add_segment (self, segment);
  else if (segment != NULL)
    search_segment_free (segment);
}

static void
scan_from (SearchWorker *self, SearchPlace entry, gboolean keeps_matches, guint64 earlier_reach)
{
  guint64 stop = search_chain_choose_stop (&self->chain, entry.position, self->tuning.segment_size);

  scan (self, (SearchSegmentRequest){ entry, stop, keeps_matches, earlier_reach });
}

static SearchSegmentRequest
request_rescan (const SearchSegment *segment)
{
  return (SearchSegmentRequest){ segment->entry, segment->stop, TRUE, segment->earlier_reach };
}

/* Runs one errand towards the segment that holds the offset. */
static void
approach (SearchWorker *self, guint64 offset, gboolean keeps_matches)
{
  const SearchSegment *known = search_chain_find_offset (&self->chain, offset);
  guint64 target = offset - (offset - self->chain.scope.start) % self->tuning.segment_size;
  guint64 earlier_reach = G_MAXUINT64;
  SearchPlace entry;

  if (known != NULL)
    {
      scan (self, request_rescan (known));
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

  /* Only the last segments of a long way can hold what is asked for. */
  keeps_matches &= offset - entry.position < 2 * self->tuning.segment_size;
  scan_from (self, entry, keeps_matches, earlier_reach);
}

static void
run_errand (SearchWorker *self)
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
  SearchWorker *self = user_data;

  pthread_mutex_lock (&self->lock);
  while (has_work (self))
    run_errand (self);
  self->has_thread = FALSE;
  pthread_cond_broadcast (&self->rested);
  pthread_mutex_unlock (&self->lock);

  search_worker_unref (self);
  return NULL;
}

/* Each worker has a thread of its own, so that a new query never queues behind an errand that is slow to
 * notice its cancellation. */
static void
start_thread (SearchWorker *self)
{
  if (self->has_thread || !has_work (self))
    return;

  self->has_thread = TRUE;
  atomic_fetch_add (&self->n_references, 1);
  g_thread_unref (g_thread_new ("search", work, self));
}

/* The owner */

void
search_worker_abandon (SearchWorker *self)
{
  pthread_mutex_lock (&self->lock);
  self->news = NULL;
  cancel_errand (self);
  pthread_mutex_unlock (&self->lock);
  search_worker_unref (self);
}

void
search_worker_change (SearchWorker *self,
                      SearchText *text,
                      const SearchRange *scope,
                      const SearchChange *change)
{
  /* On a ring, the matches at the end depend on the start. */
  if (search_query_get_options (self->query) & SEARCH_OPTION_CIRCULAR)
    change = NULL;

  pthread_mutex_lock (&self->lock);
  cancel_errand (self);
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
search_worker_set_visible (SearchWorker *self, const SearchRange *range)
{
  pthread_mutex_lock (&self->lock);
  search_agenda_set_visible (&self->agenda, range);
  pthread_mutex_unlock (&self->lock);
}

void
search_worker_resume (SearchWorker *self)
{
  pthread_mutex_lock (&self->lock);
  /* Scrolling over what is already known needs no thread. */
  if (self->matcher != NULL && search_agenda_advance (&self->agenda, &self->chain))
    announce (self);
  start_thread (self);
  pthread_mutex_unlock (&self->lock);
}

SearchWorkerStatus
search_worker_get_status (SearchWorker *self)
{
  SearchWorkerStatus status = { .count = SEARCH_COUNT_UNKNOWN };

  pthread_mutex_lock (&self->lock);
  if (self->error == NULL && search_chain_is_complete (&self->chain))
    status.count = (gint64) search_chain_get_n_numbered_matches (&self->chain);
  status.error = self->error;
  status.matcher = self->matcher;
  status.is_settled = !has_work (self);
  start_thread (self);
  pthread_mutex_unlock (&self->lock);
  return status;
}

gint64
search_worker_get_cost_ns (SearchWorker *self)
{
  gint64 cost;

  pthread_mutex_lock (&self->lock);
  cost = self->prepare_cost_ns + search_chain_get_cost_ns (&self->chain);
  pthread_mutex_unlock (&self->lock);
  return cost;
}

guint64
search_worker_get_n_scanned (SearchWorker *self)
{
  guint64 n_scanned;

  pthread_mutex_lock (&self->lock);
  n_scanned = self->n_scanned;
  pthread_mutex_unlock (&self->lock);
  return n_scanned;
}

/* Finds again the matches that a question waits for, if that is known to be quick. */
static gboolean
rescan_if_quick (SearchWorker *self, const SearchQuestion *question, gint64 *budget_ns)
{
  const SearchSegment *known = search_chain_find_offset (&self->chain, question->needed_offset);
  SearchSegmentRequest request;
  SearchSegment *segment;
  GError *error = NULL;

  if (known == NULL || known->cost_ns > MIN (*budget_ns, self->tuning.quick_cost_ns))
    return FALSE;

  /* After an edit, such a strategy first indexes the whole text. */
  if (search_strategy_get_capabilities (search_matcher_get_strategy (self->matcher)) &
      SEARCH_CAPABILITY_INDEX)
    return FALSE;

  request = request_rescan (known);
  segment =
      search_segment_scan (&request, self->matcher, self->text, &self->chain.scope, NULL, &error);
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
search_worker_ask (SearchWorker *self, SearchQuestion *question)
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
  start_thread (self);
  pthread_mutex_unlock (&self->lock);
}

void
search_worker_count_before (SearchWorker *self, guint64 *offsets, gsize n_offsets)
{
  pthread_mutex_lock (&self->lock);
  for (gsize i = 0; i < n_offsets; i++)
    offsets[i] = search_chain_count_before (&self->chain, offsets[i]);
  pthread_mutex_unlock (&self->lock);
}

static void
interrupt_wait (GCancellable *cancellable, gpointer user_data)
{
  SearchWorker *self = user_data;

  pthread_mutex_lock (&self->lock);
  pthread_cond_broadcast (&self->rested);
  pthread_mutex_unlock (&self->lock);
}

void
search_worker_wait (SearchWorker *self, GCancellable *cancellable)
{
  gulong handler = 0;

  if (cancellable != NULL)
    handler = g_cancellable_connect (cancellable, G_CALLBACK (interrupt_wait), self, NULL);

  pthread_mutex_lock (&self->lock);
  start_thread (self);
  while (has_work (self) && !g_cancellable_is_cancelled (cancellable))
    pthread_cond_wait (&self->rested, &self->lock);
  pthread_mutex_unlock (&self->lock);

  g_cancellable_disconnect (cancellable, handler);
}
