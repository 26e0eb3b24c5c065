#include "config.h"

#include "libsearch/tool/common/tool-output.h"
#include "libsearch/tool/tool-commands.h"
#include "tool-find-files.h"
#include "tool-hint.h"
#include "tool-report.h"

#include <glib/gi18n.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

/* Small writes cost a system call each, and wake the reader. */
#define WRITE_LENGTH 65536

/* How long lines from a regular file may wait for more. */
#define MAX_DELAY (50 * G_TIME_SPAN_MILLISECOND)

typedef struct
{
  ToolQuery *query;
  ToolFiles *files;
  const ToolFormat *format;
  gboolean names_operands;

  /* The rest belongs to deliver(). */
  GString *unwritten;
  gboolean has_shown_group;
  gboolean found;
  ToolHint hint;

  /* Of the file being delivered. */
  guint64 count;
  gint64 write_time; /* When what is unwritten is due; 0 before its first pause. */
  gboolean is_regular;
  gboolean has_written;
  gboolean withheld; /* Lines were selected and, the file being binary, not printed. */
} Find;

/* Whether a NUL in the text keeps its lines from being printed. */
static gboolean
hides_binary (const ToolFormat *format)
{
  return tool_format_shows_text (format) && !format->binary_as_text;
}

static GString *
make_label (const Find *self, const char *path, gboolean is_named)
{
  ToolNames names = self->format->names;

  return tool_format_label (self->format, tool_files_get_name (self->files, path),
                            names == TOOL_NAMES_ALWAYS || (names == TOOL_NAMES_IF_MANY &&
                                                           (self->names_operands || !is_named)));
}

typedef struct
{
  SearchPart *part;
  ToolReport report;
} Reading;

static void
pass_on_count (Reading *self)
{
  self->part->count += self->report.count;
  self->report.count = 0;
}

static gboolean
take_batch (const SearchBatch *batch, gpointer user_data)
{
  Reading *self = user_data;
  gboolean go_on;

  if (self->part->is_binary && hides_binary (self->report.format))
    tool_report_mute (&self->report);
  go_on = tool_report_feed (&self->report, batch);
  pass_on_count (self);
  return go_on;
}

static gboolean
read_part (SearchPart *part, gpointer user_data, GError **error)
{
  Find *self = user_data;
  const ToolFormat *format = self->format;
  g_autoptr (GString) label = NULL;
  Reading reading = { part };
  gboolean ok;

  tool_query_explain (self->query, part->matcher);
  if ((tool_format_shows_text (format) || format->show == TOOL_SHOW_JSON) &&
      !tool_output_check_input (part->device, part->inode, error))
    return FALSE;
  if (format->show == TOOL_SHOW_MATCH_COUNT && format->max_lines == G_MAXUINT64)
    return search_part_count_matches (part, error);

  label = make_label (self, part->path, part->is_named);
  tool_report_init (&reading.report, format, label, part);
  ok = search_part_scan (part, take_batch, &reading, error);
  if (ok)
    tool_report_finish (&reading.report);
  pass_on_count (&reading);
  tool_report_clear (&reading.report);
  return ok;
}

static void
flush (Find *self)
{
  tool_write (self->unwritten->str, self->unwritten->len);
  self->unwritten->len = 0;
}

static void
write_lines (Find *self, const char *lines, gsize length)
{
  /* No part knows whether it has the first group of all, so each group comes with a separator. */
  if (self->format->context && !self->has_shown_group)
    {
      gsize n_dropped = (const char *) memchr (lines, '\n', length) + 1 - lines;

      lines += n_dropped;
      length -= n_dropped;
      self->has_shown_group = TRUE;
    }
  self->has_written = TRUE;
  if (length < WRITE_LENGTH)
    tool_append (self->unwritten, lines, length);
  else
    {
      flush (self);
      tool_write (lines, length);
    }
}

static void
finish_file (Find *self, const SearchOutcome *outcome)
{
  const ToolFormat *format = self->format;
  const char *name = tool_files_get_name (self->files, outcome->path);
  gboolean is_shown = format->show != TOOL_SHOW_NOTHING &&
                      (self->count > 0) != (format->show == TOOL_SHOW_NAME_IF_NONE);

  /* The encoding of a binary file in which nothing was found is of no interest. */
  if (outcome->guess != NULL && (!outcome->is_binary || self->count > 0))
    {
      flush (self);
      tool_files_note_guess (self->files, outcome->path, outcome->guess, is_shown);
    }
  if (self->withheld)
    {
      g_autofree char *line = g_strdup_printf (_ ("Binary file %s matches"), name);

      tool_append_text (self->unwritten, line, strlen (line));
      tool_append_literal (self->unwritten, "\n");
    }

  if (outcome->error != NULL)
    {
      flush (self);
      tool_files_complain (self->files, outcome->path, outcome->error);
    }
  else if (tool_format_has_summary (format, self->count))
    {
      g_autoptr (GString) label = make_label (self, outcome->path, outcome->is_named);

      tool_format_summary (format, self->unwritten, label, self->count);
    }

  if (!self->found)
    tool_hint_add_file (&self->hint, outcome->path, outcome->done);
  self->count = 0;
  self->write_time = 0;
  self->has_written = self->withheld = FALSE;
}

/* Asked in the middle of a file. More may be long in coming from a pipe, but from a regular file a
 * write for each piece would have the reader take turns with the search. */
static gboolean
is_due (Find *self, const char *path)
{
  gint64 now = g_get_monotonic_time ();
  struct stat status;

  if (self->write_time == 0)
    self->is_regular =
        (g_str_equal (path, "-") ? fstat (STDIN_FILENO, &status) : stat (path, &status)) == 0 &&
        S_ISREG (status.st_mode);
  if (self->is_regular && now < self->write_time)
    return FALSE;
  self->write_time = now + MAX_DELAY;
  return TRUE;
}

static gboolean
deliver (const SearchOutcome *outcome, gpointer user_data)
{
  Find *self = user_data;

  self->count += outcome->count;
  self->found |= outcome->count > 0;
  if (outcome->is_binary && hides_binary (self->format))
    self->withheld |= outcome->count > 0 || (self->count > 0 && !self->has_written);
  else if (outcome->output->len > 0)
    write_lines (self, outcome->output->str, outcome->output->len);

  if (outcome->is_last)
    finish_file (self, outcome);
  if (self->unwritten->len > 0 &&
      (self->unwritten->len >= WRITE_LENGTH || self->files->line_buffered ||
       tool_output_is_terminal () || (!outcome->is_last && is_due (self, outcome->path))))
    flush (self);
  return !(self->found && self->format->show == TOOL_SHOW_NOTHING);
}

static SearchScanFlags
list_unneeded (const ToolFormat *format)
{
  if (tool_format_shows_text (format) || format->show == TOOL_SHOW_JSON)
    return SEARCH_SCAN_NONE;
  if (format->show == TOOL_SHOW_LINE_COUNT || format->invert || format->max_lines != G_MAXUINT64)
    return SEARCH_SCAN_NO_TEXT;
  return SEARCH_SCAN_NO_LINES;
}

static void
on_bus_error (int number, siginfo_t *info, void *context)
{
  if (info->si_code > 0)
    search_part_leave_fault ((guintptr) info->si_addr);
  signal (number, SIG_DFL);
  raise (number);
}

static gboolean
scan (Find *self, SearchFolder *folder, GError **error)
{
  const ToolFormat *format = self->format;
  SearchScanFlags flags = (format->max_lines == G_MAXUINT64 ? SEARCH_SCAN_PIECES : 0) |
                          (format->numbers ? SEARCH_SCAN_LINE_NUMBERS : 0) |
                          (hides_binary (format) ? SEARCH_SCAN_FIND_BINARY : 0) |
                          (format->invert ? 0 : SEARCH_SCAN_FROM_FIRST_MATCH) |
                          list_unneeded (format) | SEARCH_SCAN_MAP;
  /* One line more than the context shows whether a group goes on from the part before. */
  guint margin = format->context ? MIN (MAX (format->before, format->after), G_MAXINT) + 1 : 0;

  sigaction (SIGBUS, &(struct sigaction){ .sa_sigaction = on_bus_error, .sa_flags = SA_SIGINFO },
             NULL);
  if (!search_folder_scan (folder, self->query->query, flags, margin, read_part, self, deliver,
                           self, NULL, error))
    return FALSE;
  if (self->query->explain)
    g_object_unref (tool_query_prepare (self->query, NULL, NULL));
  return TRUE;
}

int
tool_find_files (ToolQuery *query, ToolFiles *files, const ToolFormat *format, char **operands)
{
  g_autoptr (SearchFolder) folder = tool_files_choose (files, operands);
  g_autoptr (GString) unwritten = g_string_new (NULL);
  g_autoptr (GError) error = NULL;
  Find self = { query, files, format, g_strv_length (operands) > 1, unwritten };
  gboolean is_quiet = format->show == TOOL_SHOW_NOTHING;
  gboolean ok = scan (&self, folder, &error);

  flush (&self);
  tool_files_finish (files);
  if (ok && !files->failed && !self.found && !format->invert && !is_quiet)
    tool_hint_give (&self.hint, query->query, files->encoding);
  tool_hint_clear (&self.hint);

  if (!ok)
    return tool_fail (error);
  if (files->failed && !(self.found && is_quiet))
    return TOOL_EXIT_ERROR;
  return self.found ? TOOL_EXIT_OK : TOOL_EXIT_NOT_FOUND;
}
