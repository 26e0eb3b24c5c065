/* Small files laid end to end, so that one scan shows which of them have no match. Setting up the
 * search of a small file costs more than going through its bytes. Each thread has its own sheaf. */
#pragma once

#include "libsearch/match/search-matcher.h"

typedef struct _SearchSheaf SearchSheaf;

SearchSheaf *search_sheaf_new (GCancellable *cancellable);
void search_sheaf_free (SearchSheaf *self);

/* Where to read the next file, up to a byte more than SEARCH_MAX_WHOLE_LENGTH. NULL while so many files
 * have matches that a sheaf does not pay. After search_sheaf_rules_out(), it starts a new sheaf. */
guint8 *search_sheaf_get_room (SearchSheaf *self);

/* Takes what was read there, whose text starts after its byte order mark. Returns its number. */
guint search_sheaf_add (SearchSheaf *self, gsize text_start, gsize length);
gboolean search_sheaf_is_full (const SearchSheaf *self);

/* Whether that file is certain to have no match. The matcher must keep to lines. */
gboolean search_sheaf_rules_out (SearchSheaf *self, SearchMatcher *matcher, guint number);
