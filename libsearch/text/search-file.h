#pragma once

#include <gio/gio.h>
#include <libsearch/text/search-text.h>

G_BEGIN_DECLS

/**
 * SearchSaveFlags:
 * @SEARCH_SAVE_NONE: fail with `G_IO_ERROR_WRONG_ETAG` if the file changed since it was read
 * @SEARCH_SAVE_OVERWRITE: save even so
 *
 * How a file is saved.
 */
typedef enum /*< flags >*/
{
  SEARCH_SAVE_NONE = 0,
  SEARCH_SAVE_OVERWRITE = 1 << 0,
} SearchSaveFlags;

/**
 * SearchRewriteFunc:
 * @input: the file's text, as UTF-8
 * @output: takes the new text, as UTF-8
 * @user_data: (closure): what was passed with the function
 * @error: where to say why it failed
 *
 * Makes a file's new text from its old one. It closes neither stream.
 *
 * Returns: `FALSE`, with @error set, to leave the file as it was
 */
typedef gboolean (*SearchRewriteFunc) (GInputStream *input,
                                       GOutputStream *output,
                                       gpointer user_data,
                                       GError **error);

#define SEARCH_TYPE_FILE (search_file_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchFile, search_file, SEARCH, FILE, GObject)

SEARCH_API SearchFile *search_file_new (GFile *location);
SEARCH_API SearchFile *search_file_new_restored (
    GFile *location, const char *encoding, gboolean bom, const char *etag, GError **error);

SEARCH_API GFile *search_file_get_location (SearchFile *self);
SEARCH_API const char *search_file_get_etag (SearchFile *self);
SEARCH_API gboolean search_file_has_changed_on_disk (SearchFile *self);

SEARCH_API const char *search_file_get_encoding (SearchFile *self);
SEARCH_API gboolean search_file_has_bom (SearchFile *self);
SEARCH_API gboolean search_file_is_fallback (SearchFile *self);
SEARCH_API gboolean search_file_set_encoding (SearchFile *self,
                                              const char *encoding,
                                              gboolean bom,
                                              GError **error);
SEARCH_API char **search_file_list_likely_encodings (SearchFile *self);
SEARCH_API char *search_file_read_sample (SearchFile *self, const char *encoding);
SEARCH_API const char *search_file_get_line_end (SearchFile *self);
SEARCH_API gboolean search_file_has_mixed_line_ends (SearchFile *self);

SEARCH_API GBytes *search_file_load (SearchFile *self,
                                     const char *encoding,
                                     guint64 max_size,
                                     GCancellable *cancellable,
                                     GError **error);
SEARCH_API void search_file_load_async (SearchFile *self,
                                        const char *encoding,
                                        guint64 max_size,
                                        GCancellable *cancellable,
                                        GAsyncReadyCallback callback,
                                        gpointer user_data);
SEARCH_API GBytes *search_file_load_finish (SearchFile *self, GAsyncResult *result, GError **error);
SEARCH_API double search_file_get_progress (SearchFile *self);

SEARCH_API gboolean search_file_save (SearchFile *self,
                                      SearchText *text,
                                      GFile *destination,
                                      SearchSaveFlags flags,
                                      GCancellable *cancellable,
                                      GError **error);
SEARCH_API void search_file_save_async (SearchFile *self,
                                        SearchText *text,
                                        GFile *destination,
                                        SearchSaveFlags flags,
                                        GCancellable *cancellable,
                                        GAsyncReadyCallback callback,
                                        gpointer user_data);
SEARCH_API gboolean search_file_save_finish (SearchFile *self,
                                             GAsyncResult *result,
                                             GError **error);

SEARCH_API gboolean search_file_rewrite (SearchFile *self,
                                         const char *encoding,
                                         SearchRewriteFunc func,
                                         gpointer user_data,
                                         GCancellable *cancellable,
                                         GError **error);

G_END_DECLS
