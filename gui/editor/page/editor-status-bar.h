#pragma once

#include <adwaita.h>

#include "document/editor-document.h"

G_BEGIN_DECLS

#define EDITOR_TYPE_STATUS_BAR (editor_status_bar_get_type ())

/* Shows the file's format and the cursor's place. Emits "done" after asking for a line. */
G_DECLARE_FINAL_TYPE (EditorStatusBar, editor_status_bar, EDITOR, STATUS_BAR, AdwBin)

void editor_status_bar_set_document (EditorStatusBar *self, EditorDocument *document);
void editor_status_bar_ask_for_line (EditorStatusBar *self);
void editor_status_bar_ask_for_encoding (EditorStatusBar *self);

G_END_DECLS
