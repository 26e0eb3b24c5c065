#pragma once

#include <libsearch/folder/search-hit.h>

G_BEGIN_DECLS

#define SEARCH_TYPE_FOLDER_ROW (search_folder_row_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchFolderRow, search_folder_row, SEARCH, FOLDER_ROW, GObject)

SEARCH_API const char *search_folder_row_get_path (SearchFolderRow *self);
SEARCH_API gint64 search_folder_row_get_index (SearchFolderRow *self);
SEARCH_API guint64 search_folder_row_get_n_matches (SearchFolderRow *self);
SEARCH_API const GError *search_folder_row_get_error (SearchFolderRow *self);
SEARCH_API const SearchHit *search_folder_row_get_hit (SearchFolderRow *self);
SEARCH_API const char *search_folder_row_get_replacement (SearchFolderRow *self);

SEARCH_API guint64 search_folder_row_get_n_included (SearchFolderRow *self);
SEARCH_API void search_folder_row_set_included (SearchFolderRow *self, gboolean included);
SEARCH_API gboolean search_folder_row_get_expanded (SearchFolderRow *self);
SEARCH_API void search_folder_row_set_expanded (SearchFolderRow *self, gboolean expanded);

G_END_DECLS
