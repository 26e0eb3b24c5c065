#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

#define EDITOR_TYPE_BLANKS (editor_blanks_get_type ())

/* A list model that is only a length. */
G_DECLARE_FINAL_TYPE (EditorBlanks, editor_blanks, EDITOR, BLANKS, GObject)

void editor_blanks_set_length (EditorBlanks *self, guint length);

G_END_DECLS
