#pragma once

#include "folder/editor-folder-line.h"

G_BEGIN_DECLS

#define EDITOR_TYPE_FOLDER_LIST (editor_folder_list_get_type ())

/*
 * The results of Find in Files. Emits "chosen" (row, is_final) for a match's row that has its hit:
 * when the selection comes to it, and as final when it is activated.
 */
G_DECLARE_FINAL_TYPE (EditorFolderList, editor_folder_list, EDITOR, FOLDER_LIST, GtkBox)

void editor_folder_list_set_context (EditorFolderList *self, SearchFolderContext *context);
void editor_folder_list_set_top (EditorFolderList *self, const char *top);
void editor_folder_list_set_preview (EditorFolderList *self, gboolean is_preview);

/* Selects the next match, or with -1 the one before, going round at the ends. */
void editor_folder_list_step (EditorFolderList *self, int direction);

/* Takes the focus, and selects the first match if none is. FALSE if there is no row. */
gboolean editor_folder_list_enter (EditorFolderList *self);

G_END_DECLS
