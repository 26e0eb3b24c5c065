#pragma once

#include "page/editor-page.h"

G_BEGIN_DECLS

#define EDITOR_TYPE_WINDOW (editor_window_get_type ())

/* A window of tabs. It closes with its last one. Emits "pages-changed" when one comes, goes or
 * changes its state. */
G_DECLARE_FINAL_TYPE (EditorWindow, editor_window, EDITOR, WINDOW, AdwApplicationWindow)

EditorWindow *editor_window_new (GtkApplication *application);

EditorPage *editor_window_get_page (EditorWindow *self);
EditorPage *editor_window_add_page (EditorWindow *self);
EditorPage *editor_window_open (EditorWindow *self, GFile *location, const char *encoding);
EditorPage *editor_window_preview (EditorWindow *self, GFile *location);
GtkPaned *editor_window_get_paned (EditorWindow *self);

/* In all windows. */
GPtrArray *editor_list_pages (void);
void editor_show_page (EditorPage *page);

G_END_DECLS
