#include "config.h"

#include "libsearch/folder/search-folder-change.h"
#include "libsearch/search-error.h"
#include "search-folder-context-private.h"
#include "search-patch-private.h"

#include <glib/gi18n-lib.h>

/**
 * SearchFolderChange:
 *
 * A replacement across files, as a [class@Search.FolderContext] previewed it, and the way back.
 *
 * Files are saved one at a time, as [class@Search.File] saves them, so whatever fails each is wholly
 * old or wholly new. One that is no longer as it was previewed is left alone, with the error
 * `G_IO_ERROR_WRONG_ETAG`. An open document is edited instead of its file, and is not saved.
 *
 * It belongs to its context's thread, and does one thing at a time.
 */
struct _SearchFolderChange
{
  GObject parent_instance;

  SearchFolderContext *context;
  SearchReplacer *replacer;
  const char *encoding;
  GPtrArray *patches;

  /* What is under way. */
  gboolean is_undoing;
  GArray *stand_ins; /* NULL if nothing is. */
  GCancellable *cancellable;
  GThread *thread;
  GSource *done;
  int n_passed; /* Atomic. */
};

G_DEFINE_FINAL_TYPE (SearchFolderChange, search_folder_change, G_TYPE_OBJECT)

static guint edit_signal;

static void
search_folder_change_finalize (GObject *object)
{
  SearchFolderChange *self = SEARCH_FOLDER_CHANGE (object);

  g_clear_object (&self->context);
  g_clear_object (&self->replacer);
  g_ptr_array_unref (self->patches);

  G_OBJECT_CLASS (search_folder_change_parent_class)->finalize (object);
}

static gboolean
edit_document (SearchFolderChange *self, SearchDocument *document, SearchEdits *edits)
{
  for (gsize i = search_edits_get_n_edits (edits); i-- > 0;)
    {
      gsize length;
      const guint8 *new_text = search_edits_get_new_text (edits, i, &length);
      SearchRange range;

      search_edits_get_range (edits, i, &range);
      search_document_replace (document, range.start, range.end, new_text, length);
    }
  return TRUE;
}

static void
search_folder_change_class_init (SearchFolderChangeClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = search_folder_change_finalize;

  /**
   * SearchFolderChange::edit:
   * @self: the change
   * @document: an open document
   * @edits: what to do to it
   *
   * Emitted to edit a document. An editor whose document mirrors a buffer connects to this, and
   * edits the buffer before it returns. With no handler, the document itself is edited.
   *
   * Returns: whether the edits were made; `FALSE` if the document cannot be edited now
   */
  edit_signal =
      g_signal_new_class_handler ("edit", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST,
                                  G_CALLBACK (edit_document), g_signal_accumulator_first_wins, NULL,
                                  NULL, G_TYPE_BOOLEAN, 2, SEARCH_TYPE_DOCUMENT, SEARCH_TYPE_EDITS);
}

static void
search_folder_change_init (SearchFolderChange *self)
{
  self->patches = g_ptr_array_new_with_free_func ((GDestroyNotify) search_patch_free);
}

/**
 * search_folder_change_new:
 * @context: a context with a replacement
 * @error: set to the context's error, or to `G_IO_ERROR_BUSY` if its list is not complete
 *
 * Takes the matches that are ticked, as they now stand. Nothing is changed yet.
 *
 * Returns: (transfer full): the change, or `NULL` on error
 */
SearchFolderChange *
search_folder_change_new (SearchFolderContext *context, GError **error)
{
  SearchFolderChange *self;
  GPtrArray *files;

  g_return_val_if_fail (SEARCH_IS_FOLDER_CONTEXT (context) && context->replacement != NULL, NULL);

  if (search_folder_context_get_error (context) != NULL)
    {
      g_propagate_error (error, g_error_copy (search_folder_context_get_error (context)));
      return NULL;
    }
  if (context->is_busy)
    {
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_BUSY, _ ("The search is not finished"));
      return NULL;
    }

  self = g_object_new (SEARCH_TYPE_FOLDER_CHANGE, NULL);
  self->context = g_object_ref (context);
  g_set_object (&self->replacer, context->replacer);
  self->encoding = context->chosen->encoding;
  files = search_listing_get_settled (context->listing);
  for (guint i = 0; i < files->len; i++)
    if (search_listed_count_included (files->pdata[i]) > 0)
      g_ptr_array_add (self->patches, search_patch_new (files->pdata[i]));
  return self;
}

static gboolean
is_idle (SearchFolderChange *self)
{
  return SEARCH_IS_FOLDER_CHANGE (self) && self->stand_ins == NULL;
}

static void
begin (SearchFolderChange *self, gboolean is_undoing, GCancellable *cancellable)
{
  g_autoptr (GHashTable) none = g_hash_table_new (NULL, NULL);

  self->is_undoing = is_undoing;
  self->stand_ins = search_stand_ins_new (self->context != NULL ? self->context->documents : none);
  self->n_passed = 0;
  g_set_object (&self->cancellable, cancellable);
}

/* One at a time, since two paths may be names of one file. */
static gpointer
patch_files (gpointer data)
{
  SearchFolderChange *self = data;

  search_stand_ins_locate (self->stand_ins);
  for (guint i = 0; i < self->patches->len; i++, g_atomic_int_inc (&self->n_passed))
    {
      SearchPatch *patch = self->patches->pdata[i];

      g_clear_error (&patch->error);
      if ((patch->n_replaced > 0) != self->is_undoing ||
          g_cancellable_set_error_if_cancelled (self->cancellable, &patch->error))
        continue;
      if (self->is_undoing)
        search_patch_undo (patch, self->stand_ins, self->cancellable);
      else
        search_patch_apply (patch, self->replacer, self->encoding, self->stand_ins,
                            self->cancellable);
    }
  if (self->done != NULL)
    g_source_set_ready_time (self->done, 0);
  return NULL;
}

static void
patch_document (SearchFolderChange *self, SearchPatch *patch)
{
  g_autoptr (SearchEdits) edits = g_steal_pointer (&patch->edits);
  SearchDocument *document = g_hash_table_lookup (self->context->documents, patch->stand_in->path);
  g_autoptr (SearchText) text = document != NULL ? search_document_get_snapshot (document) : NULL;
  gboolean was_edited = FALSE;

  if (text != patch->stand_in->text)
    {
      search_set_changed_error (&patch->error);
      return;
    }
  g_signal_emit (self, edit_signal, 0, document, edits, &was_edited);
  if (was_edited)
    search_patch_flip (patch);
  else
    g_set_error_literal (&patch->error, G_IO_ERROR, G_IO_ERROR_READ_ONLY,
                         _ ("The open document cannot be edited"));
}

static gboolean
end (SearchFolderChange *self, GError **error)
{
  g_autoptr (GCancellable) cancellable = g_steal_pointer (&self->cancellable);
  guint n_failed = 0;

  for (guint i = 0; i < self->patches->len; i++)
    {
      SearchPatch *patch = self->patches->pdata[i];

      if (patch->edits != NULL)
        patch_document (self, patch);
      n_failed += patch->error != NULL;
    }
  g_clear_pointer (&self->stand_ins, g_array_unref);
  if (self->context != NULL)
    search_folder_context_refresh (self->context);

  if (n_failed > 0 && !g_cancellable_set_error_if_cancelled (cancellable, error))
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED,
                 g_dngettext (GETTEXT_PACKAGE, "%u file was left as it was",
                              "%u files were left as they were", n_failed),
                 n_failed);
  return n_failed == 0;
}

static gboolean
dispatch_done (GSource *source, GSourceFunc unused, gpointer task)
{
  SearchFolderChange *self = g_task_get_source_object (task);
  GError *error = NULL;

  g_clear_pointer (&self->thread, g_thread_join);
  g_clear_pointer (&self->done, g_source_unref);
  if (end (self, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
  return G_SOURCE_REMOVE;
}

/* The task has no cancellable, since what was cancelled too late has still happened. */
static void
start_thread (SearchFolderChange *self, GAsyncReadyCallback callback, gpointer user_data)
{
  static GSourceFuncs done_funcs = { .dispatch = dispatch_done };
  g_autoptr (GTask) task = g_task_new (self, NULL, callback, user_data);

  self->done = g_source_new (&done_funcs, sizeof (GSource));
  g_task_attach_source (task, self->done, NULL);
  self->thread = g_thread_new ("search-change", patch_files, self);
}

/**
 * search_folder_change_apply:
 * @self: a change
 * @cancellable: (nullable): stops it between files
 * @error: set if any file was left as it was; each has its own error
 *
 * Makes the replacements in each file that is still old. A failure in one does not stop the others.
 * The context is then refreshed.
 *
 * Returns: whether every file was dealt with
 */
gboolean
search_folder_change_apply (SearchFolderChange *self, GCancellable *cancellable, GError **error)
{
  g_return_val_if_fail (is_idle (self), FALSE);

  begin (self, FALSE, cancellable);
  patch_files (self);
  return end (self, error);
}

/**
 * search_folder_change_apply_async:
 * @self: a change
 * @cancellable: (nullable): stops it between files
 * @callback: (scope async): called when it is over
 * @user_data: (closure): passed to @callback
 *
 * Does [method@Search.FolderChange.apply] on another thread. Until then, ask only for its progress.
 */
void
search_folder_change_apply_async (SearchFolderChange *self,
                                  GCancellable *cancellable,
                                  GAsyncReadyCallback callback,
                                  gpointer user_data)
{
  g_return_if_fail (is_idle (self));

  begin (self, FALSE, cancellable);
  start_thread (self, callback, user_data);
}

/**
 * search_folder_change_apply_finish:
 * @self: a change
 * @result: what the callback was given
 * @error: as for [method@Search.FolderChange.apply]
 *
 * Finishes [method@Search.FolderChange.apply_async].
 *
 * Returns: whether every file was dealt with
 */
gboolean
search_folder_change_apply_finish (SearchFolderChange *self, GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_task_is_valid (result, self), FALSE);

  return g_task_propagate_boolean (G_TASK (result), error);
}

/**
 * search_folder_change_undo:
 * @self: a change
 * @cancellable: (nullable): stops it between files
 * @error: set if any file was left as it was; each has its own error
 *
 * Gives each file that is new its old text again, unless it has changed since.
 * The context is then refreshed.
 *
 * Returns: whether every file was dealt with
 */
gboolean
search_folder_change_undo (SearchFolderChange *self, GCancellable *cancellable, GError **error)
{
  g_return_val_if_fail (is_idle (self), FALSE);

  begin (self, TRUE, cancellable);
  patch_files (self);
  return end (self, error);
}

/**
 * search_folder_change_undo_async:
 * @self: a change
 * @cancellable: (nullable): stops it between files
 * @callback: (scope async): called when it is over
 * @user_data: (closure): passed to @callback
 *
 * Does [method@Search.FolderChange.undo] on another thread. Until then, ask only for its progress.
 */
void
search_folder_change_undo_async (SearchFolderChange *self,
                                 GCancellable *cancellable,
                                 GAsyncReadyCallback callback,
                                 gpointer user_data)
{
  g_return_if_fail (is_idle (self));

  begin (self, TRUE, cancellable);
  start_thread (self, callback, user_data);
}

/**
 * search_folder_change_undo_finish:
 * @self: a change
 * @result: what the callback was given
 * @error: as for [method@Search.FolderChange.undo]
 *
 * Finishes [method@Search.FolderChange.undo_async].
 *
 * Returns: whether every file was dealt with
 */
gboolean
search_folder_change_undo_finish (SearchFolderChange *self, GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_task_is_valid (result, self), FALSE);

  return g_task_propagate_boolean (G_TASK (result), error);
}

/**
 * search_folder_change_get_progress:
 * @self: a change
 *
 * Gets how far applying or undoing has come.
 *
 * Returns: a fraction from 0 to 1
 */
double
search_folder_change_get_progress (SearchFolderChange *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_CHANGE (self), 0);

  return (double) g_atomic_int_get (&self->n_passed) / MAX (self->patches->len, 1);
}

/**
 * search_folder_change_get_n_files:
 * @self: a change
 *
 * Counts the files that had ticked matches.
 *
 * Returns: how many
 */
guint
search_folder_change_get_n_files (SearchFolderChange *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_CHANGE (self), 0);

  return self->patches->len;
}

/**
 * search_folder_change_get_path:
 * @self: a change
 * @index: which file, from 0
 *
 * Names a file.
 *
 * Returns: (type filename): its path
 */
const char *
search_folder_change_get_path (SearchFolderChange *self, guint index)
{
  g_return_val_if_fail (is_idle (self) && index < self->patches->len, NULL);

  return ((SearchPatch *) self->patches->pdata[index])->found->path;
}

/**
 * search_folder_change_get_n_replaced:
 * @self: a change
 * @index: which file, from 0
 *
 * Tells whether a file is old or new.
 *
 * Returns: how many replacements stand in it; 0 if it is old
 */
guint64
search_folder_change_get_n_replaced (SearchFolderChange *self, guint index)
{
  g_return_val_if_fail (is_idle (self) && index < self->patches->len, 0);

  return ((SearchPatch *) self->patches->pdata[index])->n_replaced;
}

/**
 * search_folder_change_get_error:
 * @self: a change
 * @index: which file, from 0
 *
 * Gets why the last applying or undoing left a file as it was.
 *
 * Returns: (transfer none) (nullable): the error, whose message does not name the file
 */
const GError *
search_folder_change_get_error (SearchFolderChange *self, guint index)
{
  g_return_val_if_fail (is_idle (self) && index < self->patches->len, NULL);

  return ((SearchPatch *) self->patches->pdata[index])->error;
}
