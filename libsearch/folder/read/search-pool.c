#include "config.h"

#include "search-pool-private.h"

#include <pthread.h>
#include <sched.h>

/* More than this wait for memory, or for the one that finishes. */
#define MAX_THREADS 8

/* Jobs are begun ahead of need, this many at a time, so that no thread idles while one lists a
 * folder. */
#define MAX_BEGUN_AT_ONCE 64

#define SPINS_BEFORE_SLEEP 100

typedef struct _SearchPool
{
  const SearchJobs *jobs;
  gpointer data;
  guint8 *slots;
  gboolean *worked;

  pthread_mutex_t lock;
  pthread_cond_t changed;
  guint64 n_begun;
  guint64 n_taken;
  guint64 n_finished;
  gboolean beginning;
  gboolean finishing;
  gboolean no_more;
  gboolean stopped; /* Atomic. */
  guint n_threads;
} Pool;

static gpointer
get_job (Pool *self, guint64 index)
{
  return self->slots + index % self->jobs->n_jobs * self->jobs->job_size;
}

/* Another thread holds it for a few instructions, and waking from sleep takes far longer. */
static void
take_lock (Pool *self)
{
  for (guint i = 0; i < SPINS_BEFORE_SLEEP; i++)
    {
      if (pthread_mutex_trylock (&self->lock) == 0)
        return;
      sched_yield ();
    }
  pthread_mutex_lock (&self->lock);
}

/* The next five are called, and return, with the lock held. */

static guint
count_wanted (Pool *self)
{
  guint wanted = CLAMP (self->jobs->n_jobs / 8, 1, MAX_BEGUN_AT_ONCE);

  if (self->beginning || self->no_more || self->n_begun - self->n_taken >= 2 * wanted ||
      self->n_begun - self->n_finished + wanted > self->jobs->n_jobs)
    return 0;
  return wanted;
}

static void
begin_more (Pool *self, guint wanted)
{
  guint64 first = self->n_begun;
  guint n = 0;

  self->beginning = TRUE;
  pthread_mutex_unlock (&self->lock);
  while (n < wanted && self->jobs->begin (get_job (self, first + n), self->data))
    n++;
  take_lock (self);
  self->beginning = FALSE;
  self->no_more = n < wanted;
  self->n_begun += n;
  pthread_cond_broadcast (&self->changed);
}

static void
mark_worked (Pool *self, SearchTurn *turn)
{
  for (; turn->first < turn->index; turn->first++)
    self->worked[turn->first % self->jobs->n_jobs] = TRUE;
}

/* Runs get shorter towards the end, so that the threads end together. */
static void
work_on_run (Pool *self, SearchTurn *turn)
{
  guint64 share = (self->n_begun - self->n_taken) / (2 * self->n_threads);
  guint64 end = self->n_taken + CLAMP (share, 1, MAX (self->jobs->max_run, 1));

  turn->first = turn->index = self->n_taken;
  self->n_taken = end;
  pthread_mutex_unlock (&self->lock);
  while (turn->index < end)
    {
      guint64 n_fetched = self->jobs->fetch != NULL ? turn->index : end;

      while (n_fetched < end && self->jobs->fetch (get_job (self, n_fetched++), turn, self->data))
        ;
      for (; turn->index < n_fetched; turn->index++)
        self->jobs->work (get_job (self, turn->index), turn, self->data);
    }
  take_lock (self);
  mark_worked (self, turn);
}

static gboolean
finish_ready (Pool *self)
{
  guint64 first = self->n_finished;
  guint64 end = first;
  gboolean go_on = TRUE;

  /* One at a time where they are few, so that each slot is free again at once. */
  while (!self->finishing && end - first < MAX (self->jobs->max_run, 1) &&
         self->worked[end % self->jobs->n_jobs])
    self->worked[end++ % self->jobs->n_jobs] = FALSE;
  if (end == first)
    return FALSE;

  self->finishing = TRUE;
  pthread_mutex_unlock (&self->lock);
  for (guint64 i = first; i < end && go_on; i++)
    go_on = self->jobs->finish (get_job (self, i), self->data);
  take_lock (self);
  self->finishing = FALSE;
  self->n_finished = end;
  if (!go_on)
    g_atomic_int_set (&self->stopped, TRUE);
  pthread_cond_broadcast (&self->changed);
  return TRUE;
}

/* Whichever thread finds the oldest job ready finishes it, so none waits for its own turn. */
static gpointer
take_part (gpointer data)
{
  Pool *self = data;
  SearchTurn turn = { self };

  take_lock (self);
  while (!self->stopped)
    if (finish_ready (self))
      continue;
    else if (count_wanted (self) > 0)
      begin_more (self, count_wanted (self));
    else if (self->n_taken < self->n_begun)
      work_on_run (self, &turn);
    else if (self->no_more)
      break;
    else
      pthread_cond_wait (&self->changed, &self->lock);
  pthread_mutex_unlock (&self->lock);
  if (turn.local != NULL)
    self->jobs->free_local (turn.local);
  return NULL;
}

gboolean
search_turn_wait (SearchTurn *self)
{
  Pool *pool = self->pool;

  take_lock (pool);
  mark_worked (pool, self);
  while (!pool->stopped && pool->n_finished != self->index)
    if (!finish_ready (pool))
      pthread_cond_wait (&pool->changed, &pool->lock);
  pthread_mutex_unlock (&pool->lock);
  return !search_turn_is_dropped (self);
}

gboolean
search_turn_is_dropped (const SearchTurn *self)
{
  return g_atomic_int_get (&self->pool->stopped);
}

guint
search_pool_get_n_threads (void)
{
  cpu_set_t allowed;

  if (sched_getaffinity (0, sizeof allowed, &allowed) != 0)
    return MIN (g_get_num_processors (), MAX_THREADS);
  return CLAMP (CPU_COUNT (&allowed), 1, MAX_THREADS);
}

void
search_pool_run (const SearchJobs *jobs, guint n_threads, gpointer data)
{
  g_autofree guint8 *slots = g_malloc0_n (jobs->n_jobs, jobs->job_size);
  g_autofree gboolean *worked = g_new0 (gboolean, jobs->n_jobs);
  Pool self = { jobs, data, slots, worked, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER };
  pthread_t helpers[MAX_THREADS];
  guint n_helpers = 0;

  /* With only one job there is nothing to help with. */
  take_lock (&self);
  begin_more (&self, MIN (jobs->n_jobs, 2));
  if (self.no_more)
    n_threads = 1;
  self.n_threads = CLAMP (n_threads, 1, MAX_THREADS);
  pthread_mutex_unlock (&self.lock);

  while (n_helpers + 1 < self.n_threads &&
         pthread_create (&helpers[n_helpers], NULL, take_part, &self) == 0)
    n_helpers++;
  take_part (&self);
  for (guint i = 0; i < n_helpers; i++)
    pthread_join (helpers[i], NULL);

  for (guint i = 0; i < MIN (jobs->n_jobs, self.n_begun + 1); i++)
    jobs->clear (get_job (&self, i));
}
