/* Building the list of edits that replacing all matches gives. */
#pragma once

#include "libsearch/match/search-edits.h"
#include "libsearch/text/search-file.h"

SearchEdits *search_edits_new (SearchText *text);

/* The new text of every edit, joined. Append an edit's text to it, then call search_edits_add(). */
GString *search_edits_get_buffer (SearchEdits *self);
void search_edits_add (SearchEdits *self, guint64 start, guint64 end);

/* For edits to the text that `file` loaded: fails if they are right only if a close guess at its
 * encoding was. */
gboolean search_edits_check_guess (SearchEdits *self, SearchFile *file, GError **error);
