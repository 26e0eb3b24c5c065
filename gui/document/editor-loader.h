#pragma once

#include "document/editor-buffer.h"

G_BEGIN_DECLS

void editor_fill_buffer_async (EditorBuffer *buffer,
                               GBytes *bytes,
                               double *progress,
                               GCancellable *cancellable,
                               GAsyncReadyCallback callback,
                               gpointer user_data);
gboolean editor_fill_buffer_finish (GAsyncResult *result, GError **error);

G_END_DECLS
