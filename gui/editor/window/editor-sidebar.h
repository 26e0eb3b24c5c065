/* Joins Find in Files to a window: its actions, its place beside the tabs, and the pages. */
#pragma once

#include "folder/editor-folder-panel.h"
#include "window/editor-window.h"

G_BEGIN_DECLS

void editor_offer_sidebar (EditorWindow *window);

/* NULL until it is first shown. */
EditorFolderPanel *editor_get_sidebar (EditorWindow *window);

/* @text may be NULL. */
void editor_find_in_folder (EditorWindow *window, GFile *folder, const char *text);

G_END_DECLS
