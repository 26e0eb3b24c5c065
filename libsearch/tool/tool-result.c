#include "config.h"

#include "tool-output.h"
#include "tool-result.h"

#include <glib/gi18n.h>

/* Small writes cost a system call each, and wake the reader. */
#define WRITE_LENGTH 65536

/* A NUL anywhere makes a file binary, so its lines are held back while it is read. Not for ever:
 * someone is waiting for them, and they take memory. */
#define MAX_HELD_TEXT (32 << 20)
#define MAX_HELD_OUTPUT (8 << 20)

void
tool_search_flush (ToolSearch *self)
{
  tool_write (self->unwritten->str, self->unwritten->len);
  self->unwritten->len = 0;
}

static void
write_output (ToolResult *self, gboolean at_once)
{
  ToolSearch *search = self->search;

  if (self->out->len > 0 && !self->has_written && !self->withheld && search->format.context)
    {
      if (search->has_shown_lines)
        tool_format_group_separator (&search->format, search->unwritten);
      search->has_shown_lines = TRUE;
    }
  self->has_written |= self->out->len > 0;

  if (self->out->len >= WRITE_LENGTH)
    {
      tool_search_flush (search);
      tool_write (self->out->str, self->out->len);
    }
  else
    tool_append (search->unwritten, self->out->str, self->out->len);
  self->out->len = 0;
  if (at_once || search->unwritten->len >= WRITE_LENGTH || tool_output_is_terminal ())
    tool_search_flush (search);
}

gboolean
tool_result_add (ToolResult *self, guint64 count, guint64 offset)
{
  ToolShow show = self->search->format.show;
  gboolean hides_binary = tool_search_hides_binary (self->search);

  self->count += count;
  if (self->binary && hides_binary)
    {
      self->withheld |= count > 0 || (self->count > 0 && !self->has_written);
      self->out->len = 0;
      return !self->withheld;
    }

  if (!self->in_turn)
    self->postponed |= self->out->len > TOOL_MAX_WAITING_OUTPUT;
  else if (!hides_binary || !self->source.is_plain || self->has_written || offset > MAX_HELD_TEXT ||
           self->out->len > MAX_HELD_OUTPUT)
    write_output (self, !self->source.is_plain);

  return !self->postponed &&
         (self->count == 0 || (show != TOOL_SHOW_NAME && show != TOOL_SHOW_NOTHING));
}

void
tool_result_finish (ToolResult *self, gboolean failed)
{
  /* The encoding of a binary file in which nothing was found is of no interest. */
  if (self->guess != NULL && (!self->binary || self->count > 0))
    {
      tool_search_flush (self->search);
      tool_note_guess (self->source.name, self->guess);
    }

  if (self->withheld)
    {
      g_autofree char *line = g_strdup_printf (_ ("Binary file %s matches"), self->source.name);

      tool_append_text (self->out, line, strlen (line));
      tool_append_literal (self->out, "\n");
    }
  if (!failed)
    tool_format_summary (&self->search->format, self->out, self->label, self->count);
  write_output (self, FALSE);
}
