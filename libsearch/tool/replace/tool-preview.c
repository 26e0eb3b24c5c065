#include "config.h"

#include "libsearch/tool/common/tool-line-ends.h"
#include "libsearch/tool/common/tool-output.h"
#include "tool-hunks.h"
#include "tool-preview.h"

static void
append_lines (
    GString *out, const GString *label, guint64 number, char sign, const guint8 *at, gsize length)
{
  gboolean color = tool_output_wants_color ();

  for (const guint8 *end = at + length, *next; at < end; at = next, number++)
    {
      next = tool_pass_break (tool_find_break (at, end), end);
      g_string_append_len (out, label->str, (gssize) label->len);
      g_string_append_printf (out, "%" G_GUINT64_FORMAT ":", number);
      if (color)
        g_string_append (out, sign == '-' ? "\033[31m" : "\033[32m");
      g_string_append_c (out, sign);
      tool_append_text (out, at, tool_chomp (at, next - at));
      g_string_append (out, color ? "\033[m\n" : "\n");
    }
}

void
tool_preview (GString *out, const char *name, char separator, GBytes *text, SearchEdits *edits)
{
  g_auto (ToolHunks) hunks = tool_hunks_begin (text, edits, FALSE);
  g_autoptr (GString) label = g_string_new (NULL);
  guint64 number = 1;

  tool_append_text (label, name, strlen (name));
  g_string_append_c (label, separator);
  for (gsize counted = 0; tool_hunks_next (&hunks); counted = hunks.start)
    {
      number += search_count_line_ends (hunks.bytes + counted, hunks.start - counted);
      append_lines (out, label, number, '-', hunks.bytes + hunks.start, hunks.end - hunks.start);
      append_lines (out, label, number, '+', (const guint8 *) hunks.new_lines->str,
                    hunks.new_lines->len);
    }
}
