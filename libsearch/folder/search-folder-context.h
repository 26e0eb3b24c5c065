#pragma once

#include <libsearch/folder/search-folder-row.h>
#include <libsearch/folder/search-folder.h>
#include <libsearch/match/search-replacer.h>
#include <libsearch/text/search-document.h>

G_BEGIN_DECLS

#define SEARCH_TYPE_FOLDER_CONTEXT (search_folder_context_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchFolderContext, search_folder_context, SEARCH, FOLDER_CONTEXT, GObject)

SEARCH_API SearchFolderContext *search_folder_context_new (SearchRegistry *registry);

SEARCH_API void search_folder_context_set_folder (SearchFolderContext *self, SearchFolder *folder);
SEARCH_API void search_folder_context_set_query (SearchFolderContext *self,
                                                 const SearchQuery *query);
SEARCH_API void search_folder_context_set_document (SearchFolderContext *self,
                                                    const char *path,
                                                    SearchDocument *document);
SEARCH_API void search_folder_context_set_replacement (SearchFolderContext *self,
                                                       const char *replacement,
                                                       SearchReplaceFlags flags);
SEARCH_API void search_folder_context_refresh (SearchFolderContext *self);

SEARCH_API gboolean search_folder_context_get_busy (SearchFolderContext *self);
SEARCH_API double search_folder_context_get_progress (SearchFolderContext *self);
SEARCH_API const GError *search_folder_context_get_error (SearchFolderContext *self);
SEARCH_API guint64 search_folder_context_get_n_searched (SearchFolderContext *self);
SEARCH_API guint64 search_folder_context_get_n_files (SearchFolderContext *self);
SEARCH_API guint64 search_folder_context_get_n_unreadable (SearchFolderContext *self);
SEARCH_API guint64 search_folder_context_get_n_matches (SearchFolderContext *self);
SEARCH_API guint64 search_folder_context_get_n_included (SearchFolderContext *self);
SEARCH_API gsize search_folder_context_get_signature_size (SearchFolderContext *self);

SEARCH_API gboolean search_folder_context_wait (SearchFolderContext *self, GError **error);

G_END_DECLS
