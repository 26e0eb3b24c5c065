#pragma once

#include <adwaita.h>
#include <libsearch/libsearch.h>

G_BEGIN_DECLS

#define EDITOR_TYPE_COMPARE_WINDOW (editor_compare_window_get_type ())

/* Runs every strategy that can do a query on one text, in the background, and shows how each did. */
G_DECLARE_FINAL_TYPE (EditorCompareWindow, editor_compare_window, EDITOR, COMPARE_WINDOW, AdwWindow)

GtkWindow *editor_compare_window_new (GtkWindow *parent,
                                      SearchText *text,
                                      const SearchQuery *query,
                                      const char *subtitle);

G_END_DECLS
