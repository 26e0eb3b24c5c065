#pragma once

#include <gtksourceview/gtksource.h>
#include <libsearch-gtk/libsearch-gtk.h>

G_BEGIN_DECLS

#define EDITOR_TYPE_BUFFER (editor_buffer_get_type ())

/*
 * A text buffer that gives what is typed or pasted the document's line end. Emits "refused", with the
 * reason, for an insertion that its mirror would not take.
 */
G_DECLARE_FINAL_TYPE (EditorBuffer, editor_buffer, EDITOR, BUFFER, GtkSourceBuffer)

EditorBuffer *editor_buffer_new (void);

void editor_buffer_paste (EditorBuffer *self, GBytes *text, gboolean verbatim);
void editor_buffer_set_line_end (EditorBuffer *self, const char *line_end);
const char *editor_buffer_get_line_end (EditorBuffer *self);
void editor_buffer_guess_language (EditorBuffer *self, const char *name);

G_END_DECLS
