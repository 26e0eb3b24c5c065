#include "config.h"

#include "find/editor-excerpt.h"

#define CHARS_BEFORE 28
#define CHARS_IN_ALL 160

/* Appends the characters from @first up to @last, in a form that stays on one line. */
static void
append_chars (GString *out, SearchText *text, guint64 first, guint64 last)
{
  SearchRange range = { search_text_char_to_byte (text, first),
                        search_text_char_to_byte (text, last) };
  g_autoptr (GBytes) bytes = search_text_get_bytes (text, &range);
  g_autofree char *valid = NULL;

  if (range.start == range.end)
    return;

  valid = g_utf8_make_valid (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  for (const char *p = valid; *p != '\0'; p = g_utf8_next_char (p))
    {
      gunichar c = g_utf8_get_char (p);

      if (c == '\r' && p[1] == '\n')
        continue;
      if (c == '\n' || c == '\r' || c == 0x2028 || c == 0x2029)
        g_string_append (out, "↵");
      else if (g_unichar_iscntrl (c))
        g_string_append_c (out, ' ');
      else
        g_string_append_unichar (out, c);
    }
}

/* Returns the match with a little of its line, and in @marked where it lies in that, in bytes. */
char *
editor_excerpt_new (SearchText *text, const SearchMatch *match, SearchRange *marked)
{
  GString *out = g_string_new (NULL);
  guint64 start = search_text_byte_to_char (text, match->start);
  guint64 end = search_text_byte_to_char (text, match->end);
  guint64 line_start, line_end, first, last;
  SearchRange line;

  search_text_get_line_range (text, search_text_byte_to_line (text, match->start), &line);
  line_start = search_text_byte_to_char (text, line.start);
  line_end = MAX (end, search_text_byte_to_char (text, line.end));
  first = start - MIN (start - line_start, CHARS_BEFORE);
  last = MIN (line_end, first + CHARS_IN_ALL);

  if (first > line_start)
    g_string_append (out, "…");
  append_chars (out, text, first, start);
  marked->start = out->len;
  append_chars (out, text, start, MIN (end, last));
  marked->end = out->len;
  append_chars (out, text, MIN (end, last), last);
  if (last < line_end)
    g_string_append (out, "…");
  return g_string_free (out, FALSE);
}
