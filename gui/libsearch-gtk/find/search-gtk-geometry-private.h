/* Which text a view has on screen, and where. Rectangles are in the buffer's coordinates. */
#pragma once

#include <gtk/gtk.h>

typedef struct
{
  GtkTextIter start;
  GtkTextIter end;
} SearchGtkSpan;

typedef enum
{
  SEARCH_GTK_LINE_BIDI = 1 << 0,
  SEARCH_GTK_LINE_PARTLY_HIDDEN = 1 << 1,
} SearchGtkLineKind;

gboolean search_gtk_line_has_hidden_text (const GtkTextIter *iter);
GArray *search_gtk_find_visible_spans (GtkTextView *view);
gboolean search_gtk_span_may_run_backwards (const SearchGtkSpan *span);
void search_gtk_cover (GtkTextView *view,
                       const SearchGtkSpan *span,
                       SearchGtkLineKind kind,
                       GArray *boxes);
void search_gtk_show_selection (GtkTextView *view);
