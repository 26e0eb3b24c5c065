/* Lets open documents stand in for their files, and makes a replacement's edits in their buffers. */
#pragma once

#include "document/editor-document.h"

G_BEGIN_DECLS

typedef struct EditorStandIns EditorStandIns;

EditorStandIns *editor_stand_ins_new (SearchFolderContext *context);
void editor_stand_ins_free (EditorStandIns *self);

/* Each new stand-in makes the context look at the disk again, so a document that is as its file is
 * stands in only if `all` is set. */
void editor_stand_ins_update (EditorStandIns *self, GPtrArray *documents, gboolean all);

/* A handler for SearchFolderChange::edit. The edits are one step of undo. */
gboolean editor_stand_ins_edit (EditorStandIns *self, SearchDocument *document, SearchEdits *edits);

G_END_DECLS
