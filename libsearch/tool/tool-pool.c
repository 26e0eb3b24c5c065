#include "config.h"

#include "tool-output.h"
#include "tool-pool.h"

#include <pthread.h>
#include <sched.h>

/* More than this wait for memory, or for the one that writes. */
#define MAX_THREADS 8

#define SPINS_BEFORE_SLEEP 100

typedef struct
{
  const ToolJobs *jobs;
  gpointer data;
  guint8 *slots;
  gboolean *worked;

  pthread_mutex_t lock;
  pthread_cond_t changed;
  guint64 n_begun;
  guint64 n_finished;
  gboolean finishing;
  gboolean no_more;
  gboolean stopped;
} Pool;

static gpointer
get_job (Pool *self, guint64 index)
{
  return self->slots + index % self->jobs->n_jobs * self->jobs->job_size;
}

/* Another thread holds it for one look at a folder at most, and waking from sleep takes longer. */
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

/* These two are called, and return, with the lock held. */

static void
finish_oldest (Pool *self)
{
  gpointer job = get_job (self, self->n_finished);
  gboolean go_on;

  self->finishing = TRUE;
  pthread_mutex_unlock (&self->lock);
  go_on = self->jobs->finish (job, self->data);
  take_lock (self);
  self->finishing = FALSE;
  self->worked[self->n_finished++ % self->jobs->n_jobs] = FALSE;
  self->stopped = !go_on;
  pthread_cond_broadcast (&self->changed);
}

static void
work_on_next (Pool *self)
{
  guint64 index = self->n_begun;
  gpointer job = get_job (self, index);

  self->no_more = !self->jobs->begin (job, self->data);
  if (self->no_more)
    return;
  self->n_begun++;
  pthread_mutex_unlock (&self->lock);
  self->jobs->work (job, self->data);
  take_lock (self);
  self->worked[index % self->jobs->n_jobs] = TRUE;
}

/* Whichever thread finds the oldest job ready finishes it, so none waits for its own turn. */
static gpointer
take_part (gpointer data)
{
  Pool *self = data;

  take_lock (self);
  while (!self->stopped)
    if (!self->finishing && self->worked[self->n_finished % self->jobs->n_jobs])
      finish_oldest (self);
    else if (self->no_more)
      break;
    else if (self->n_begun - self->n_finished < self->jobs->n_jobs)
      work_on_next (self);
    else
      pthread_cond_wait (&self->changed, &self->lock);
  pthread_mutex_unlock (&self->lock);
  return NULL;
}

guint
tool_pool_get_n_threads (void)
{
  cpu_set_t allowed;

  if (sched_getaffinity (0, sizeof allowed, &allowed) != 0)
    return MIN (g_get_num_processors (), MAX_THREADS);
  return CLAMP (CPU_COUNT (&allowed), 1, MAX_THREADS);
}

void
tool_pool_run (const ToolJobs *jobs, guint n_threads, gpointer data)
{
  g_autofree guint8 *slots = g_malloc0_n (jobs->n_jobs, jobs->job_size);
  g_autofree gboolean *worked = g_new0 (gboolean, jobs->n_jobs);
  Pool self = { jobs, data, slots, worked, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER };
  pthread_t helpers[MAX_THREADS];
  guint n_helpers = 0;

  while (n_helpers + 1 < MIN (n_threads, MAX_THREADS) &&
         pthread_create (&helpers[n_helpers], NULL, take_part, &self) == 0)
    n_helpers++;
  take_part (&self);
  for (guint i = 0; i < n_helpers; i++)
    pthread_join (helpers[i], NULL);

  for (guint i = 0; i < jobs->n_jobs; i++)
    jobs->clear (get_job (&self, i));
}

static void
free_scratch (gpointer scratch)
{
  g_string_free (scratch, TRUE);
}

guint8 *
tool_pool_get_scratch (gsize length)
{
  static GPrivate key = G_PRIVATE_INIT (free_scratch);

  if (g_private_get (&key) == NULL)
    g_private_set (&key, g_string_new (NULL));
  return (guint8 *) tool_reserve (g_private_get (&key), length);
}
