#pragma once

#include <adwaita.h>

#include "drafts/editor-draft-slot.h"

G_BEGIN_DECLS

#define EDITOR_TYPE_WINDOW (editor_window_get_type ())

/* The window of one document. */
G_DECLARE_FINAL_TYPE (EditorWindow, editor_window, EDITOR, WINDOW, AdwApplicationWindow)

EditorWindow *editor_window_new (GtkApplication *application);

void editor_window_load (EditorWindow *self, GFile *location);
void editor_window_find (EditorWindow *self, const char *text);
gboolean editor_window_can_take_draft (EditorWindow *self, GFile *location);
void editor_window_recover (EditorWindow *self, EditorDraftSlot *slot);

G_END_DECLS
