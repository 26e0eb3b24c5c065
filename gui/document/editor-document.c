#include "config.h"

#include "document/editor-document.h"

#include <glib/gi18n.h>

#include "document/editor-loader.h"
#include "editor-signals.h"

/* The part of the progress bar that reading takes up; filling the buffer is the slow part. */
#define READING_SHARE 0.1

struct _EditorDocument
{
  GObject parent_instance;

  EditorBuffer *buffer;
  SearchFile *file;
  GFileMonitor *monitor;

  /* GTK's own flag cannot follow a save that runs while the user types, nor a recovered draft. */
  SearchText *saved_text; /* NULL after a recovery */
  gboolean modified;
  gboolean saving;
  gboolean told_of_disk;
  gboolean removed; /* The file is gone, so the text here may be the only copy. */

  /* Set during a load. */
  SearchFile *incoming;
  GCancellable *load_cancellable;
  double fill_progress;
  gboolean restoring;
  guint64 cursor;
};

G_DEFINE_FINAL_TYPE (EditorDocument, editor_document, G_TYPE_OBJECT)

static guint changed_signal;
static guint changed_on_disk_signal;

EditorDocument *
editor_document_new (void)
{
  return g_object_new (EDITOR_TYPE_DOCUMENT, NULL);
}

EditorBuffer *
editor_document_get_buffer (EditorDocument *self)
{
  return self->buffer;
}

SearchFile *
editor_document_get_file (EditorDocument *self)
{
  return self->file;
}

/* Of the file being loaded, if there is one. NULL for a document that was never saved. */
GFile *
editor_document_get_location (EditorDocument *self)
{
  return search_file_get_location (self->incoming != NULL ? self->incoming : self->file);
}

gboolean
editor_document_is_modified (EditorDocument *self)
{
  return self->modified || self->removed;
}

gboolean
editor_document_is_removed (EditorDocument *self)
{
  return self->removed;
}

gboolean
editor_document_is_loading (EditorDocument *self)
{
  return self->incoming != NULL;
}

gboolean
editor_document_is_saving (EditorDocument *self)
{
  return self->saving;
}

double
editor_document_get_progress (EditorDocument *self)
{
  if (self->incoming == NULL)
    return 1;
  return READING_SHARE * search_file_get_progress (self->incoming) +
         (1 - READING_SHARE) * self->fill_progress;
}

/* Returns a name to show, in valid UTF-8. */
char *
editor_name_location (GFile *location)
{
  g_autofree char *name = location != NULL ? g_file_get_basename (location) : NULL;

  return name != NULL ? g_filename_display_name (name) : g_strdup (_ ("Untitled"));
}

static gboolean
texts_are_equal (SearchText *a, SearchText *b)
{
  const guint64 step = 1 << 20;
  guint64 length = search_text_get_length (a);
  gboolean equal = length == search_text_get_length (b);

  for (guint64 start = 0; equal && a != b && start < length; start += step)
    {
      SearchRange range = { start, MIN (start + step, length) };
      g_autoptr (GBytes) of_a = search_text_get_bytes (a, &range);
      g_autoptr (GBytes) of_b = search_text_get_bytes (b, &range);

      equal = g_bytes_equal (of_a, of_b);
    }
  return equal;
}

static void
compare_with_saved (EditorDocument *self)
{
  g_autoptr (SearchText) text = editor_buffer_snapshot (self->buffer);

  self->modified = self->saved_text == NULL || !texts_are_equal (text, self->saved_text);
  g_signal_emit (self, changed_signal, 0);
}

static void
on_edited (EditorDocument *self)
{
  if (self->modified || self->incoming != NULL)
    return;
  self->modified = TRUE;
  g_signal_emit (self, changed_signal, 0);
}

void
editor_document_check_disk (EditorDocument *self)
{
  gboolean changed, removed;

  if (self->saving || self->incoming != NULL)
    return;

  /* A file may come back, as when another editor moves it aside to save. */
  changed = search_file_has_changed_on_disk (self->file);
  removed = changed && !g_file_query_exists (search_file_get_location (self->file), NULL);
  if (changed == self->told_of_disk && removed == self->removed)
    return;

  self->told_of_disk = changed;
  self->removed = removed;
  g_signal_emit (self, changed_signal, 0);
  g_signal_emit (self, changed_on_disk_signal, 0);
}

/* Without a monitor, a change is still caught when the window is raised, and on saving. */
static void
watch_file (EditorDocument *self)
{
  GFile *location = search_file_get_location (self->file);

  self->told_of_disk = FALSE;
  self->removed = FALSE;
  g_clear_object (&self->monitor);
  if (location != NULL)
    self->monitor = g_file_monitor_file (location, G_FILE_MONITOR_NONE, NULL, NULL);
  if (self->monitor != NULL)
    editor_connect (self->monitor, "changed", editor_document_check_disk, self);
}

/* Takes over @task and @error. */
static void
complete (GTask *task, GError *error)
{
  if (error != NULL)
    g_task_return_error (task, error);
  else
    g_task_return_boolean (task, TRUE);
  g_object_unref (task);
}

static const char *
find_first_line_end (SearchText *text)
{
  SearchRange first, second;
  g_autoptr (GBytes) bytes = NULL;

  search_text_get_line_range (text, 0, &first);
  search_text_get_line_range (text, 1, &second);
  bytes = search_text_get_bytes (text, &(SearchRange){ first.end, second.start });
  if (g_bytes_get_size (bytes) == 2)
    return "\r\n";
  if (g_bytes_get_size (bytes) == 1 && *(const char *) g_bytes_get_data (bytes, NULL) == '\r')
    return "\r";
  return "\n";
}

static void
end_load (EditorDocument *self)
{
  g_clear_object (&self->incoming);
  g_clear_object (&self->load_cancellable);
  compare_with_saved (self);
}

static void
on_filled (GObject *source, GAsyncResult *result, gpointer task)
{
  EditorDocument *self = g_task_get_source_object (task);
  g_autoptr (SearchText) text = editor_buffer_snapshot (self->buffer);
  guint64 cursor = search_text_char_to_byte (text, self->cursor);
  GError *error = NULL;
  gboolean filled = editor_fill_buffer_finish (result, &error);
  gboolean restored = filled && self->restoring;

  g_object_unref (self->file);
  self->file = filled ? g_object_ref (self->incoming) : search_file_new (NULL);
  g_set_object (&self->saved_text, (restored ? NULL : text));
  editor_buffer_set_line_end (self->buffer, restored ? find_first_line_end (text)
                                                     : search_file_get_line_end (self->file));
  editor_buffer_select (self->buffer, cursor, cursor);

  watch_file (self);
  end_load (self);
  complete (task, error);
}

static void
fill (EditorDocument *self, GBytes *bytes, GTask *task)
{
  self->modified = FALSE;
  self->removed = FALSE;
  editor_fill_buffer_async (self->buffer, bytes, &self->fill_progress, self->load_cancellable,
                            on_filled, task);
  g_signal_emit (self, changed_signal, 0);
}

static void
on_read (GObject *source, GAsyncResult *result, gpointer task)
{
  EditorDocument *self = g_task_get_source_object (task);
  GError *error = NULL;
  g_autoptr (GBytes) bytes = search_file_load_finish (self->incoming, result, &error);
  GFile *old_location = search_file_get_location (self->file);

  /* A name that is not on disk starts a new file, but must not wipe a document on reloading. */
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND) && old_location == NULL)
    {
      g_clear_error (&error);
      bytes = g_bytes_new_static ("", 0);
    }

  if (bytes != NULL)
    fill (self, bytes, task);
  else
    {
      end_load (self);
      complete (task, error);
    }
}

static void
begin_load (EditorDocument *self, SearchFile *incoming, gboolean restoring, guint64 cursor)
{
  self->incoming = incoming;
  self->load_cancellable = g_cancellable_new ();
  self->fill_progress = 0;
  self->restoring = restoring;
  self->cursor = cursor;
  g_signal_emit (self, changed_signal, 0);
}

/* The document is left as it was if the file cannot be read. */
void
editor_document_load_async (EditorDocument *self,
                            GFile *location,
                            GAsyncReadyCallback callback,
                            gpointer user_data)
{
  g_autoptr (SearchText) text = editor_buffer_snapshot (self->buffer);

  g_return_if_fail (self->incoming == NULL && !self->saving);

  begin_load (self, search_file_new (location), FALSE,
              search_text_byte_to_char (text, editor_buffer_get_selection (self->buffer).start));
  search_file_load_async (self->incoming, NULL, (guint64) EDITOR_MAX_FILE_MIB << 20,
                          self->load_cancellable, on_read,
                          g_task_new (self, NULL, callback, user_data));
}

void
editor_document_restore_async (EditorDocument *self,
                               const EditorDraft *draft,
                               GAsyncReadyCallback callback,
                               gpointer user_data)
{
  g_autoptr (GFile) location = draft->uri != NULL ? g_file_new_for_uri (draft->uri) : NULL;
  GError *error = NULL;
  SearchFile *file;
  GTask *task;

  g_return_if_fail (self->incoming == NULL && !self->saving);

  task = g_task_new (self, NULL, callback, user_data);
  file = search_file_new_restored (location, draft->encoding, draft->has_bom, draft->etag, &error);
  if (file == NULL)
    {
      complete (task, error);
      return;
    }
  begin_load (self, file, TRUE, draft->cursor);
  fill (self, draft->text, task);
}

void
editor_document_cancel_load (EditorDocument *self)
{
  g_cancellable_cancel (self->load_cancellable);
}

static void
on_saved (GObject *source, GAsyncResult *result, gpointer task)
{
  EditorDocument *self = g_task_get_source_object (task);
  GError *error = NULL;

  if (search_file_save_finish (self->file, result, &error))
    {
      g_set_object (&self->saved_text, g_task_get_task_data (task));
      watch_file (self);
    }
  self->told_of_disk |= g_error_matches (error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG);
  self->saving = FALSE;
  compare_with_saved (self);
  complete (task, error);
}

/* With no @destination, saves to the document's own file. Editing may go on meanwhile. */
void
editor_document_save_async (EditorDocument *self,
                            GFile *destination,
                            SearchSaveFlags flags,
                            GAsyncReadyCallback callback,
                            gpointer user_data)
{
  SearchText *text;
  GTask *task;

  g_return_if_fail (self->incoming == NULL && !self->saving);

  text = editor_buffer_snapshot (self->buffer);
  task = g_task_new (self, NULL, callback, user_data);
  g_task_set_task_data (task, text, g_object_unref);

  self->saving = TRUE;
  search_file_save_async (self->file, text, destination, flags, NULL, on_saved, task);
  g_signal_emit (self, changed_signal, 0);
}

/* Ends a load, a restore or a save. */
gboolean
editor_document_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_boolean (G_TASK (result), error);
}

static void
editor_document_finalize (GObject *object)
{
  EditorDocument *self = EDITOR_DOCUMENT (object);

  g_clear_object (&self->monitor);
  g_clear_object (&self->saved_text);
  g_object_unref (self->file);
  g_object_unref (self->buffer);

  G_OBJECT_CLASS (editor_document_parent_class)->finalize (object);
}

static void
editor_document_class_init (EditorDocumentClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = editor_document_finalize;

  changed_signal = editor_signal_new (klass, "changed");
  changed_on_disk_signal = editor_signal_new (klass, "changed-on-disk");
}

static void
editor_document_init (EditorDocument *self)
{
  self->buffer = editor_buffer_new ();
  self->file = search_file_new (NULL);
  self->saved_text = editor_buffer_snapshot (self->buffer);

  editor_connect (self->buffer, "changed", on_edited, self);
  editor_connect (self->buffer, "undo", compare_with_saved, self);
  editor_connect (self->buffer, "redo", compare_with_saved, self);
}
