/*
 * Draws the matches on screen, in a layer over a text view. They are asked for afresh at each
 * drawing, so none can be left over. Tags could: GTK keeps a line's old colors after one is removed.
 *
 * Emits "waiting" again and again while it holds a frame back for answers, and "laid-out" in
 * each frame in which the view is showing.
 */
#pragma once

#include "libsearch-gtk/buffer/search-gtk-mirror.h"

G_DECLARE_FINAL_TYPE (
    SearchGtkHighlighter, search_gtk_highlighter, SEARCH_GTK, HIGHLIGHTER, GtkWidget)

SearchGtkHighlighter *search_gtk_highlighter_attach (GtkTextView *view);
void search_gtk_highlighter_detach (SearchGtkHighlighter *self);
void search_gtk_highlighter_show (SearchGtkHighlighter *self,
                                  SearchGtkMirror *mirror,
                                  SearchContext *context,
                                  gboolean is_about_to_move);
