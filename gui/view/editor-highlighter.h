#pragma once

#include "find/editor-search.h"

G_BEGIN_DECLS

#define EDITOR_TYPE_HIGHLIGHTER (editor_highlighter_get_type ())

/* Tags the matches that are on screen, and no others. */
G_DECLARE_FINAL_TYPE (EditorHighlighter, editor_highlighter, EDITOR, HIGHLIGHTER, GObject)

EditorHighlighter *editor_highlighter_new (GtkTextView *view, EditorSearch *search);

G_END_DECLS
