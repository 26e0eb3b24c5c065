#include "config.h"

#include "tool-line-ends.h"
#include "tool-output.h"
#include "tool-preview.h"

/* Whole lines, and the edits in them. */
typedef struct
{
  gsize start;
  gsize end;
  gsize first_edit;
  gsize end_edit;
} Hunk;

static const guint8 *
find_next_line (const guint8 *at, const guint8 *end)
{
  return tool_pass_break (tool_find_break (at, end), end);
}

/* The hunk that begins with an edit, at or after `floor`. An edit that takes a line end away joins
 * the next line to it, so that line belongs to it too. */
static Hunk
find_hunk (const guint8 *bytes, gsize length, gsize floor, SearchEdits *edits, gsize index)
{
  Hunk hunk = { .first_edit = index, .end_edit = index };
  SearchRange range;

  search_edits_get_range (edits, index, &range);
  if (range.start > floor && range.start < length &&
      memcmp (bytes + range.start - 1, "\r\n", 2) == 0)
    range.start--;
  hunk.start = tool_find_break_before (bytes + floor, bytes + range.start) - bytes;
  do
    {
      if (range.end >= hunk.end)
        hunk.end = find_next_line (bytes + range.end, bytes + length) - bytes;
      if (++hunk.end_edit == search_edits_get_n_edits (edits))
        break;
      search_edits_get_range (edits, hunk.end_edit, &range);
    }
  while (range.start < hunk.end || hunk.end == length);
  return hunk;
}

static void
build_new_lines (GString *lines, const guint8 *bytes, SearchEdits *edits, const Hunk *hunk)
{
  gsize done = hunk->start;

  lines->len = 0;
  for (gsize i = hunk->first_edit; i < hunk->end_edit; i++)
    {
      SearchRange range;
      gsize length;
      const guint8 *new_text = search_edits_get_new_text (edits, i, &length);

      search_edits_get_range (edits, i, &range);
      tool_append (lines, bytes + done, range.start - done);
      if (length > 0)
        tool_append (lines, new_text, length);
      done = range.end;
    }
  tool_append (lines, bytes + done, hunk->end - done);
}

static void
append_lines (
    GString *out, const char *name, guint64 number, char sign, const guint8 *at, gsize length)
{
  gboolean color = tool_output_wants_color ();

  for (const guint8 *end = at + length, *next; at < end; at = next, number++)
    {
      next = find_next_line (at, end);
      tool_append_text (out, name, strlen (name));
      g_string_append_printf (out, ":%" G_GUINT64_FORMAT ":", number);
      if (color)
        g_string_append (out, sign == '-' ? "\033[31m" : "\033[32m");
      g_string_append_c (out, sign);
      tool_append_text (out, at, tool_chomp (at, next - at));
      g_string_append (out, color ? "\033[m\n" : "\n");
    }
}

void
tool_preview (GString *out, const char *name, SearchText *text, SearchEdits *edits)
{
  g_autoptr (GBytes) whole = search_text_get_bytes (text, NULL);
  g_autoptr (GString) lines = g_string_new (NULL);
  gsize length = g_bytes_get_size (whole);
  const guint8 *bytes = length > 0 ? g_bytes_get_data (whole, NULL) : (const guint8 *) "";
  guint64 number = 1;

  for (Hunk hunk = { 0 }; hunk.end_edit < search_edits_get_n_edits (edits);)
    {
      gsize counted = hunk.start;

      hunk = find_hunk (bytes, length, hunk.end, edits, hunk.end_edit);
      number += search_count_line_ends (bytes + counted, hunk.start - counted);
      build_new_lines (lines, bytes, edits, &hunk);
      if (lines->len == hunk.end - hunk.start &&
          memcmp (lines->str, bytes + hunk.start, lines->len) == 0)
        continue;
      append_lines (out, name, number, '-', bytes + hunk.start, hunk.end - hunk.start);
      append_lines (out, name, number, '+', (const guint8 *) lines->str, lines->len);
    }
}
