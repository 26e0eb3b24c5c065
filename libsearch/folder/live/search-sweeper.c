#include "config.h"

#include "search-sweeper-private.h"

#include <sys/resource.h>
#include <unistd.h>

/* The search takes every core, and the window must still get one when it needs it. */
#define NICENESS 7

typedef struct _Job Job;

struct _Job
{
  SearchSweeper *sweeper;
  guint number;
  SearchSweep sweep;
  guint choice;
  Job *previous; /* It may still have the index, so the new thread waits for it. */
  GThread *thread;
  SearchMatcher *matcher;
};

struct _SearchSweeper
{
  SearchMailbox *mailbox;
  SearchLetterFunc take_news;
  SearchIndex *index;
  Job *job;
  guint latest;
};

static void
job_free (Job *job)
{
  g_thread_join (job->thread);
  search_chosen_free ((SearchChosen *) job->sweep.chosen);
  if (job->sweep.query != NULL)
    search_query_free ((SearchQuery *) job->sweep.query);
  g_clear_object (&job->sweep.registry);
  g_array_unref (job->sweep.stand_ins);
  g_object_unref (job->sweep.cancellable);
  g_free (job);
}

static void
free_news (gpointer data)
{
  SearchNews *news = data;

  g_clear_pointer (&news->found, g_ptr_array_unref);
  g_clear_object (&news->status.matcher);
  g_clear_error (&news->error);
  g_free (news);
}

static void
read_news (gpointer data, gpointer owner)
{
  SearchNews *news = data;

  if (news->number == news->sweeper->latest)
    news->sweeper->take_news (news, owner);
}

static void
post (Job *job, SearchNews news)
{
  news.sweeper = job->sweeper;
  news.number = job->number;
  search_mailbox_post (job->sweeper->mailbox, read_news, g_memdup2 (&news, sizeof news), free_news);
}

static void
report (GPtrArray *found, gboolean are_settled, const SearchSweepStatus *status, gpointer data)
{
  Job *job = data;

  g_set_object (&job->matcher, status->matcher);
  if (job->matcher != NULL)
    g_object_ref (job->matcher);
  post (job, (SearchNews){ found, are_settled, *status });
}

static gpointer
run_job (gpointer data)
{
  Job *job = data;
  const SearchSweep *sweep = &job->sweep;
  GError *error = NULL;

#ifdef __linux__
  /* Here it is the thread's own, and its helpers inherit it. */
  setpriority (PRIO_PROCESS, gettid (), getpriority (PRIO_PROCESS, gettid ()) + NICENESS);
#endif
  g_clear_pointer (&job->previous, job_free);
  search_index_adopt (sweep->index, sweep->chosen, job->choice);
  if (sweep->query != NULL)
    {
      search_sweep_run (sweep, &error);
      /* The matcher is freed where it is last used, since ThreadSanitizer cannot see GLib's counts. */
      post (job, (SearchNews){ .status.matcher = job->matcher, .is_last = TRUE, .error = error });
    }
  search_index_sign (sweep->index, sweep->chosen, sweep->cancellable);
  return NULL;
}

void
search_sweeper_stop (SearchSweeper *self)
{
  self->latest++;
  if (self->job != NULL)
    g_cancellable_cancel (self->job->sweep.cancellable);
}

void
search_sweeper_start (SearchSweeper *self, const SearchSweep *sweep, guint choice)
{
  Job *job = g_new (Job, 1);

  search_sweeper_stop (self);
  *job = (Job){ self, self->latest, *sweep, choice, self->job };
  job->sweep.index = self->index;
  job->sweep.chosen = search_chosen_copy (sweep->chosen);
  job->sweep.query = sweep->query != NULL ? search_query_copy (sweep->query) : NULL;
  job->sweep.registry = sweep->registry != NULL ? g_object_ref (sweep->registry) : NULL;
  job->sweep.cancellable = g_cancellable_new ();
  job->sweep.report = report;
  job->sweep.report_data = job;
  job->thread = g_thread_new ("search-folder", run_job, job);
  self->job = job;
}

gsize
search_sweeper_get_signature_size (SearchSweeper *self)
{
  return __atomic_load_n (&self->index->size, __ATOMIC_RELAXED);
}

SearchIndex *
search_sweeper_join (SearchSweeper *self)
{
  g_clear_pointer (&self->job, job_free);
  return self->index;
}

SearchSweeper *
search_sweeper_new (SearchMailbox *mailbox, SearchLetterFunc take_news)
{
  SearchSweeper *self = g_new (SearchSweeper, 1);

  *self = (SearchSweeper){ mailbox, take_news, search_index_new () };
  return self;
}

void
search_sweeper_free (SearchSweeper *self)
{
  search_sweeper_stop (self);
  search_index_free (search_sweeper_join (self));
  g_free (self);
}
