#pragma once

#include <adwaita.h>

#include "find/editor-search.h"

G_BEGIN_DECLS

#define EDITOR_TYPE_SEARCH_STATUS (editor_search_status_get_type ())

/* The line under the search entry: "n of N", then what just happened or else the options in force. */
G_DECLARE_FINAL_TYPE (EditorSearchStatus, editor_search_status, EDITOR, SEARCH_STATUS, AdwBin)

void editor_search_status_update (EditorSearchStatus *self, EditorSearch *search);

G_END_DECLS
