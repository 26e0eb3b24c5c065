#pragma once

#include "libsearch/folder/search-folder-row.h"
#include "search-listing-private.h"
#include "search-page-private.h"

/* Gives the row that exists already, or else makes one, without its hit. */
SearchFolderRow *search_folder_row_obtain (SearchListed *file, gint64 index, gboolean *is_new);

SearchListed *search_folder_row_get_file (SearchFolderRow *self);

/* Forgets what it shows, and takes its hit from its file's first page if that has it. */
void search_folder_row_reset (SearchFolderRow *self);

/* Takes what it shows from a page, if that is its own. */
gboolean search_folder_row_fill (SearchFolderRow *self, const SearchPage *page);

void search_folder_row_announce (SearchFolderRow *self);
