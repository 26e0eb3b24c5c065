#include "config.h"

#include "search-gtk-geometry-private.h"

/* Lines that GTK has yet to measure have no height, so any number may seem to be on screen. */
#define MIN_LINE_PIXELS 4

/* A shorter line is not worth narrowing to its part on screen. */
#define LONG_LINE_CHARS 500

/* Takes in the characters that the edge of the screen cuts. */
#define EDGE_PIXELS 40

static void
clip_line (GtkTextView *view, const GdkRectangle *area, SearchGtkSpan *line)
{
  int top, height;

  gtk_text_view_get_line_yrange (view, &line->start, &top, &height);
  if (gtk_text_view_get_wrap_mode (view) != GTK_WRAP_NONE)
    {
      if (top < area->y - EDGE_PIXELS)
        gtk_text_view_get_iter_at_location (view, &line->start, 0, area->y - EDGE_PIXELS);
      if (top + height > area->y + area->height + EDGE_PIXELS)
        gtk_text_view_get_iter_at_location (view, &line->end, 0,
                                            area->y + area->height + EDGE_PIXELS);
    }
  else if (!search_gtk_span_may_run_backwards (line))
    {
      gtk_text_view_get_iter_at_location (view, &line->start, area->x - EDGE_PIXELS, top);
      gtk_text_view_get_iter_at_location (view, &line->end, area->x + area->width + EDGE_PIXELS,
                                          top);
      gtk_text_iter_forward_char (&line->end);
    }
  gtk_text_iter_order (&line->start, &line->end);
}

/* Returns a SearchGtkSpan for each line on screen, with its line end; there is at least one. */
GArray *
search_gtk_find_visible_spans (GtkTextView *view)
{
  GArray *spans = g_array_new (FALSE, FALSE, sizeof (SearchGtkSpan));
  GdkRectangle area;
  int y;

  gtk_text_view_get_visible_rect (view, &area);
  y = area.y;
  do
    {
      SearchGtkSpan line;
      int top, height;

      /* Going by height passes over the lines that are hidden. */
      gtk_text_view_get_line_at_y (view, &line.start, y, NULL);
      gtk_text_view_get_line_yrange (view, &line.start, &top, &height);
      if (top + height <= y && spans->len > 0)
        break;
      y = top + height;

      line.end = line.start;
      gtk_text_iter_forward_line (&line.end);
      if (gtk_text_iter_get_chars_in_line (&line.start) >= LONG_LINE_CHARS)
        clip_line (view, &area, &line);
      g_array_append_val (spans, line);
    }
  while (y < area.y + area.height && (int) spans->len < area.height / MIN_LINE_PIXELS);
  return spans;
}

/* The blocks of the scripts that are written from the right, and the marks that force it. */
static gboolean
runs_backwards (gunichar c, gpointer user_data)
{
  return (c >= 0x590 && c <= 0x8FF) || c == 0x200F || c == 0x202B || c == 0x202E || c == 0x2067 ||
         (c >= 0xFB1D && c <= 0xFEFC) || (c >= 0x10800 && c <= 0x10FFF) ||
         (c >= 0x1E800 && c <= 0x1EFFF);
}

gboolean
search_gtk_span_may_run_backwards (const SearchGtkSpan *span)
{
  GtkTextIter iter = span->start;

  return gtk_text_iter_get_bytes_in_line (&iter) != gtk_text_iter_get_chars_in_line (&iter) &&
         (runs_backwards (gtk_text_iter_get_char (&iter), NULL) ||
          gtk_text_iter_forward_find_char (&iter, runs_backwards, NULL, &span->end));
}

static GdkRectangle
locate (GtkTextView *view, const GtkTextIter *iter)
{
  GdkRectangle box;

  gtk_text_view_get_iter_location (view, iter, &box);
  return (GdkRectangle){ MIN (box.x, box.x + box.width), box.y, ABS (box.width), box.height };
}

gboolean
search_gtk_line_has_hidden_text (const GtkTextIter *iter)
{
  GtkTextIter end = *iter;

  if (!gtk_text_iter_ends_line (&end))
    gtk_text_iter_forward_to_line_end (&end);
  return gtk_text_iter_get_visible_line_index (&end) != gtk_text_iter_get_line_index (&end);
}

/* GTK 4.8 misplaces a character that follows hidden text, but not the cursors on either side of it. */
static GdkRectangle
locate_by_cursors (GtkTextView *view, const GtkTextIter *iter)
{
  GtkTextIter next = *iter;
  GdkRectangle box, after;

  gtk_text_iter_forward_char (&next);
  gtk_text_view_get_cursor_locations (view, iter, &box, NULL);
  gtk_text_view_get_cursor_locations (view, &next, &after, NULL);
  if (after.y == box.y)
    gdk_rectangle_union (&box, &after, &box);
  return box;
}

static gboolean
share_row (const GdkRectangle *a, const GdkRectangle *b)
{
  return a->y + a->height / 2 < b->y + b->height && b->y + b->height / 2 < a->y + a->height;
}

static void
add_box (GArray *boxes, const GdkRectangle *box)
{
  GdkRectangle *last = boxes->len > 0 ? &g_array_index (boxes, GdkRectangle, boxes->len - 1) : NULL;

  if (last != NULL && share_row (last, box) && box->x <= last->x + last->width + 1 &&
      last->x <= box->x + box->width + 1)
    gdk_rectangle_union (last, box, last);
  else
    g_array_append_vals (boxes, box, 1);
}

/*
 * Appends the GdkRectangles that @span takes up; for an empty one, a box of no width. Text in one
 * direction fills the row between its ends. Text in two is taken a character at a time.
 */
void
search_gtk_cover (GtkTextView *view,
                  const SearchGtkSpan *span,
                  SearchGtkLineKind kind,
                  GArray *boxes)
{
  int length = gtk_text_iter_get_offset (&span->end) - gtk_text_iter_get_offset (&span->start);
  GdkRectangle (*place) (GtkTextView *, const GtkTextIter *) =
      kind & SEARCH_GTK_LINE_PARTLY_HIDDEN ? locate_by_cursors : locate;
  GdkRectangle first, last;
  GtkTextIter iter = span->end;

  if (length == 0)
    {
      gtk_text_view_get_cursor_locations (view, &span->start, &first, NULL);
      add_box (boxes, &first);
      return;
    }

  gtk_text_iter_backward_char (&iter);
  first = place (view, &span->start);
  last = length > 1 ? place (view, &iter) : first;
  if (length == 1 || (!(kind & SEARCH_GTK_LINE_BIDI) && share_row (&first, &last)))
    {
      gdk_rectangle_union (&first, &last, &first);
      add_box (boxes, &first);
      return;
    }

  iter = span->start;
  gtk_text_iter_forward_chars (&iter, length / 2);
  search_gtk_cover (view, &(SearchGtkSpan){ span->start, iter }, kind, boxes);
  search_gtk_cover (view, &(SearchGtkSpan){ iter, span->end }, kind, boxes);
}

/* Brings the cursor to the middle of the screen, unless the selection is well in sight. */
void
search_gtk_show_selection (GtkTextView *view)
{
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (view);
  GdkRectangle screen, first, last;
  GtkTextIter start, end;

  gtk_text_buffer_get_selection_bounds (buffer, &start, &end);
  gtk_text_view_get_visible_rect (view, &screen);
  gtk_text_view_get_iter_location (view, &start, &first);
  gtk_text_view_get_iter_location (view, &end, &last);

  if (first.y <= screen.y || last.y + 2 * last.height > screen.y + screen.height ||
      first.x < screen.x || MAX (first.x, last.x) > screen.x + screen.width)
    gtk_text_view_scroll_to_mark (view, gtk_text_buffer_get_insert (buffer), 0, TRUE, 0.5, 0.5);
  else /* This overrides any scroll that is still pending. */
    gtk_text_view_scroll_mark_onscreen (view, gtk_text_buffer_get_insert (buffer));

  /* Or GTK would scroll only as it draws, too late for the scrollbar. */
  gtk_widget_queue_resize (GTK_WIDGET (view));
}
