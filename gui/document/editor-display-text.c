#include "config.h"

#include "document/editor-display-text.h"

/* A long line is shown in pieces of this many characters, ending at a space where there is one. */
#define SHORTEST_PIECE 64
#define LONGEST_PIECE 80

#define NUL_STAND_IN 0x2400
#define STRAY_STAND_IN 0xFFFD

typedef struct
{
  EditorDisplayText *display;
  GString *out;
  guint n_chars;
} Converter;

static const char *
find_line_end (const char *p, const char *end)
{
  while (p < end && *p != '\n' && *p != '\r')
    p++;
  return p;
}

static gunichar
next_char (const char **p, const char *end)
{
  gunichar c = **p == '\0' ? NUL_STAND_IN : g_utf8_get_char_validated (*p, end - *p);

  if (!g_unichar_validate (c))
    {
      (*p)++;
      return STRAY_STAND_IN;
    }
  *p = g_utf8_next_char (*p);
  return c;
}

static gboolean
is_longer (const char *p, const char *end, gsize max_chars)
{
  if ((gsize) (end - p) <= max_chars)
    return FALSE;
  for (; p < end && max_chars > 0; max_chars--)
    next_char (&p, end);
  return p < end;
}

gboolean
editor_has_line_over (const char *bytes, gsize length, gsize max_chars)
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
  if (length >= 2 * LONGEST_PIECE)
    return TRUE;
  return length >= (before == ' ' ? SHORTEST_PIECE : LONGEST_PIECE) && !g_unichar_ismark (after);
}

static void
convert_line (Converter *converter, const char *p, const char *end)
{
  gboolean fold = is_longer (p, end, EDITOR_MAX_LINE_CHARS);
  guint piece_start = converter->n_chars;

  for (gunichar before = 0; p < end; converter->n_chars++)
    {
      gunichar c = next_char (&p, end);

      if (fold && ends_piece (converter->n_chars - piece_start, before, c))
        {
          piece_start = converter->n_chars;
          g_array_append_val (converter->display->breaks, piece_start);
          g_string_append_c (converter->out, '\n');
        }
      g_string_append_unichar (converter->out, c);
      before = c;
    }
}

static GBytes *
convert (EditorDisplayText *self, const char *p, const char *end)
{
  Converter converter = { self, g_string_sized_new (end - p) };

  while (p < end)
    {
      const char *line_end = find_line_end (p, end);

      convert_line (&converter, p, line_end);
      for (p = line_end; p < end && (*p == '\n' || *p == '\r'); p++, converter.n_chars++)
        g_string_append_c (converter.out, *p);
    }
  return g_string_free_to_bytes (converter.out);
}

/* Reads all of @bytes, so it is meant for a thread. */
EditorDisplayText *
editor_display_text_new (GBytes *bytes)
{
  EditorDisplayText *self = g_new0 (EditorDisplayText, 1);
  gsize length;
  const char *data = g_bytes_get_data (bytes, &length);

  self->text = search_text_new (bytes);
  self->breaks = g_array_new (FALSE, FALSE, sizeof (guint));
  self->has_stand_ins = length > 0 && !g_utf8_validate_len (data, length, NULL);

  if (self->has_stand_ins || editor_has_line_over (data, length, EDITOR_MAX_LINE_CHARS))
    self->shown = convert (self, data, data + length);
  else
    self->shown = g_bytes_ref (bytes);

  /* Builds the text's table of positions here, rather than on the main thread. */
  search_text_get_n_lines (self->text);
  return self;
}

void
editor_display_text_free (EditorDisplayText *self)
{
  g_object_unref (self->text);
  g_bytes_unref (self->shown);
  g_array_unref (self->breaks);
  g_free (self);
}
