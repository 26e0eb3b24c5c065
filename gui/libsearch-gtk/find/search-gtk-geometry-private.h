/* Which text a view has on screen, and where. Rectangles are in the buffer's coordinates. */
#pragma once

#include <gtk/gtk.h>

typedef struct
{
  GtkTextIter start;
  GtkTextIter end;
} SearchGtkSpan;

GArray *search_gtk_find_visible_spans (GtkTextView *view);
gboolean search_gtk_span_may_run_backwards (const SearchGtkSpan *span);
void
search_gtk_cover (GtkTextView *view, const SearchGtkSpan *span, gboolean is_bidi, GArray *boxes);
void search_gtk_show_selection (GtkTextView *view);
