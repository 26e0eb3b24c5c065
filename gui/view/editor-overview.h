#pragma once

#include "find/editor-search.h"

G_BEGIN_DECLS

#define EDITOR_TYPE_OVERVIEW (editor_overview_get_type ())

/* The marks beside the scrollbar that show where the matches are. A click goes to the next one. */
G_DECLARE_FINAL_TYPE (EditorOverview, editor_overview, EDITOR, OVERVIEW, GtkWidget)

void editor_overview_set_search (EditorOverview *self, EditorSearch *search);

G_END_DECLS
