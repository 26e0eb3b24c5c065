#pragma once

#include "document/editor-document.h"
#include "drafts/editor-draft-slot.h"

G_BEGIN_DECLS

#define EDITOR_TYPE_AUTOSAVE (editor_autosave_get_type ())

/* Keeps a draft of a document while it has unsaved changes. Emits "failed" when it first cannot. */
G_DECLARE_FINAL_TYPE (EditorAutosave, editor_autosave, EDITOR, AUTOSAVE, GObject)

EditorAutosave *editor_autosave_new (EditorDocument *document);

const GError *editor_autosave_get_error (EditorAutosave *self);
void editor_autosave_adopt (EditorAutosave *self, EditorDraftSlot *slot);
void editor_autosave_stop (EditorAutosave *self);

G_END_DECLS
