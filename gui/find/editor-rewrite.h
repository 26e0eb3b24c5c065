#pragma once

#include "document/editor-buffer.h"

G_BEGIN_DECLS

/* Replace All, worked out on a thread as a few large splices that a buffer can take quickly. */
typedef struct _EditorRewrite EditorRewrite;

void editor_rewrite_prepare_async (EditorBuffer *buffer,
                                   SearchReplacer *replacer,
                                   const SearchRange *scope,
                                   guint64 top_of_screen,
                                   GCancellable *cancellable,
                                   GAsyncReadyCallback callback,
                                   gpointer user_data);
EditorRewrite *editor_rewrite_prepare_finish (GAsyncResult *result, GError **error);

guint64 editor_rewrite_apply (EditorRewrite *self, EditorBuffer *buffer);

gboolean editor_check_new_text (GBytes *text, GError **error);

G_END_DECLS
