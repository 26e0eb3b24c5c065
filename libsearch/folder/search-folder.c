#include "config.h"

#include "libsearch/text/search-encoding-private.h"
#include "read/search-hits-private.h"
#include "read/search-scan-private.h"
#include "search-folder-private.h"

#define PROGRESS_INTERVAL (100 * G_TIME_SPAN_MILLISECOND)

/**
 * SearchFolder:
 *
 * A choice of files: those in some folders, less what is left out, and any that are named.
 *
 * Making one touches nothing, and each search looks at the disk afresh. Files come in the order that
 * their paths were added, and within a folder by name. Devices and pipes in a folder are passed
 * over. A search keeps to the choice as it was when the search began.
 */
struct _SearchFolder
{
  GObject parent_instance;

  SearchChosen *chosen;
};

G_DEFINE_FINAL_TYPE (SearchFolder, search_folder, G_TYPE_OBJECT)

static void
search_folder_finalize (GObject *object)
{
  search_chosen_free (SEARCH_FOLDER (object)->chosen);

  G_OBJECT_CLASS (search_folder_parent_class)->finalize (object);
}

static void
search_folder_class_init (SearchFolderClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = search_folder_finalize;
}

static void
search_folder_init (SearchFolder *self)
{
  self->chosen = search_chosen_new ();
}

SearchChosen *
search_folder_copy_chosen (SearchFolder *self)
{
  return search_chosen_copy (self->chosen);
}

/**
 * search_folder_new:
 * @path: (type filename) (nullable): as for [method@Search.Folder.add_path]; `NULL` for none yet
 * @flags: what to leave out
 *
 * Makes a choice of files.
 *
 * Returns: (transfer full): the folder
 */
SearchFolder *
search_folder_new (const char *path, SearchFolderFlags flags)
{
  SearchFolder *self = g_object_new (SEARCH_TYPE_FOLDER, NULL);

  self->chosen->flags = flags;
  if (path != NULL)
    search_folder_add_path (self, path);
  return self;
}

/**
 * search_folder_add_path:
 * @self: a folder
 * @path: (type filename): a folder or a file. The paths of what is found begin with it, so the
 *   empty path stands for the working folder, whose files are then named without `./`
 *
 * Adds what a path leads to, even through a link, and even if git would ignore it.
 */
void
search_folder_add_path (SearchFolder *self, const char *path)
{
  g_return_if_fail (SEARCH_IS_FOLDER (self) && path != NULL);

  search_chosen_add_root (self->chosen, path, -1);
}

/**
 * search_folder_add_descriptor:
 * @self: a folder
 * @fd: an open file or pipe, which is read from where it stands and is not closed
 * @name: (type filename): what to give as its path
 *
 * Adds something that is open already, such as standard input.
 */
void
search_folder_add_descriptor (SearchFolder *self, int fd, const char *name)
{
  g_return_if_fail (SEARCH_IS_FOLDER (self) && fd >= 0 && name != NULL);

  search_chosen_add_root (self->chosen, name, fd);
}

/**
 * search_folder_add_glob:
 * @self: a folder
 * @kind: what it does
 * @glob: (type filename): a glob for a name; or, with a slash, for a path from the folder that was
 *   added, in which `**` stands for any folders
 *
 * Narrows the choice as grep's `--include`, `--exclude` and `--exclude-dir` do. The last glob that
 * matches a file decides. If none does, it is searched unless the first glob for files includes.
 */
void
search_folder_add_glob (SearchFolder *self, SearchGlobKind kind, const char *glob)
{
  g_return_if_fail (SEARCH_IS_FOLDER (self) && kind <= SEARCH_GLOB_EXCLUDE_FOLDER && glob != NULL);

  search_chosen_add_glob (self->chosen, kind, glob);
}

/**
 * search_folder_set_encoding:
 * @self: a folder
 * @encoding: (nullable): as for [ctor@Search.Decoder.new]
 * @error: set to `SEARCH_ERROR_ENCODING` if @encoding is unknown
 *
 * Chooses how every file is read. At first each one's encoding is detected.
 *
 * Returns: whether the encoding is known
 */
gboolean
search_folder_set_encoding (SearchFolder *self, const char *encoding, GError **error)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER (self), FALSE);

  if (encoding != NULL && !search_encoding_check (encoding, error))
    return FALSE;
  self->chosen->encoding = encoding != NULL ? search_encoding_normalize (encoding) : NULL;
  return TRUE;
}

/**
 * search_folder_list:
 * @self: a folder
 * @func: (scope call) (closure user_data): receives the files, on the calling thread
 * @user_data: passed to @func
 * @cancellable: (nullable): stops it from another thread
 * @error: set if it was cancelled
 *
 * Lists the files that a search would open. It opens none, so binary ones are listed too. A loop of
 * links is reported as `G_IO_ERROR_WOULD_RECURSE`.
 *
 * Returns: `FALSE` with an error
 */
gboolean
search_folder_list (SearchFolder *self,
                    SearchPathFunc func,
                    gpointer user_data,
                    GCancellable *cancellable,
                    GError **error)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER (self) && func != NULL, FALSE);

  g_autoptr (SearchChosen) chosen = search_folder_copy_chosen (self);
  g_autoptr (SearchWalk) walk = search_walk_new (chosen, cancellable);
  g_auto (SearchEntry) entry = { 0 };

  while (search_walk_next (walk, &entry))
    if (!func (entry.path, entry.error, user_data))
      return TRUE;
  return !g_cancellable_set_error_if_cancelled (cancellable, error);
}

/**
 * search_folder_scan:
 * @self: a folder
 * @query: what to search for
 * @flags: what the callbacks need, and can do
 * @margin: how many lines a piece also has on either side of its own, at least, where the file has
 *   them: for showing context
 * @read: (scope call) (closure read_data): searches each part
 * @read_data: passed to @read
 * @deliver: (scope call) (closure deliver_data): receives what came of each file
 * @deliver_data: passed to @deliver
 * @cancellable: (nullable): stops the search from another thread
 * @error: set if the query is bad or the search was cancelled; a file's error is in its outcome
 *
 * Searches on all cores, for a caller that makes its own output there: @read runs beside others,
 * and @deliver gets what it wrote in order. Every file has a last outcome, and a large file or a pipe
 * has others before it. Memory does not grow with the files or the output.
 *
 * [method@Search.Folder.find] is simpler.
 *
 * Returns: `FALSE` with an error
 */
gboolean
search_folder_scan (SearchFolder *self,
                    const SearchQuery *query,
                    SearchScanFlags flags,
                    guint margin,
                    SearchPartFunc read,
                    gpointer read_data,
                    SearchOutcomeFunc deliver,
                    gpointer deliver_data,
                    GCancellable *cancellable,
                    GError **error)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER (self) && query != NULL, FALSE);
  g_return_val_if_fail (read != NULL && deliver != NULL, FALSE);

  g_autoptr (SearchChosen) chosen = search_folder_copy_chosen (self);
  SearchScan scan = { chosen, query,     NULL,    flags,        margin,
                      read,   read_data, deliver, deliver_data, cancellable };
  gboolean ok = search_scan_run (&scan, error);

  g_clear_object (&scan.matcher);
  return ok;
}

typedef struct
{
  SearchHitFunc func;
  gpointer user_data;
  SearchProgressFunc progress;
  gpointer progress_data;
  guint64 n_files;
  guint64 n_bytes;
  gint64 next_report;
} Finding;

static gboolean
collect_hits (SearchPart *part, gpointer user_data, GError **error)
{
  return search_hits_collect (part, 0, G_MAXUINT64, TRUE, error);
}

static gboolean
deliver_hits (const SearchOutcome *outcome, gpointer user_data)
{
  Finding *self = user_data;
  const char *end = outcome->output->str + outcome->output->len;

  for (const char *at = outcome->output->str; at < end;)
    {
      SearchHit hit;

      at = search_hits_unpack (at, &hit);
      if (!self->func (outcome->path, &hit, NULL, self->user_data))
        return FALSE;
    }

  self->n_files += outcome->is_last && outcome->error == NULL;
  if (self->progress != NULL && g_get_monotonic_time () >= self->next_report)
    {
      self->progress (self->n_files, self->n_bytes + outcome->done, self->progress_data);
      self->next_report = g_get_monotonic_time () + PROGRESS_INTERVAL;
    }
  self->n_bytes += outcome->is_last ? outcome->done : 0;
  return outcome->error == NULL ||
         self->func (outcome->path, NULL, outcome->error, self->user_data);
}

/**
 * search_folder_find:
 * @self: a folder
 * @query: what to search for
 * @func: (scope call) (closure user_data): receives each match, and each file's error
 * @user_data: passed to @func
 * @progress: (scope call) (closure progress_data) (nullable): called in turn with @func
 * @progress_data: passed to @progress
 * @cancellable: (nullable): stops the search from another thread
 * @error: set if the query is bad or the search was cancelled
 *
 * Searches the files on all cores, and gives their matches in order, as they come. Memory does not
 * grow with the files or the matches.
 *
 * Returns: `FALSE` with an error
 */
gboolean
search_folder_find (SearchFolder *self,
                    const SearchQuery *query,
                    SearchHitFunc func,
                    gpointer user_data,
                    SearchProgressFunc progress,
                    gpointer progress_data,
                    GCancellable *cancellable,
                    GError **error)
{
  Finding finding = { func, user_data, progress, progress_data };

  g_return_val_if_fail (func != NULL, FALSE);

  if (!search_folder_scan (
          self, query, SEARCH_SCAN_PIECES | SEARCH_SCAN_LINE_NUMBERS | SEARCH_SCAN_FROM_FIRST_MATCH,
          0, collect_hits, NULL, deliver_hits, &finding, cancellable, error))
    return FALSE;
  if (progress != NULL)
    progress (finding.n_files, finding.n_bytes, progress_data);
  return TRUE;
}
