#pragma once

#include <adwaita.h>

#include "find/editor-search.h"

G_BEGIN_DECLS

#define EDITOR_TYPE_RESULTS (editor_results_get_type ())

/* The list of Find All. It holds no matches: each row on screen asks the search for its own. */
G_DECLARE_FINAL_TYPE (EditorResults, editor_results, EDITOR, RESULTS, AdwBin)

void editor_results_set_search (EditorResults *self, EditorSearch *search);
void editor_results_open (EditorResults *self);

G_END_DECLS
