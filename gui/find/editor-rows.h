#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

#define EDITOR_TYPE_ROWS (editor_rows_get_type ())

/* A list model that is only a length: a row looks up what it shows from its position. */
G_DECLARE_FINAL_TYPE (EditorRows, editor_rows, EDITOR, ROWS, GObject)

void editor_rows_set_length (EditorRows *self, guint length);

G_END_DECLS
