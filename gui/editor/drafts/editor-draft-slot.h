#pragma once

#include "drafts/editor-draft.h"

G_BEGIN_DECLS

#define EDITOR_TYPE_DRAFT_SLOT (editor_draft_slot_get_type ())

/* The place on disk of one document's draft. It is locked for as long as the object lives. */
G_DECLARE_FINAL_TYPE (EditorDraftSlot, editor_draft_slot, EDITOR, DRAFT_SLOT, GObject)

EditorDraftSlot *editor_draft_slot_new (void);
GPtrArray *editor_draft_slot_claim_abandoned (void);

const char *editor_draft_slot_get_path (EditorDraftSlot *self);
EditorDraft *editor_draft_slot_read (EditorDraftSlot *self, GError **error);
gboolean editor_draft_slot_write (EditorDraftSlot *self, const EditorDraft *draft, GError **error);
void editor_draft_slot_discard (EditorDraftSlot *self);

G_END_DECLS
