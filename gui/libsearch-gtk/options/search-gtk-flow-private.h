/*
 * Lays children out as words in a paragraph, so that all stay in sight at any width. A child with
 * `halign` at the end goes last, at the end of the first row that has room for its least width.
 */
#pragma once

#include <gtk/gtk.h>

GtkLayoutManager *search_gtk_flow_new (void);
