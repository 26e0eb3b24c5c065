#include "config.h"

#include "libsearch/tool/common/tool-line-ends.h"
#include "libsearch/tool/common/tool-output.h"
#include "tool-hunks.h"

ToolHunks
tool_hunks_begin (GBytes *text, SearchEdits *edits, gboolean only_lf)
{
  gsize length;
  const guint8 *bytes = g_bytes_get_data (text, &length);

  return (ToolHunks){ length > 0 ? bytes : (const guint8 *) "", length, edits, only_lf,
                      .new_lines = g_string_new (NULL) };
}

static gsize
find_line_start (const ToolHunks *self, gsize floor, gsize offset)
{
  const guint8 *found;

  if (self->only_lf)
    {
      found = memrchr (self->bytes + floor, '\n', offset - floor);
      return found != NULL ? (gsize) (found + 1 - self->bytes) : floor;
    }
  if (offset > floor && offset < self->length && memcmp (self->bytes + offset - 1, "\r\n", 2) == 0)
    offset--;
  return tool_find_break_before (self->bytes + floor, self->bytes + offset) - self->bytes;
}

static gsize
find_next_line (const ToolHunks *self, gsize offset)
{
  const guint8 *end = self->bytes + self->length;
  const guint8 *found;

  if (!self->only_lf)
    return tool_pass_break (tool_find_break (self->bytes + offset, end), end) - self->bytes;
  found = memchr (self->bytes + offset, '\n', self->length - offset);
  return found != NULL ? (gsize) (found + 1 - self->bytes) : self->length;
}

/* An edit that takes a line end away joins the next line to it, so that line belongs to it too. */
static void
gather (ToolHunks *self)
{
  gsize n_edits = search_edits_get_n_edits (self->edits);
  SearchRange range;
  gsize done;

  search_edits_get_range (self->edits, self->n_edits_done, &range);
  done = self->start = find_line_start (self, self->end, range.start);
  self->new_lines->len = 0;
  do
    {
      gsize length;
      const guint8 *new_text = search_edits_get_new_text (self->edits, self->n_edits_done, &length);

      tool_append (self->new_lines, self->bytes + done, range.start - done);
      if (length > 0)
        tool_append (self->new_lines, new_text, length);
      done = range.end;
      if (range.end >= self->end)
        self->end = find_next_line (self, range.end);
      if (++self->n_edits_done == n_edits)
        break;
      search_edits_get_range (self->edits, self->n_edits_done, &range);
    }
  while (range.start < self->end || self->end == self->length);
  tool_append (self->new_lines, self->bytes + done, self->end - done);
}

gboolean
tool_hunks_next (ToolHunks *self)
{
  while (self->n_edits_done < search_edits_get_n_edits (self->edits))
    {
      gather (self);
      if (self->new_lines->len != self->end - self->start ||
          memcmp (self->new_lines->str, self->bytes + self->start, self->new_lines->len) != 0)
        return TRUE;
    }
  return FALSE;
}

void
tool_hunks_clear (ToolHunks *self)
{
  g_string_free (self->new_lines, TRUE);
}
