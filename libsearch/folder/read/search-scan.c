#include "config.h"

#include "libsearch/text/search-text-private.h"
#include "search-route-private.h"
#include "search-scan-private.h"

/* Files differ in size, so many may be finished while one is still being searched. */
#define MAX_FILES_UNDER_WAY 1024
#define MAX_FILES_IN_RUN 32

/* A larger file waits for its turn, and then has every thread to itself. */
#define MAX_SIZE_OUT_OF_TURN (16 << 20)

/* A buffer for output that has grown past this is not kept for the next file. */
#define MAX_KEPT_OUTPUT 1024

typedef struct
{
  SearchScan *scan;
  SearchWalk *walk;
} Files;

static gboolean
begin_file (gpointer job, gpointer data)
{
  Files *self = data;
  SearchReading *reading = job;
  GString *output = reading->outcome.output;
  SearchEntry entry = reading->entry;
  gboolean has_next = self->scan->next != NULL ? self->scan->next (&entry, self->scan->read_data)
                                               : search_walk_next (self->walk, &entry);

  *reading = (SearchReading){
    .scan = self->scan,
    .outcome.path = entry.path,
    .outcome.is_named = entry.is_named,
    .outcome.output = output != NULL ? output : g_string_new (NULL),
    .outcome.error = g_steal_pointer (&entry.error),
  };
  reading->entry = entry;
  return has_next;
}

/* Even opening a pipe has effects, and it may keep us waiting. */
static gboolean
is_read_in_turn (const SearchEntry *entry)
{
  return entry->is_named && (entry->fd >= 0 || !g_file_test (entry->path, G_FILE_TEST_IS_REGULAR));
}

static void
read_file (gpointer job, SearchTurn *turn, gpointer data)
{
  SearchReading *reading = job;
  SearchScan *scan = reading->scan;

  if (turn != NULL && turn->local == NULL)
    turn->local = search_shortcut_new ();
  reading->shortcut = turn != NULL && !reading->entry.is_named ? turn->local : NULL;
  reading->turn = turn;
  reading->postponed = FALSE;
  if (!search_reading_goes_on (reading) ||
      (scan->admit != NULL && !scan->admit (reading, scan->read_data)))
    return;
  reading->postponed = turn != NULL && is_read_in_turn (&reading->entry);
  if (!reading->postponed && search_input_open (&reading->input, &reading->entry, reading->shortcut,
                                                &reading->outcome.error))
    {
      reading->postponed = turn != NULL && reading->input.status.st_size > MAX_SIZE_OUT_OF_TURN;
      if (!reading->postponed && scan->opened != NULL)
        reading->text = scan->opened (reading, scan->read_data);
      if (!reading->postponed)
        search_route_read (reading);
    }
  search_input_close (&reading->input);
}

static gboolean
finish_file (gpointer job, gpointer data)
{
  SearchReading *reading = job;

  if (reading->postponed)
    {
      /* This tells the caller that a wait may follow. */
      search_reading_deliver (reading);
      read_file (reading, NULL, data);
    }
  reading->outcome.is_last = TRUE;
  search_reading_deliver (reading);

  g_clear_error (&reading->outcome.error);
  g_clear_pointer (&reading->text, search_text_release);
  if (reading->outcome.output->allocated_len > MAX_KEPT_OUTPUT)
    g_string_free (g_steal_pointer (&reading->outcome.output), TRUE);
  return !g_atomic_int_get (&reading->scan->stopped);
}

static void
clear_file (gpointer job)
{
  SearchReading *reading = job;

  if (reading->outcome.output != NULL)
    g_string_free (reading->outcome.output, TRUE);
  g_clear_error (&reading->outcome.error);
  g_clear_pointer (&reading->text, search_text_release);
  search_entry_clear (&reading->entry);
}

/* Until a file has been read there is no matcher for threads to share. */
static gboolean
read_first_files (Files *self)
{
  SearchReading reading = { 0 };
  gboolean go_on = TRUE;

  while (go_on && !search_scan_is_prepared (self->scan) && (go_on = begin_file (&reading, self)))
    {
      read_file (&reading, NULL, self);
      go_on = finish_file (&reading, self);
    }
  clear_file (&reading);
  return go_on;
}

gboolean
search_scan_run (SearchScan *self, GError **error)
{
  static const SearchJobs jobs = {
    .job_size = sizeof (SearchReading),
    .n_jobs = MAX_FILES_UNDER_WAY,
    .max_run = MAX_FILES_IN_RUN,
    .begin = begin_file,
    .work = read_file,
    .finish = finish_file,
    .clear = clear_file,
    .free_local = (GDestroyNotify) search_shortcut_free,
  };
  g_autoptr (SearchWalk) walk = search_walk_new (self->chosen, self->cancellable);
  Files files = { self, walk };

  if (!search_scan_is_prepared (self) && !search_query_check (self->query, error))
    return FALSE;
  if (read_first_files (&files))
    search_pool_run (&jobs, search_pool_get_n_threads (), &files);

  /* A bad query is an error even where there was nothing to search. */
  if (!search_scan_is_prepared (self) && self->error == NULL)
    self->matcher = search_matcher_new (self->query, NULL, self->registry, &self->error);
  if (self->error == NULL)
    return !g_cancellable_set_error_if_cancelled (self->cancellable, error);
  g_propagate_error (error, g_steal_pointer (&self->error));
  return FALSE;
}
