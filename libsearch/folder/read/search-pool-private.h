/* Does jobs on several threads, and finishes them one at a time, in the order they were begun. */
#pragma once

#include <glib.h>

/* A job's place in the order. Its turn has come once every job before it is finished. */
typedef struct
{
  struct _SearchPool *pool;
  guint64 index;
  guint64 first;  /* The first of its run that is not known to be worked. */
  gpointer local; /* For `fetch` and `work` to keep things from job to job on one thread. */
} SearchTurn;

typedef struct
{
  gsize job_size; /* Jobs start zeroed, and are used again once finished. */
  guint n_jobs;   /* The most that are under way or waiting for their turn. */
  guint max_run;  /* The most that a thread takes at once. Passing memory between cores is slow. */

  /* Sets up the next job, or returns FALSE if there is none. Calls come one at a time. */
  gboolean (*begin) (gpointer job, gpointer data);
  /* Optional. A thread calls it for some jobs in a row, until it returns FALSE or the run ends, and
   * then works on them. */
  gboolean (*fetch) (gpointer job, SearchTurn *turn, gpointer data);
  void (*work) (gpointer job, SearchTurn *turn, gpointer data);
  /* Returning FALSE drops the later jobs. */
  gboolean (*finish) (gpointer job, gpointer data);
  void (*clear) (gpointer job);
  GDestroyNotify free_local;
} SearchJobs;

guint search_pool_get_n_threads (void);

/* The calling thread takes part, and is alone if no other can be started. */
void search_pool_run (const SearchJobs *jobs, guint n_threads, gpointer data);

/* From within `work`; it may finish earlier jobs meanwhile. Returns FALSE if the job was dropped instead. */
gboolean search_turn_wait (SearchTurn *self);
gboolean search_turn_is_dropped (const SearchTurn *self);
