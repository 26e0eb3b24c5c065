#include "config.h"

#include "search-gtk-disguise-private.h"

/* A long line is shown in pieces of this many characters, ending at a space where there is one. */
#define SHORTEST_PIECE 64
#define USUAL_PIECE 80

#define NUL_STAND_IN 0x2400
#define BYTE_STAND_INS 0xEF00
#define ADDED_BREAK 0x2029

static gboolean
is_byte_stand_in (gunichar c)
{
  return c >= BYTE_STAND_INS + 0x80 && c <= BYTE_STAND_INS + 0xFF;
}

static const char *
find_line_end (const char *p, const char *end)
{
  while (p < end && *p != '\n' && *p != '\r')
    p++;
  return p;
}

/* Returns what to show for the next character or stray byte, and moves past that. */
static gunichar
disguise_next (const char **p, const char *end)
{
  guint8 first = **p;
  gunichar c = first < 0x80 ? first : g_utf8_get_char_validated (*p, end - *p);

  if (!g_unichar_validate (c) || is_byte_stand_in (c) || c == NUL_STAND_IN || c == ADDED_BREAK)
    {
      (*p)++;
      return BYTE_STAND_INS + first;
    }
  *p = g_utf8_next_char (*p);
  return c != 0 ? c : NUL_STAND_IN;
}

static gboolean
is_longer (const char *p, const char *end, gsize max_chars)
{
  if ((gsize) (end - p) <= max_chars)
    return FALSE;
  for (; p < end && max_chars > 0; max_chars--)
    disguise_next (&p, end);
  return p < end;
}

gboolean
search_gtk_has_line_over (const char *bytes, gsize length, gsize max_chars)
{
  for (gsize start = 0; start + max_chars < length;)
    {
      const char *line_end = find_line_end (bytes + start, bytes + length);

      if (is_longer (bytes + start, line_end, max_chars))
        return TRUE;
      start = line_end - bytes + 1;
    }
  return FALSE;
}

static gboolean
ends_piece (guint length, gunichar before, gunichar after)
{
  if (length >= SEARCH_GTK_MAX_PIECE)
    return TRUE;
  return length >= (before == ' ' ? SHORTEST_PIECE : USUAL_PIECE) && !g_unichar_ismark (after);
}

static void
disguise_line (GString *shown, const char *p, const char *end, gboolean is_broken)
{
  gunichar before = 0;

  for (guint length = 0; p < end; length++)
    {
      gunichar c = disguise_next (&p, end);

      if (is_broken && ends_piece (length, before, c))
        {
          g_string_append (shown, SEARCH_GTK_ADDED_BREAK);
          length = 0;
        }
      if (c < 0x80)
        g_string_append_c (shown, c);
      else
        g_string_append_unichar (shown, c);
      before = c;
    }
}

/* Breaks the lines that have more than @max_line characters. */
GString *
search_gtk_disguise (const char *bytes, gsize length, gsize max_line)
{
  GString *shown = g_string_sized_new (length);

  for (gsize at = 0; at < length;)
    {
      const char *line_end = find_line_end (bytes + at, bytes + length);

      disguise_line (shown, bytes + at, line_end, is_longer (bytes + at, line_end, max_line));
      for (at = line_end - bytes; at < length && (bytes[at] == '\n' || bytes[at] == '\r'); at++)
        g_string_append_c (shown, bytes[at]);
    }
  return shown;
}

/* Appends what @shown stands for to @bytes, which may be NULL, and its ruler to @ruler. */
void
search_gtk_undisguise (const char *shown, gsize length, GString *bytes, GString *ruler)
{
  for (gsize at = 0; at < length;)
    {
      guint8 first = shown[at];
      gunichar c = first == 0xE2 || first == 0xEE ? g_utf8_get_char (shown + at) : 0;
      gboolean is_stand_in = c == NUL_STAND_IN || is_byte_stand_in (c);

      if (c == ADDED_BREAK)
        g_string_append_c (ruler, '\n');
      else
        {
          g_string_append_c (ruler, is_stand_in || first < ' ' ? ' ' : first);
          if (bytes != NULL)
            g_string_append_c (bytes, is_stand_in ? c & 0xFF : first);
        }
      at += is_stand_in || c == ADDED_BREAK ? 3 : 1;
    }
}
