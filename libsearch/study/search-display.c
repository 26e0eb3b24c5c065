#include "search-display-private.h"

#include "libsearch/text/search-utf8-private.h"

#define MAX_STRING_CHARS 100
#define GRID_GAP 2

gboolean
search_display_is_visible (gunichar character)
{
  GUnicodeType type = g_unichar_type (character);

  return g_unichar_isprint (character) && type != G_UNICODE_LINE_SEPARATOR &&
         type != G_UNICODE_PARAGRAPH_SEPARATOR;
}

char *
search_display_text (const void *bytes, gsize length, gsize max_chars)
{
  GString *out = g_string_new (NULL);
  const guint8 *at = bytes;
  const guint8 *end = at + length;

  for (; at < end && max_chars > 0; max_chars--)
    {
      gunichar character;

      at += search_utf8_decode (at, end, &character);
      if (search_display_is_visible (character))
        g_string_append_unichar (out, character);
      else if (character == '\n' || character == '\r' || character == '\t')
        g_string_append (out, character == '\n' ? "\\n" : character == '\r' ? "\\r" : "\\t");
      else if (character < 0x80 || search_utf8_is_stray (character))
        g_string_append_printf (out, "\\x%02x", character & 0xFF);
      else
        g_string_append_printf (out, "\\u{%x}", character);
    }
  if (at < end)
    g_string_append (out, "…");
  return g_string_free (out, FALSE);
}

char *
search_display_string (const char *string)
{
  return search_display_text (string, strlen (string), MAX_STRING_CHARS);
}

gsize
search_display_width (const char *text)
{
  gsize width = 0;

  for (; *text != '\0'; text = g_utf8_next_char (text))
    if (!g_unichar_iszerowidth (g_utf8_get_char (text)))
      width += g_unichar_iswide (g_utf8_get_char (text)) ? 2 : 1;
  return width;
}

void
search_display_pad (GString *out, gsize n_spaces)
{
  g_string_append_printf (out, "%*s", (int) n_spaces, "");
}

void
search_display_end_line (GString *out)
{
  while (out->len > 0 && out->str[out->len - 1] == ' ')
    g_string_truncate (out, out->len - 1);
  g_string_append_c (out, '\n');
}

/* Three digits, in the largest of four units that keeps the figure from 1 up. */
static char *
scale (double value, double step, const char *const units[4])
{
  guint unit = 0;

  for (; value >= step - 0.5 && unit < 3; unit++)
    value /= step;
  return g_strdup_printf ("%.*f %s",
                          unit == 0 || value >= 99.95 ? 0
                          : value >= 9.995            ? 1
                                                      : 2,
                          value, units[unit]);
}

char *
search_display_time (double nanoseconds)
{
  return scale (nanoseconds, 1000, (const char *const[]){ "ns", "µs", "ms", "s" });
}

char *
search_display_size (guint64 bytes)
{
  return scale ((double) bytes, 1024, (const char *const[]){ "B", "KiB", "MiB", "GiB" });
}

char *
search_display_count (guint64 count)
{
  GString *out = g_string_new (NULL);

  g_string_printf (out, "%" G_GUINT64_FORMAT, count);
  for (gssize at = (gssize) out->len - 3; at > 0; at -= 3)
    g_string_insert_c (out, at, ',');
  return g_string_free (out, FALSE);
}

char *
search_display_rate (double rate)
{
  return g_strdup_printf (rate > 0 && rate < 1 ? "%.2f" : "%.1f", rate);
}

typedef struct
{
  GPtrArray *cells;
  gsize width;
  gboolean flush_left;
} Column;

struct SearchGrid
{
  GArray *columns;
  guint n_rows;
};

SearchGrid *
search_grid_new (void)
{
  SearchGrid *self = g_new0 (SearchGrid, 1);

  self->columns = g_array_new (FALSE, FALSE, sizeof (Column));
  return self;
}

static Column *
get_column (SearchGrid *self, guint index)
{
  while (self->columns->len <= index)
    {
      Column column = { g_ptr_array_new_with_free_func (g_free), 0, self->columns->len == 0 };

      g_array_append_val (self->columns, column);
    }
  return &g_array_index (self->columns, Column, index);
}

void
search_grid_free (SearchGrid *self)
{
  for (guint c = 0; c < self->columns->len; c++)
    g_ptr_array_unref (get_column (self, c)->cells);
  g_array_unref (self->columns);
  g_free (self);
}

void
search_grid_take (SearchGrid *self, guint row, guint column, char *text)
{
  Column *target = get_column (self, column);

  if (row >= target->cells->len)
    g_ptr_array_set_size (target->cells, (int) row + 1);
  g_free (target->cells->pdata[row]);
  target->cells->pdata[row] = text;
  target->width = MAX (target->width, search_display_width (text));
  self->n_rows = MAX (self->n_rows, row + 1);
}

void
search_grid_set (SearchGrid *self, guint row, guint column, const char *text)
{
  search_grid_take (self, row, column, g_strdup (text));
}

void
search_grid_flush_left (SearchGrid *self, guint column)
{
  get_column (self, column)->flush_left = TRUE;
}

static void
print_cell (const Column *column, guint row, GString *out)
{
  const char *text =
      row < column->cells->len && column->cells->pdata[row] ? column->cells->pdata[row] : "";
  gsize slack = column->width - search_display_width (text);

  search_display_pad (out, column->flush_left ? 0 : slack);
  g_string_append (out, text);
  search_display_pad (out, (column->flush_left ? slack : 0) + GRID_GAP);
}

void
search_grid_print (SearchGrid *self, gsize max_width, GString *out)
{
  for (guint first = 1, end; first < self->columns->len; first = end)
    {
      gsize width = get_column (self, 0)->width;

      for (end = first; end < self->columns->len; end++)
        if ((width += GRID_GAP + get_column (self, end)->width) > max_width && end > first)
          break;
      if (first > 1)
        g_string_append_c (out, '\n');
      for (guint row = 0; row < self->n_rows; row++)
        {
          print_cell (get_column (self, 0), row, out);
          for (guint c = first; c < end; c++)
            print_cell (get_column (self, c), row, out);
          search_display_end_line (out);
        }
    }
}
