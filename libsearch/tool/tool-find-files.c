#include "config.h"

#include "tool-commands.h"
#include "tool-find-files.h"
#include "tool-hint.h"
#include "tool-output.h"
#include "tool-pool.h"
#include "tool-scan.h"
#include "tool-walk.h"

#include <glib/gi18n.h>

/* Files differ in size, so many may be finished while one is still being searched. */
#define MAX_FILES_UNDER_WAY 128

/* A larger file waits for its turn, and then has every thread to itself. */
#define MAX_SIZE_OUT_OF_TURN (16 << 20)

typedef struct
{
  ToolEntry entry;
  ToolResult result;
  gboolean bad_query;
} FileJob;

typedef struct
{
  ToolSearch *search;
  ToolWalk *walk;
  ToolNames names;
  ToolHint *hint;
  gboolean found;
  gboolean failed;
  gboolean bad_query;
} Files;

static gboolean
begin_file (gpointer job, gpointer data)
{
  return tool_walk_next (((Files *) data)->walk, &((FileJob *) job)->entry);
}

static void
clear_result (ToolResult *result)
{
  if (result->out != NULL)
    g_string_free (result->out, TRUE);
  if (result->label != NULL)
    g_string_free (result->label, TRUE);
  *result = (ToolResult){ 0 };
}

static gboolean
is_read_in_turn (const ToolEntry *entry)
{
  /* Even opening a pipe has effects, and what is read from one cannot be read again. */
  return !entry->in_folder &&
         (g_str_equal (entry->path, "-") || !g_file_test (entry->path, G_FILE_TEST_IS_REGULAR));
}

static void
search_open_file (FileJob *job)
{
  ToolResult *result = &job->result;
  const ToolFormat *format = &result->search->format;

  if ((tool_format_shows_text (format) || format->show == TOOL_SHOW_JSON) &&
      tool_source_is_output (&result->source))
    g_set_error_literal (&job->entry.error, G_IO_ERROR, G_IO_ERROR_FAILED,
                         _ ("The input file is also the output"));
  else if (!result->in_turn && result->source.status.st_size > MAX_SIZE_OUT_OF_TURN)
    result->postponed = TRUE;
  else
    tool_scan (result, &job->bad_query, &job->entry.error);
}

static void
search_file (Files *self, FileJob *job, gboolean in_turn)
{
  ToolResult *result = &job->result;
  const char *name = tool_source_get_name (job->entry.path);
  gboolean with_name = self->names == TOOL_NAMES_ALWAYS ||
                       (self->names == TOOL_NAMES_IF_MANY && job->entry.in_folder);

  clear_result (result);
  result->search = self->search;
  result->label = tool_format_label (&self->search->format, name, with_name);
  result->out = g_string_new (NULL);
  result->in_turn = in_turn;
  result->postponed = !in_turn && is_read_in_turn (&job->entry);
  if (job->entry.error != NULL || result->postponed)
    return;

  if (tool_source_open (&result->source, job->entry.path, &job->entry.error))
    search_open_file (job);
  tool_source_close (&result->source);
  if (result->postponed && job->entry.error == NULL)
    g_string_free (g_steal_pointer (&result->out), TRUE);
}

static void
search_out_of_turn (gpointer job, gpointer data)
{
  search_file (data, job, FALSE);
}

static gboolean
can_be_read_again (const ToolSource *source)
{
  return S_ISREG (source->status.st_mode) && !source->is_stdin;
}

static gboolean
finish_file (gpointer data, gpointer user_data)
{
  Files *self = user_data;
  FileJob *job = data;

  if (job->result.postponed && job->entry.error == NULL)
    {
      /* It may take long, or wait for a pipe. */
      tool_search_flush (self->search);
      search_file (self, job, TRUE);
    }
  tool_result_finish (&job->result, job->entry.error != NULL);
  self->found |= job->result.count > 0;
  tool_hint_add_file (self->hint, job->entry.path,
                      can_be_read_again (&job->result.source) ? job->result.source.status.st_size
                                                              : -1);
  clear_result (&job->result);

  if (job->entry.error != NULL)
    {
      self->failed = TRUE;
      self->bad_query = job->bad_query;
      if (!job->bad_query)
        g_prefix_error (&job->entry.error, "%s: ", tool_source_get_name (job->entry.path));
      tool_search_flush (self->search);
      tool_fail (job->entry.error);
    }
  return !self->bad_query && !(self->found && self->search->format.show == TOOL_SHOW_NOTHING);
}

static void
clear_file (gpointer data)
{
  FileJob *job = data;

  clear_result (&job->result);
  tool_entry_clear (&job->entry);
}

/* Until a file has been read there is no matcher for threads to share. */
static gboolean
search_first_files (Files *self)
{
  FileJob job = { 0 };
  gboolean go_on = TRUE;

  while (go_on && self->search->matcher == NULL && begin_file (&job, self))
    {
      search_file (self, &job, TRUE);
      go_on = finish_file (&job, self);
    }
  clear_file (&job);
  return go_on;
}

int
tool_find_files (ToolSearch *search, char **operands, ToolNames names)
{
  static const ToolJobs jobs = {
    .job_size = sizeof (FileJob),
    .n_jobs = MAX_FILES_UNDER_WAY,
    .begin = begin_file,
    .work = search_out_of_turn,
    .finish = finish_file,
    .clear = clear_file,
  };
  g_autoptr (ToolWalk) walk = tool_walk_new (operands, search->reading.recursive, NULL);
  g_autoptr (GError) error = NULL;
  g_auto (ToolHint) hint = { NULL };
  Files self = { .search = search, .walk = walk, .names = names, .hint = &hint };

  if (names == TOOL_NAMES_IF_MANY && g_strv_length (operands) > 1)
    self.names = TOOL_NAMES_ALWAYS;
  if (search_first_files (&self) && tool_walk_has_more (walk))
    tool_pool_run (&jobs, tool_pool_get_n_threads (), &self);
  tool_search_flush (search);

  /* A bad query is an error even where there was nothing to search. */
  if (search->matcher == NULL && !self.bad_query &&
      (search->matcher = tool_query_prepare (&search->query, NULL, &error)) == NULL)
    return tool_fail (error);

  if (self.failed && !(self.found && search->format.show == TOOL_SHOW_NOTHING))
    return TOOL_EXIT_ERROR;
  if (!self.found && !search->format.invert && search->format.show != TOOL_SHOW_NOTHING)
    tool_hint_give (&hint, search->query.query, search->reading.encoding);
  return self.found ? TOOL_EXIT_OK : TOOL_EXIT_NOT_FOUND;
}
