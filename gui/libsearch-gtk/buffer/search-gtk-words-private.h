/* Which other words than those typed a Replace All would change. */
#pragma once

#include <libsearch/libsearch.h>

char *search_gtk_list_other_words (const SearchQuery *typed, SearchText *text, SearchEdits *edits);
