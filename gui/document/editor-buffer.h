#pragma once

#include <gtksourceview/gtksource.h>

#include "document/editor-display-text.h"

G_BEGIN_DECLS

#define EDITOR_TYPE_BUFFER (editor_buffer_get_type ())

/*
 * A text buffer that keeps a SearchDocument in step with itself. The document is what is searched
 * and saved; all offsets here are bytes of it. Emits "refused" for an insertion with too long a line.
 */
G_DECLARE_FINAL_TYPE (EditorBuffer, editor_buffer, EDITOR, BUFFER, GtkSourceBuffer)

EditorBuffer *editor_buffer_new (void);

SearchDocument *editor_buffer_get_document (EditorBuffer *self);
SearchText *editor_buffer_snapshot (EditorBuffer *self);
gboolean editor_buffer_has_stand_ins (EditorBuffer *self);
gboolean editor_buffer_has_added_breaks (EditorBuffer *self);
gboolean editor_buffer_is_editable (EditorBuffer *self);

void editor_buffer_paste (EditorBuffer *self, const char *text, gboolean verbatim);
void editor_buffer_set_line_end (EditorBuffer *self, const char *line_end);
const char *editor_buffer_get_line_end (EditorBuffer *self);

guint64 editor_buffer_get_offset (EditorBuffer *self, const GtkTextIter *iter);
guint64 editor_buffer_get_mark_offset (EditorBuffer *self, GtkTextMark *mark);
void editor_buffer_get_iter (EditorBuffer *self, guint64 offset, GtkTextIter *iter);
gboolean editor_buffer_is_selection_mark (EditorBuffer *self, GtkTextMark *mark);
SearchRange editor_buffer_get_selection (EditorBuffer *self);
void editor_buffer_select (EditorBuffer *self, guint64 start, guint64 end);
char *editor_buffer_copy_range (EditorBuffer *self, const SearchRange *range);
void editor_buffer_splice (EditorBuffer *self, const SearchRange *range, GBytes *text);

void editor_buffer_begin_fill (EditorBuffer *self);
gsize editor_buffer_fill_some (EditorBuffer *self, const EditorDisplayText *display, gsize from);
void editor_buffer_end_fill (EditorBuffer *self, const EditorDisplayText *display);

G_END_DECLS
