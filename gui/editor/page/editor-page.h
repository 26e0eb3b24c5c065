#pragma once

#include <adwaita.h>

#include "document/editor-document.h"
#include "drafts/editor-draft-slot.h"

G_BEGIN_DECLS

#define EDITOR_TYPE_PAGE (editor_page_get_type ())

/*
 * One tab: a document, with its view, find bar and status bar. Emits "changed" when its title may
 * have, "file-used" after a load or a save, and "close" when a close that had to wait may go ahead.
 */
G_DECLARE_FINAL_TYPE (EditorPage, editor_page, EDITOR, PAGE, AdwBin)

EditorPage *editor_page_new (void);

EditorDocument *editor_page_get_document (EditorPage *self);
SearchGtkBar *editor_page_get_bar (EditorPage *self);
GActionGroup *editor_page_get_actions (EditorPage *self);
void editor_page_focus_text (EditorPage *self);
void editor_page_shut (EditorPage *self);

void editor_page_load (EditorPage *self, GFile *location, const char *encoding);
void editor_page_select (EditorPage *self, const SearchRange *range);
gboolean editor_page_can_take (EditorPage *self, GFile *location);
void editor_page_recover (EditorPage *self, EditorDraftSlot *slot);

gboolean editor_page_confirm_close (EditorPage *self);

G_END_DECLS
