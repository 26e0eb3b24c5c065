/* What matches, worked out slowly and plainly with GLib's own normalisation and case folding. */
#pragma once

#include <libsearch/libsearch.h>

/* Returns a GArray of SearchMatch. Literal patterns only. */
GArray *reference_find_all (const SearchQuery *query, GBytes *text, const SearchRange *range);
