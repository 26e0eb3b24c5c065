#pragma once

#include "document/editor-buffer.h"

G_BEGIN_DECLS

#define EDITOR_TYPE_VIEW (editor_view_get_type ())

/* Shows an EditorBuffer, as the settings say. */
G_DECLARE_FINAL_TYPE (EditorView, editor_view, EDITOR, VIEW, GtkSourceView)

void editor_view_set_mirror (EditorView *self, SearchGtkMirror *mirror);
void editor_view_release_buffer (EditorView *self);
void editor_view_update (EditorView *self);

G_END_DECLS
