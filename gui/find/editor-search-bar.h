#pragma once

#include <adwaita.h>

#include "find/editor-search.h"

G_BEGIN_DECLS

#define EDITOR_TYPE_SEARCH_BAR (editor_search_bar_get_type ())

/* The find and replace bar. Emits "closed" when the focus should go back to the text. */
G_DECLARE_FINAL_TYPE (EditorSearchBar, editor_search_bar, EDITOR, SEARCH_BAR, AdwBin)

void editor_search_bar_set_search (EditorSearchBar *self, EditorSearch *search);
GActionGroup *editor_search_bar_get_actions (EditorSearchBar *self);

const char *editor_search_bar_get_text (EditorSearchBar *self);
void editor_search_bar_find (EditorSearchBar *self, const char *text);
gboolean editor_search_bar_resume (EditorSearchBar *self);

G_END_DECLS
