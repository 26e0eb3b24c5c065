#pragma once

#include <libsearch/folder/search-hit.h>
#include <libsearch/folder/search-part.h>

G_BEGIN_DECLS

/**
 * SearchFolderFlags:
 * @SEARCH_FOLDER_NONE: every regular file, as `grep -r` takes
 * @SEARCH_FOLDER_IGNORE_FILES: leave out what git would, what `.ignore` files list, and the
 *   folders of version control
 * @SEARCH_FOLDER_SKIP_VERSION_CONTROL: leave out `.git`, `.hg`, `.svn`, `.bzr` and `.jj`
 * @SEARCH_FOLDER_SKIP_BINARY: a file with a NUL in its text has no matches
 * @SEARCH_FOLDER_FOLLOW_LINKS: follow symbolic links inside folders too
 * @SEARCH_FOLDER_NO_RECURSION: take every path for a file, so that a folder is an error
 * @SEARCH_FOLDER_KEEP_ADDED: globs judge only what is in folders, not, as in grep, the added paths too
 *
 * Which files are searched.
 */
typedef enum /*< flags >*/
{
  SEARCH_FOLDER_NONE = 0,
  SEARCH_FOLDER_IGNORE_FILES = 1 << 0,
  SEARCH_FOLDER_SKIP_VERSION_CONTROL = 1 << 1,
  SEARCH_FOLDER_SKIP_BINARY = 1 << 2,
  SEARCH_FOLDER_FOLLOW_LINKS = 1 << 3,
  SEARCH_FOLDER_NO_RECURSION = 1 << 4,
  SEARCH_FOLDER_KEEP_ADDED = 1 << 5,
} SearchFolderFlags;

/**
 * SearchGlobKind:
 * @SEARCH_GLOB_INCLUDE: search the files that match
 * @SEARCH_GLOB_EXCLUDE: leave out the files that match
 * @SEARCH_GLOB_EXCLUDE_FOLDER: leave out the folders that match
 *
 * What a glob does.
 */
typedef enum
{
  SEARCH_GLOB_INCLUDE,
  SEARCH_GLOB_EXCLUDE,
  SEARCH_GLOB_EXCLUDE_FOLDER,
} SearchGlobKind;

/**
 * SearchPathFunc:
 * @path: (array zero-terminated=1) (element-type guint8): a file, or what could not be read; to
 *   bindings it is bytes
 * @error: (nullable): why it could not; the message does not name it
 * @user_data: (closure): what was passed with the function
 *
 * Receives the files of a folder.
 *
 * Returns: `FALSE` to stop, which is not an error
 */
typedef gboolean (*SearchPathFunc) (const char *path, const GError *error, gpointer user_data);

/**
 * SearchProgressFunc:
 * @n_files: how many files have been searched
 * @n_bytes: how much text has
 * @user_data: (closure): what was passed with the function
 *
 * Hears how far a search has come: ten times a second at most, and at its end.
 */
typedef void (*SearchProgressFunc) (guint64 n_files, guint64 n_bytes, gpointer user_data);

#define SEARCH_TYPE_FOLDER (search_folder_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchFolder, search_folder, SEARCH, FOLDER, GObject)

SEARCH_API SearchFolder *search_folder_new (const char *path, SearchFolderFlags flags);

SEARCH_API void search_folder_add_path (SearchFolder *self, const char *path);
SEARCH_API void search_folder_add_descriptor (SearchFolder *self, int fd, const char *name);
SEARCH_API void search_folder_add_glob (SearchFolder *self, SearchGlobKind kind, const char *glob);
SEARCH_API gboolean search_folder_set_encoding (SearchFolder *self,
                                                const char *encoding,
                                                GError **error);

SEARCH_API gboolean search_folder_list (SearchFolder *self,
                                        SearchPathFunc func,
                                        gpointer user_data,
                                        GCancellable *cancellable,
                                        GError **error);
SEARCH_API gboolean search_folder_find (SearchFolder *self,
                                        const SearchQuery *query,
                                        SearchHitFunc func,
                                        gpointer user_data,
                                        SearchProgressFunc progress,
                                        gpointer progress_data,
                                        GCancellable *cancellable,
                                        GError **error);
SEARCH_API gboolean search_folder_scan (SearchFolder *self,
                                        const SearchQuery *query,
                                        SearchScanFlags flags,
                                        guint margin,
                                        SearchPartFunc read,
                                        gpointer read_data,
                                        SearchOutcomeFunc deliver,
                                        gpointer deliver_data,
                                        GCancellable *cancellable,
                                        GError **error);

G_END_DECLS
