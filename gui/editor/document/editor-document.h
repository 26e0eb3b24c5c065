#pragma once

#include "document/editor-buffer.h"
#include "document/editor-names.h"
#include "drafts/editor-draft.h"

G_BEGIN_DECLS

#define EDITOR_MAX_FILE_MIB 256

#define EDITOR_TYPE_DOCUMENT (editor_document_get_type ())

/*
 * A buffer and the file behind it. The mirror holds the text that is searched and saved.
 *
 * Emits "changed" when anything that a getter gives has changed, and
 * "changed-on-disk" when another program has written the file.
 */
G_DECLARE_FINAL_TYPE (EditorDocument, editor_document, EDITOR, DOCUMENT, GObject)

EditorDocument *editor_document_new (void);

EditorBuffer *editor_document_get_buffer (EditorDocument *self);
SearchGtkMirror *editor_document_get_mirror (EditorDocument *self);
SearchFile *editor_document_get_file (EditorDocument *self);
GFile *editor_document_get_location (EditorDocument *self);
gboolean editor_document_is_modified (EditorDocument *self);
gboolean editor_document_is_removed (EditorDocument *self);
gboolean editor_document_is_loading (EditorDocument *self);
gboolean editor_document_is_saving (EditorDocument *self);
gboolean editor_document_is_idle (EditorDocument *self);
gboolean editor_document_is_guessed (EditorDocument *self);
const char *editor_document_get_chosen_encoding (EditorDocument *self);
double editor_document_get_progress (EditorDocument *self);
void editor_document_check_disk (EditorDocument *self);

const char *editor_document_name_line_end (EditorDocument *self);
gboolean editor_document_convert_line_ends (EditorDocument *self,
                                            const char *name,
                                            SearchGtkFinder *finder,
                                            GError **error);

void editor_document_load_async (EditorDocument *self,
                                 GFile *location,
                                 const char *encoding,
                                 GAsyncReadyCallback callback,
                                 gpointer user_data);
void editor_document_restore_async (EditorDocument *self,
                                    const EditorDraft *draft,
                                    GAsyncReadyCallback callback,
                                    gpointer user_data);
void editor_document_cancel_load (EditorDocument *self);
void editor_document_save_async (EditorDocument *self,
                                 GFile *destination,
                                 const char *encoding,
                                 SearchSaveFlags flags,
                                 GAsyncReadyCallback callback,
                                 gpointer user_data);
gboolean editor_document_finish (GAsyncResult *result, GError **error);

G_END_DECLS
