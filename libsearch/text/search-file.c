#include "config.h"

#include "guess/search-sample-private.h"
#include "libsearch/search-tables-private.h"
#include "search-encoding-private.h"
#include "search-file-private.h"
#include "search-file-state-private.h"

/**
 * SearchFile:
 *
 * A text file on disk, and what it takes to write it back as it was.
 *
 * Loading gives UTF-8 as [class@Search.Decoder] does, with every line end as it stands. Saving keeps
 * each byte that was not edited, and the file's mode, owner, extended attributes and links. A save
 * that fails leaves the old content whole.
 *
 * Use it from one thread, with one load or save at a time. The asynchronous calls change it only
 * when they are finished.
 */

struct _SearchFile
{
  GObject parent_instance;

  SearchFileState *state;
  int progress;
  GBytes *sample; /* Read when it is first wanted. */
};

G_DEFINE_FINAL_TYPE (SearchFile, search_file, G_TYPE_OBJECT)

/* A load or a save. It works on a copy of the state, which the file adopts if all goes well. */
typedef struct
{
  SearchFile *file;
  SearchFileState *state;
  GCancellable *cancellable;
  const char *encoding;
  guint64 max_size;
  SearchText *text; /* NULL for a load. */
  SearchSaveFlags flags;
  GBytes *loaded;
  GError *error;

  GThread *thread;
  GSource *done;
} Job;

static void
job_free (Job *job)
{
  g_clear_pointer (&job->thread, g_thread_join);
  g_clear_pointer (&job->done, g_source_unref);
  g_clear_pointer (&job->state, search_file_state_free);
  g_clear_object (&job->file);
  g_clear_object (&job->cancellable);
  g_clear_object (&job->text);
  g_clear_pointer (&job->loaded, g_bytes_unref);
  g_clear_error (&job->error);
  g_free (job);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Job, job_free)

static Job *
job_new (SearchFile *self, GCancellable *cancellable)
{
  Job *job = g_new0 (Job, 1);

  job->file = g_object_ref (self);
  job->state = search_file_state_copy (self->state);
  g_set_object (&job->cancellable, cancellable);
  return job;
}

static Job *
job_new_load (SearchFile *self, const char *encoding, guint64 max_size, GCancellable *cancellable)
{
  Job *job = job_new (self, cancellable);

  job->encoding = g_quark_to_string (search_get_quark (encoding));
  job->max_size = max_size;
  g_atomic_int_set (&self->progress, 0);
  return job;
}

static Job *
job_new_save (SearchFile *self,
              SearchText *text,
              GFile *destination,
              SearchSaveFlags flags,
              GCancellable *cancellable)
{
  Job *job = job_new (self, cancellable);
  GFile **location = &job->state->location;

  job->text = g_object_ref (text);
  job->flags = flags;
  if (destination != NULL && (*location == NULL || !g_file_equal (destination, *location)))
    {
      g_set_object (location, destination);
      job->flags |= SEARCH_SAVE_OVERWRITE;
    }
  return job;
}

static gpointer
job_run (gpointer data)
{
  Job *job = data;

  if (job->text != NULL)
    search_file_state_save (job->state, job->text, job->flags, job->cancellable, &job->error);
  else
    job->loaded = search_file_state_load (job->state, job->encoding, job->max_size,
                                          &job->file->progress, job->cancellable, &job->error);
  if (job->done != NULL)
    g_source_set_ready_time (job->done, 0);
  return NULL;
}

static void
adopt (SearchFile *self, SearchFileState **state)
{
  search_file_state_free (self->state);
  self->state = g_steal_pointer (state);
  g_clear_pointer (&self->sample, g_bytes_unref);
}

static gboolean
job_finish (Job *job, GError **error)
{
  if (job->error != NULL)
    {
      g_propagate_error (error, g_steal_pointer (&job->error));
      return FALSE;
    }
  adopt (job->file, &job->state);
  return TRUE;
}

/* The job holds the outcome, since a save that was cancelled too late has still happened. */
static gboolean
dispatch_done (GSource *source, GSourceFunc unused, gpointer task)
{
  Job *job = g_task_get_task_data (task);

  g_clear_pointer (&job->thread, g_thread_join);
  g_task_return_boolean (task, TRUE);
  return G_SOURCE_REMOVE;
}

/* Starting and joining a thread are hand-offs that ThreadSanitizer can check; GTask's pool is not. */
static void
job_start (Job *job, GAsyncReadyCallback callback, gpointer user_data)
{
  static GSourceFuncs done_funcs = { .dispatch = dispatch_done };
  g_autoptr (GTask) task = g_task_new (job->file, job->cancellable, callback, user_data);

  g_task_set_task_data (task, job, (GDestroyNotify) job_free);
  job->done = g_source_new (&done_funcs, sizeof (GSource));
  g_task_attach_source (task, job->done, NULL);
  job->thread = g_thread_new ("search-file", job_run, job);
}

static void
search_file_finalize (GObject *object)
{
  SearchFile *self = SEARCH_FILE (object);

  search_file_state_free (self->state);
  g_clear_pointer (&self->sample, g_bytes_unref);

  G_OBJECT_CLASS (search_file_parent_class)->finalize (object);
}

static void
search_file_class_init (SearchFileClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = search_file_finalize;
}

static void
search_file_init (SearchFile *self)
{
  self->state = g_new0 (SearchFileState, 1);
  self->state->encoding = SEARCH_ENCODING_UTF8;
  self->state->line_end = "\n";
}

/**
 * search_file_new:
 * @location: (nullable): where the file is or will be; `NULL` for a text that has no name yet
 *
 * Makes a file, without touching the disk. Until it is loaded it is UTF-8 with no BOM.
 *
 * Returns: (transfer full): the file
 */
SearchFile *
search_file_new (GFile *location)
{
  SearchFile *self;

  g_return_val_if_fail (location == NULL || G_IS_FILE (location), NULL);

  self = g_object_new (SEARCH_TYPE_FILE, NULL);
  g_set_object (&self->state->location, location);
  return self;
}

/**
 * search_file_new_restored:
 * @location: (nullable): what [method@Search.File.get_location] gave
 * @encoding: what [method@Search.File.get_encoding] gave
 * @bom: what [method@Search.File.has_bom] gave
 * @etag: (nullable): what [method@Search.File.get_etag] gave
 * @error: set to `SEARCH_ERROR_ENCODING` if @encoding is unknown
 *
 * Makes a file from what was kept with a draft, so that the draft saves as the file would have,
 * and does not overwrite a change made since.
 *
 * Returns: (transfer full): the file, or `NULL` on error
 */
SearchFile *
search_file_new_restored (
    GFile *location, const char *encoding, gboolean bom, const char *etag, GError **error)
{
  g_autoptr (SearchFile) self = search_file_new (location);

  if (!search_file_set_encoding (self, encoding, bom, error))
    return NULL;
  self->state->etag = g_strdup (etag);
  return g_steal_pointer (&self);
}

/**
 * search_file_get_location:
 * @self: a file
 *
 * Gets where the file is.
 *
 * Returns: (transfer none) (nullable): its location, or `NULL` if it has none yet
 */
GFile *
search_file_get_location (SearchFile *self)
{
  g_return_val_if_fail (SEARCH_IS_FILE (self), NULL);

  return self->state->location;
}

/**
 * search_file_get_etag:
 * @self: a file
 *
 * Gets a short ASCII tag for the version on disk that was last loaded or saved.
 *
 * Returns: (nullable): the tag, or `NULL` if there has been none
 */
const char *
search_file_get_etag (SearchFile *self)
{
  g_return_val_if_fail (SEARCH_IS_FILE (self), NULL);

  return self->state->etag;
}

/**
 * search_file_has_changed_on_disk:
 * @self: a file
 *
 * Asks the disk whether the file was changed, made or removed since it was last loaded or saved.
 *
 * Returns: whether it was
 */
gboolean
search_file_has_changed_on_disk (SearchFile *self)
{
  g_autofree char *etag = NULL;

  g_return_val_if_fail (SEARCH_IS_FILE (self), FALSE);

  if (self->state->location != NULL)
    etag = search_file_query_etag (self->state->location);
  return g_strcmp0 (etag, self->state->etag) != 0;
}

/**
 * search_file_get_encoding:
 * @self: a file
 *
 * Gets the encoding that the file is saved in.
 *
 * Returns: its name, such as `UTF-16LE`
 */
const char *
search_file_get_encoding (SearchFile *self)
{
  g_return_val_if_fail (SEARCH_IS_FILE (self), NULL);

  return self->state->encoding;
}

/**
 * search_file_has_bom:
 * @self: a file
 *
 * Tells whether the file is saved with a byte order mark.
 *
 * Returns: whether it is
 */
gboolean
search_file_has_bom (SearchFile *self)
{
  g_return_val_if_fail (SEARCH_IS_FILE (self), FALSE);

  return self->state->bom;
}

/**
 * search_file_is_fallback:
 * @self: a file
 *
 * Tells whether the encoding is a guess; see [method@Search.Decoder.is_fallback].
 *
 * Returns: whether it is
 */
gboolean
search_file_is_fallback (SearchFile *self)
{
  g_return_val_if_fail (SEARCH_IS_FILE (self), FALSE);

  return self->state->is_fallback;
}

/**
 * search_file_set_encoding:
 * @self: a file
 * @encoding: any name that iconv knows, or `none` for raw bytes
 * @bom: whether to write a byte order mark, if @encoding is UTF-8, UTF-16 or UTF-32
 * @error: set to `SEARCH_ERROR_ENCODING` if @encoding is unknown
 *
 * Chooses how the file is saved from now on.
 *
 * Returns: whether the encoding is known
 */
gboolean
search_file_set_encoding (SearchFile *self, const char *encoding, gboolean bom, GError **error)
{
  g_return_val_if_fail (SEARCH_IS_FILE (self), FALSE);
  g_return_val_if_fail (encoding != NULL, FALSE);

  if (!search_encoding_check (encoding, error))
    return FALSE;
  self->state->encoding = search_encoding_normalize (encoding);
  self->state->bom = bom && search_encoding_get_form (self->state->encoding) != NULL;
  self->state->is_fallback = FALSE;
  g_clear_pointer (&self->state->guess, search_guess_unref);
  g_clear_error (&self->state->irreversible);
  return TRUE;
}

SearchGuess *
search_file_get_guess (SearchFile *self)
{
  return self->state->guess;
}

static GBytes *
get_sample (SearchFile *self)
{
  if (self->sample == NULL)
    self->sample = search_sample_read (self->state->location);
  return self->sample;
}

/**
 * search_file_list_likely_encodings:
 * @self: a file
 *
 * Lists the encodings that the file on disk may be in, for a user to choose from. No two of them
 * read it alike. The first call after a load or a save reads as much of the file as detection does.
 *
 * Returns: (transfer full): their names, best first; none if the file cannot be read
 */
char **
search_file_list_likely_encodings (SearchFile *self)
{
  g_return_val_if_fail (SEARCH_IS_FILE (self), NULL);

  return search_sample_list_encodings (get_sample (self));
}

/**
 * search_file_read_sample:
 * @self: a file
 * @encoding: any name that iconv knows
 *
 * Reads a telling line of the file on disk in an encoding, so that a user can see whether it is the
 * right one. Bytes that mean nothing in it, and control characters, are shown as U+FFFD.
 *
 * Returns: (transfer full) (nullable): up to 60 characters of valid UTF-8, or `NULL` if the file is
 *   empty or cannot be read, or @encoding is unknown
 */
char *
search_file_read_sample (SearchFile *self, const char *encoding)
{
  g_return_val_if_fail (SEARCH_IS_FILE (self), NULL);
  g_return_val_if_fail (encoding != NULL, NULL);

  return search_sample_read_line (get_sample (self), encoding);
}

/**
 * search_file_get_line_end:
 * @self: a file
 *
 * Gets the commonest line end in the text as it was loaded: the one to give new lines.
 *
 * Returns: LF, CRLF or CR, as a string; LF if the text had none
 */
const char *
search_file_get_line_end (SearchFile *self)
{
  g_return_val_if_fail (SEARCH_IS_FILE (self), NULL);

  return self->state->line_end;
}

/**
 * search_file_has_mixed_line_ends:
 * @self: a file
 *
 * Tells whether the text, as it was loaded, had more than one kind of line end.
 *
 * Returns: whether it had
 */
gboolean
search_file_has_mixed_line_ends (SearchFile *self)
{
  g_return_val_if_fail (SEARCH_IS_FILE (self), FALSE);

  return self->state->mixed_line_ends;
}

/**
 * search_file_load:
 * @self: a file with a location
 * @encoding: (nullable): as for [ctor@Search.Decoder.new]
 * @max_size: the most bytes that the file may have on disk, or 0 for no limit
 * @cancellable: (nullable): stops the loading
 * @error: set to `SEARCH_ERROR_LIMIT`, before anything is read, if the file is too large
 *
 * Reads the file, and remembers its encoding, line end and version. The text may hold NULs and
 * stray bytes.
 *
 * Returns: (transfer full): the text as UTF-8, or `NULL` on error
 */
GBytes *
search_file_load (SearchFile *self,
                  const char *encoding,
                  guint64 max_size,
                  GCancellable *cancellable,
                  GError **error)
{
  g_return_val_if_fail (SEARCH_IS_FILE (self) && self->state->location != NULL, NULL);

  g_autoptr (Job) job = job_new_load (self, encoding, max_size, cancellable);

  job_run (job);
  return job_finish (job, error) ? g_bytes_ref (job->loaded) : NULL;
}

/**
 * search_file_load_async:
 * @self: a file with a location
 * @encoding: (nullable): as for [ctor@Search.Decoder.new]
 * @max_size: the most bytes that the file may have on disk, or 0 for no limit
 * @cancellable: (nullable): stops the loading
 * @callback: (scope async): called when it is over
 * @user_data: (closure): passed to @callback
 *
 * Does [method@Search.File.load] on another thread.
 */
void
search_file_load_async (SearchFile *self,
                        const char *encoding,
                        guint64 max_size,
                        GCancellable *cancellable,
                        GAsyncReadyCallback callback,
                        gpointer user_data)
{
  g_return_if_fail (SEARCH_IS_FILE (self) && self->state->location != NULL);

  job_start (job_new_load (self, encoding, max_size, cancellable), callback, user_data);
}

/**
 * search_file_load_finish:
 * @self: a file
 * @result: what the callback was given
 * @error: as for [method@Search.File.load]
 *
 * Finishes [method@Search.File.load_async]. A load that was cancelled fails, however far it got.
 *
 * Returns: (transfer full): the text as UTF-8, or `NULL` on error
 */
GBytes *
search_file_load_finish (SearchFile *self, GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_task_is_valid (result, self), NULL);

  Job *job = g_task_get_task_data (G_TASK (result));

  if (!g_task_propagate_boolean (G_TASK (result), error) || !job_finish (job, error))
    return NULL;
  return g_steal_pointer (&job->loaded);
}

/**
 * search_file_get_progress:
 * @self: a file
 *
 * Gets how far the latest load has come. Any thread may ask.
 *
 * Returns: a fraction from 0 to 1
 */
double
search_file_get_progress (SearchFile *self)
{
  g_return_val_if_fail (SEARCH_IS_FILE (self), 0);

  return (double) g_atomic_int_get (&self->progress) / SEARCH_FILE_PROGRESS_SCALE;
}

/**
 * search_file_save:
 * @self: a file
 * @text: the text, as UTF-8
 * @destination: (nullable): a new location, whose content is replaced; `NULL` for the file's own
 * @flags: how to save
 * @cancellable: (nullable): stops the save, leaving the old content
 * @error: set to `G_IO_ERROR_WRONG_ETAG` if the file changed on disk, or to `SEARCH_ERROR_ENCODING`
 *   if its encoding cannot hold the text
 *
 * Writes the text in the file's encoding, and waits until it is on the disk.
 *
 * Returns: whether it was saved
 */
gboolean
search_file_save (SearchFile *self,
                  SearchText *text,
                  GFile *destination,
                  SearchSaveFlags flags,
                  GCancellable *cancellable,
                  GError **error)
{
  g_return_val_if_fail (SEARCH_IS_FILE (self) && SEARCH_IS_TEXT (text), FALSE);
  g_return_val_if_fail (destination != NULL || self->state->location != NULL, FALSE);

  g_autoptr (Job) job = job_new_save (self, text, destination, flags, cancellable);

  job_run (job);
  return job_finish (job, error);
}

/**
 * search_file_save_async:
 * @self: a file
 * @text: the text, as UTF-8
 * @destination: (nullable): a new location, whose content is replaced; `NULL` for the file's own
 * @flags: how to save
 * @cancellable: (nullable): stops the save, leaving the old content
 * @callback: (scope async): called when it is over
 * @user_data: (closure): passed to @callback
 *
 * Does [method@Search.File.save] on another thread.
 */
void
search_file_save_async (SearchFile *self,
                        SearchText *text,
                        GFile *destination,
                        SearchSaveFlags flags,
                        GCancellable *cancellable,
                        GAsyncReadyCallback callback,
                        gpointer user_data)
{
  g_return_if_fail (SEARCH_IS_FILE (self) && SEARCH_IS_TEXT (text));
  g_return_if_fail (destination != NULL || self->state->location != NULL);

  job_start (job_new_save (self, text, destination, flags, cancellable), callback, user_data);
}

/**
 * search_file_save_finish:
 * @self: a file
 * @result: what the callback was given
 * @error: as for [method@Search.File.save]
 *
 * Finishes [method@Search.File.save_async].
 *
 * Returns: whether it was saved
 */
gboolean
search_file_save_finish (SearchFile *self, GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_task_is_valid (result, self), FALSE);

  return job_finish (g_task_get_task_data (G_TASK (result)), error);
}

/**
 * search_file_rewrite:
 * @self: a file with a location
 * @encoding: (nullable): as for [ctor@Search.Decoder.new]
 * @func: (scope call): makes the new text
 * @user_data: (closure): passed to @func
 * @cancellable: (nullable): stops the save, leaving the old content
 * @error: as for [method@Search.File.save]
 *
 * Reads the file and saves it again through @func, as streams, so that it may be of any size.
 *
 * Returns: whether it was saved
 */
gboolean
search_file_rewrite (SearchFile *self,
                     const char *encoding,
                     SearchRewriteFunc func,
                     gpointer user_data,
                     GCancellable *cancellable,
                     GError **error)
{
  g_return_val_if_fail (SEARCH_IS_FILE (self) && self->state->location != NULL, FALSE);
  g_return_val_if_fail (func != NULL, FALSE);

  g_autoptr (SearchFileState) state = search_file_state_copy (self->state);

  if (!search_file_state_rewrite (state, encoding, func, user_data, cancellable, error))
    return FALSE;
  adopt (self, &state);
  return TRUE;
}
