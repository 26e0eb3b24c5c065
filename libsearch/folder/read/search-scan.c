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

/* What a thread keeps from file to file. */
typedef struct
{
  SearchShortcut *shortcut;
  SearchRefit *refit; /* These two are NULL if the scan cannot use one. */
  SearchSheaf *sheaf;
  gboolean peeks;
} Local;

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

/* `room` is the sheaf's, or NULL. */
static gboolean
open_input (SearchReading *reading, Local *local, guint8 *room)
{
  SearchInput *input = &reading->input;
  GError **error = &reading->outcome.error;

  return search_input_open (input, &reading->entry, reading->shortcut, error) &&
         ((room != NULL && local->peeks && !reading->entry.is_named &&
           search_input_peek (input, room, &local->peeks)) ||
          search_input_examine (input, &reading->entry, error));
}

/* Out of turn there is a `local`. */
static void
open_file (SearchReading *reading, SearchTurn *turn, Local *local)
{
  SearchScan *scan = reading->scan;
  guint8 *room;

  reading->shortcut = local != NULL && !reading->entry.is_named ? local->shortcut : NULL;
  reading->refit = local != NULL ? local->refit : NULL;
  reading->turn = turn;
  reading->postponed = FALSE;
  if (!search_reading_goes_on (reading) ||
      (scan->admit != NULL && !scan->admit (reading, scan->read_data)))
    return;
  room = local != NULL && local->sheaf != NULL ? search_sheaf_get_room (local->sheaf) : NULL;
  reading->postponed = turn != NULL && is_read_in_turn (&reading->entry);
  if (reading->postponed || !open_input (reading, local, room))
    return;
  reading->postponed = turn != NULL && reading->input.status.st_size > MAX_SIZE_OUT_OF_TURN;
  if (reading->postponed)
    return;

  reading->is_opened = TRUE;
  if (scan->opened != NULL)
    reading->text = scan->opened (reading, scan->read_data);
  if (room != NULL)
    search_route_add_to_sheaf (reading, local->sheaf, room);
}

static Local *
local_new (SearchScan *scan)
{
  Local *self = g_new0 (Local, 1);

  self->shortcut = search_shortcut_new ();
  self->peeks = scan->opened == NULL;
  if (scan->matcher != NULL)
    self->refit = search_refit_new (scan->matcher, scan->registry);
  if ((scan->flags & SEARCH_SCAN_FROM_FIRST_MATCH) && search_matcher_keeps_to_lines (scan->matcher))
    self->sheaf = search_sheaf_new (scan->cancellable);
  return self;
}

static void
local_free (gpointer data)
{
  Local *self = data;

  search_shortcut_free (self->shortcut);
  g_clear_pointer (&self->refit, search_refit_free);
  g_clear_pointer (&self->sheaf, search_sheaf_free);
  g_free (self);
}

/* A file that stays open is searched before the next is opened, so a thread holds only one. */
static gboolean
fetch_file (gpointer job, SearchTurn *turn, gpointer data)
{
  SearchReading *reading = job;
  Local *local = turn->local != NULL ? turn->local : (turn->local = local_new (reading->scan));

  open_file (reading, turn, local);
  if (reading->is_opened && reading->sheaf == NULL)
    return FALSE;
  search_input_close (&reading->input);
  return !reading->is_opened || !search_sheaf_is_full (local->sheaf);
}

static void
search_file (gpointer job, SearchTurn *turn, gpointer data)
{
  SearchReading *reading = job;

  if (reading->is_opened && reading->refit != NULL)
    reading->matcher = search_refit_get_matcher (reading->refit);
  if (reading->is_opened)
    search_route_read (reading);
  search_input_close (&reading->input);
}

static void
read_in_turn (SearchReading *reading)
{
  open_file (reading, NULL, NULL);
  search_file (reading, NULL, NULL);
}

static gboolean
finish_file (gpointer job, gpointer data)
{
  SearchReading *reading = job;

  if (reading->postponed)
    {
      /* This tells the caller that a wait may follow. */
      search_reading_deliver (reading);
      read_in_turn (reading);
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
      read_in_turn (&reading);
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
    .fetch = fetch_file,
    .work = search_file,
    .finish = finish_file,
    .clear = clear_file,
    .free_local = local_free,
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
