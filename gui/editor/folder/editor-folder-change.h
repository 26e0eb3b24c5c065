#pragma once

#include <libsearch-gtk/libsearch-gtk.h>

G_BEGIN_DECLS

#define EDITOR_TYPE_FOLDER_CHANGE (editor_folder_change_get_type ())

/*
 * One Replace in Files: its progress, then what came of it and a button to undo it. Emits "changed"
 * when it starts or stops working.
 */
G_DECLARE_FINAL_TYPE (EditorFolderChange, editor_folder_change, EDITOR, FOLDER_CHANGE, GtkBox)

/* Starts to apply the change. Files are named from @top on. */
EditorFolderChange *
editor_folder_change_new (SearchFolderChange *change, const char *title, const char *top);

void editor_folder_change_count_document (EditorFolderChange *self);
gboolean editor_folder_change_is_working (EditorFolderChange *self);
gboolean editor_folder_change_can_undo (EditorFolderChange *self);

G_END_DECLS
