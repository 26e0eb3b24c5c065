#pragma once

#include <adwaita.h>
#include <libsearch-gtk/libsearch-gtk.h>

G_BEGIN_DECLS

#define EDITOR_TYPE_FOLDER_PANEL (editor_folder_panel_get_type ())

/*
 * Find and Replace in Files. It searches only while it is visible.
 *
 * Emits "open" (GFile, SearchRange, is_final) for a match that is looked at or, as final, gone to;
 * "query-changed"; and "done" when it hides itself.
 */
G_DECLARE_FINAL_TYPE (EditorFolderPanel, editor_folder_panel, EDITOR, FOLDER_PANEL, GtkBox)

/* Shows it and takes the focus. It starts in the project of @near, which may be NULL, as may @text. */
void editor_folder_panel_present (EditorFolderPanel *self,
                                  GFile *near,
                                  const char *text,
                                  gboolean with_replace);
void editor_folder_panel_set_folder (EditorFolderPanel *self, GFile *folder);

/* Takes all the open EditorDocuments. Call it again when any of them changes its state. */
void editor_folder_panel_set_documents (EditorFolderPanel *self, GPtrArray *documents);

/* NULL if it is not searching. */
SearchQuery *editor_folder_panel_create_query (EditorFolderPanel *self);

void editor_folder_panel_step (EditorFolderPanel *self, int direction);
void editor_folder_panel_refresh (EditorFolderPanel *self);
SearchFolderContext *editor_folder_panel_get_context (EditorFolderPanel *self);

G_END_DECLS
