#pragma once

#include <libsearch/folder/search-folder-context.h>

G_BEGIN_DECLS

#define SEARCH_TYPE_FOLDER_CHANGE (search_folder_change_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchFolderChange, search_folder_change, SEARCH, FOLDER_CHANGE, GObject)

SEARCH_API SearchFolderChange *search_folder_change_new (SearchFolderContext *context,
                                                         GError **error);

SEARCH_API gboolean search_folder_change_apply (SearchFolderChange *self,
                                                GCancellable *cancellable,
                                                GError **error);
SEARCH_API gboolean search_folder_change_undo (SearchFolderChange *self,
                                               GCancellable *cancellable,
                                               GError **error);
SEARCH_API void search_folder_change_apply_async (SearchFolderChange *self,
                                                  GCancellable *cancellable,
                                                  GAsyncReadyCallback callback,
                                                  gpointer user_data);
SEARCH_API gboolean search_folder_change_apply_finish (SearchFolderChange *self,
                                                       GAsyncResult *result,
                                                       GError **error);
SEARCH_API void search_folder_change_undo_async (SearchFolderChange *self,
                                                 GCancellable *cancellable,
                                                 GAsyncReadyCallback callback,
                                                 gpointer user_data);
SEARCH_API gboolean search_folder_change_undo_finish (SearchFolderChange *self,
                                                      GAsyncResult *result,
                                                      GError **error);
SEARCH_API double search_folder_change_get_progress (SearchFolderChange *self);

SEARCH_API guint search_folder_change_get_n_files (SearchFolderChange *self);
SEARCH_API const char *search_folder_change_get_path (SearchFolderChange *self, guint index);
SEARCH_API guint64 search_folder_change_get_n_replaced (SearchFolderChange *self, guint index);
SEARCH_API const GError *search_folder_change_get_error (SearchFolderChange *self, guint index);

G_END_DECLS
