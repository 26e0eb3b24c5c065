/* Does jobs on several threads, and finishes them one at a time, in the order they were begun. */
#pragma once

#include <glib.h>

typedef struct
{
  gsize job_size; /* Jobs start zeroed, and are used again once finished. */
  guint n_jobs;   /* The most that are under way or waiting for their turn. */

  /* Sets up the next job, or returns FALSE if there is none. Calls come one at a time. */
  gboolean (*begin) (gpointer job, gpointer data);
  void (*work) (gpointer job, gpointer data);
  /* Returning FALSE drops the later jobs. */
  gboolean (*finish) (gpointer job, gpointer data);
  void (*clear) (gpointer job);
} ToolJobs;

guint tool_pool_get_n_threads (void);

/* The calling thread takes part, and is alone if no other can be started. */
void tool_pool_run (const ToolJobs *jobs, guint n_threads, gpointer data);

/* A buffer for the calling thread, at least this long, which stays the same from call to call. */
guint8 *tool_pool_get_scratch (gsize length);
