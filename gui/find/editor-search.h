#pragma once

#include "document/editor-buffer.h"

G_BEGIN_DECLS

#define EDITOR_TYPE_SEARCH (editor_search_get_type ())

/*
 * One buffer's search: its query and scope, and the moves and replacements that the user asks for.
 * The current match is the selection, whenever that is a match.
 *
 * Emits "reset" when earlier answers no longer hold, "changed" when there may be new ones, and
 * "moved" when it has moved the cursor to somewhere that should be shown.
 */
G_DECLARE_FINAL_TYPE (EditorSearch, editor_search, EDITOR, SEARCH, GObject)

EditorSearch *editor_search_new (EditorBuffer *buffer);

EditorBuffer *editor_search_get_buffer (EditorSearch *self);
SearchContext *editor_search_get_context (EditorSearch *self);
gboolean editor_search_is_open (EditorSearch *self);
gboolean editor_search_is_showing (EditorSearch *self);
gboolean editor_search_is_waiting (EditorSearch *self);
gboolean editor_search_made_selection (EditorSearch *self);
gboolean editor_search_has_chosen_text (EditorSearch *self);
const char *editor_search_get_message (EditorSearch *self, gboolean *is_error);
SearchAnswer editor_search_get_current (EditorSearch *self, SearchMatch *match);

void editor_search_set_query (EditorSearch *self, const SearchQuery *query);
void editor_search_set_in_selection (EditorSearch *self, gboolean in_selection);
void editor_search_set_top_of_screen (EditorSearch *self, guint64 offset);
void editor_search_close (EditorSearch *self);

/* These wait, in order, for the answers that they need. Any act of the user's calls them off. */
void editor_search_go_to_first (EditorSearch *self);
void editor_search_go_to_next (EditorSearch *self);
void editor_search_go_to_previous (EditorSearch *self);
void editor_search_go_to_nth (EditorSearch *self, guint64 index);
void editor_search_replace (EditorSearch *self, const char *replacement, SearchReplaceFlags flags);
void
editor_search_replace_all (EditorSearch *self, const char *replacement, SearchReplaceFlags flags);

G_END_DECLS
