#include "config.h"

#include "search-gtk-excerpt-private.h"

#include "libsearch-gtk/find/search-gtk-palette-private.h"

#define OLD_COLOR ((GdkRGBA){ 0.9, 0.2, 0.2, SEARCH_GTK_TINT })
#define NEW_COLOR ((GdkRGBA){ 0.1, 0.85, 0.3, SEARCH_GTK_TINT })

/* Returns at most @max_chars of the bytes, in a form that stays on one line. */
static char *
flatten (GBytes *bytes, guint max_chars)
{
  gsize length = MIN (g_bytes_get_size (bytes), 4 * (gsize) max_chars);
  g_autofree char *valid =
      g_utf8_make_valid (length > 0 ? g_bytes_get_data (bytes, NULL) : "", length);
  GString *out = g_string_new (NULL);

  for (const char *p = valid; *p != '\0' && max_chars-- > 0; p = g_utf8_next_char (p))
    {
      gunichar c = g_utf8_get_char (p);

      if (c == '\r' && p[1] == '\n')
        continue;
      if (c == '\n' || c == '\r' || c == 0x85 || c == 0x2028 || c == 0x2029)
        g_string_append (out, "↵");
      else
        g_string_append_unichar (out, g_unichar_iscntrl (c) ? ' ' : c);
    }
  return g_string_free (out, FALSE);
}

static char *
copy_chars (SearchText *text, guint64 first, guint64 last, guint max_chars)
{
  SearchRange range = { search_text_char_to_byte (text, first),
                        search_text_char_to_byte (text, MIN (last, first + max_chars)) };
  g_autoptr (GBytes) bytes = search_text_get_bytes (text, &range);

  return flatten (bytes, max_chars);
}

static guint
count_columns (const char *text)
{
  guint n_columns = 0;

  for (; *text != '\0'; text = g_utf8_next_char (text))
    if (!g_unichar_iszerowidth (g_utf8_get_char (text)))
      n_columns += 1 + g_unichar_iswide (g_utf8_get_char (text));
  return n_columns;
}

/* The line's start is cut only if the match would not show otherwise, and its indentation first. */
static void
append_lead (GString *out, const char *lead, gboolean is_whole, guint room, guint room_if_cut)
{
  const char *unindented = lead + strspn (lead, " ");

  if (is_whole && count_columns (unindented) <= room)
    {
      g_string_append (out, count_columns (lead) <= room ? lead : unindented);
      return;
    }
  lead = g_utf8_offset_to_pointer (lead, MAX (g_utf8_strlen (lead, -1) - (glong) room_if_cut, 0));
  while (count_columns (lead) > room_if_cut)
    lead = g_utf8_next_char (lead);
  g_string_append_printf (out, "…%s", lead);
}

static void
append_marked (GString *out, const char *text, GdkRGBA color, PangoAttrList *attributes)
{
  guint start = out->len;

  g_string_append (out, text);
  search_gtk_add_background (attributes, color, start, out->len);
}

/* Adds the colors to @attributes. With a @replacement, that follows the match, which is struck out. */
char *
search_gtk_excerpt_new (SearchText *text,
                        const SearchMatch *match,
                        GBytes *replacement,
                        guint n_columns,
                        PangoAttrList *attributes)
{
  GString *out = g_string_new (NULL);
  guint64 start = search_text_byte_to_char (text, match->start);
  guint64 end = search_text_byte_to_char (text, match->end);
  g_autofree char *matched = copy_chars (text, start, end, n_columns);
  g_autofree char *new_text =
      replacement != NULL ? flatten (replacement, n_columns) : g_strdup ("");
  guint room = n_columns - MIN (count_columns (matched) + count_columns (new_text) + 2, n_columns);
  g_autofree char *lead = NULL;
  g_autofree char *rest = NULL;
  guint64 line_start, first;
  SearchRange line;

  search_text_get_line_range (text, search_text_byte_to_line (text, match->start), &line);
  line_start = search_text_byte_to_char (text, line.start);
  first = start - MIN (start - line_start, 2 * (guint64) n_columns);
  lead = copy_chars (text, first, start, 2 * n_columns);
  append_lead (out, lead, first == line_start, MAX (room, n_columns / 4),
               MAX (room / 2, n_columns / 8));

  if (replacement == NULL)
    append_marked (out, start < end ? matched : "│", search_gtk_get_term_color (match->pattern),
                   attributes);
  else
    {
      PangoAttribute *line_through = pango_attr_strikethrough_new (TRUE);

      line_through->start_index = out->len;
      append_marked (out, matched, OLD_COLOR, attributes);
      line_through->end_index = out->len;
      pango_attr_list_insert (attributes, line_through);
      append_marked (out, new_text, NEW_COLOR, attributes);
    }

  rest =
      copy_chars (text, end, MAX (end, search_text_byte_to_char (text, line.end)), n_columns + 1);
  return g_string_free (g_string_append (out, rest), FALSE);
}
