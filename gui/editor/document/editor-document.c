#include "config.h"

#include "document/editor-document.h"

#include <glib/gi18n.h>

#include "document/editor-line-ends.h"
#include "signals.h"

/* The part of the progress bar that reading takes up; filling the buffer is the slow part. */
#define READING_SHARE 0.1

struct _EditorDocument
{
  GObject parent_instance;

  EditorBuffer *buffer;
  SearchGtkMirror *mirror;
  SearchFile *file;
  char *chosen_encoding; /* NULL unless the user named it */
  gboolean is_guessed;
  gboolean has_mixed_line_ends;
  gboolean has_converted_line_ends;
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
  char *incoming_encoding;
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

SearchGtkMirror *
editor_document_get_mirror (EditorDocument *self)
{
  return self->mirror;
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

/* Whether a load or a save may start. */
gboolean
editor_document_is_idle (EditorDocument *self)
{
  return !self->saving && !search_gtk_mirror_get_locked (self->mirror);
}

gboolean
editor_document_is_guessed (EditorDocument *self)
{
  return self->is_guessed;
}

const char *
editor_document_get_chosen_encoding (EditorDocument *self)
{
  return self->chosen_encoding;
}

double
editor_document_get_progress (EditorDocument *self)
{
  if (self->incoming == NULL)
    return 1;
  return READING_SHARE * search_file_get_progress (self->incoming) +
         (1 - READING_SHARE) * search_gtk_mirror_get_progress (self->mirror);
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
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self->mirror);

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

/* An edit may put the text back as it was saved. */
static void
on_action_ended (EditorDocument *self)
{
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self->mirror);

  if (self->modified && self->saved_text != NULL && !search_gtk_mirror_get_locked (self->mirror) &&
      search_text_get_length (text) == search_text_get_length (self->saved_text))
    compare_with_saved (self);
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
    gui_connect (self->monitor, "changed", editor_document_check_disk, self);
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

static void
survey_line_ends (EditorDocument *self)
{
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self->mirror);
  const char *commonest = editor_line_end_find_commonest (text, &self->has_mixed_line_ends);

  if (commonest != NULL)
    editor_buffer_set_line_end (self->buffer, commonest);
}

/* Undo may take back a conversion of line ends. */
static void
on_text_swapped (EditorDocument *self)
{
  if (self->has_converted_line_ends)
    survey_line_ends (self);
  compare_with_saved (self);
}

static void
on_lock_changed (EditorDocument *self)
{
  if (self->incoming == NULL && !search_gtk_mirror_get_locked (self->mirror))
    on_text_swapped (self);
  else
    g_signal_emit (self, changed_signal, 0);
}

/* LF, CRLF or CR; empty if the text has several. */
const char *
editor_document_name_line_end (EditorDocument *self)
{
  return self->has_mixed_line_ends
             ? ""
             : editor_line_end_get_name (editor_buffer_get_line_end (self->buffer));
}

/* Has @finder convert them, in its own time, as one step of undo. */
gboolean
editor_document_convert_line_ends (EditorDocument *self,
                                   const char *name,
                                   SearchGtkFinder *finder,
                                   GError **error)
{
  const char *line_end = editor_line_end_from_name (name);
  g_autoptr (SearchReplacer) converter = editor_line_end_new_converter (line_end, error);

  if (converter == NULL)
    return FALSE;

  /* This choice stands if the text has no line end yet. */
  editor_buffer_set_line_end (self->buffer, line_end);
  self->has_converted_line_ends = TRUE;
  on_text_swapped (self);
  if (!g_str_equal (editor_document_name_line_end (self), name))
    search_gtk_finder_rewrite (finder, converter);
  return TRUE;
}

static void
end_load (EditorDocument *self)
{
  g_clear_object (&self->incoming);
  g_clear_object (&self->load_cancellable);
  g_clear_pointer (&self->incoming_encoding, g_free);
  search_gtk_mirror_unlock (self->mirror);
}

static void
on_filled (GObject *source, GAsyncResult *result, gpointer task)
{
  EditorDocument *self = g_task_get_source_object (task);
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self->mirror);
  guint64 cursor = search_text_char_to_byte (text, self->cursor);
  GError *error = NULL;
  gboolean filled = search_gtk_mirror_fill_finish (self->mirror, result, &error);
  gboolean restored = filled && self->restoring;

  g_object_unref (self->file);
  self->file = filled ? g_object_ref (self->incoming) : search_file_new (NULL);
  g_set_object (&self->saved_text, (restored ? NULL : text));
  g_free (self->chosen_encoding);
  self->chosen_encoding = filled ? g_strdup (self->incoming_encoding) : NULL;

  /* A draft does not say how its encoding was known. */
  self->is_guessed = restored ? !g_str_has_prefix (search_file_get_encoding (self->file), "UTF-")
                              : search_file_is_fallback (self->file);

  self->has_converted_line_ends = FALSE;
  self->has_mixed_line_ends = search_file_has_mixed_line_ends (self->file);
  editor_buffer_set_line_end (self->buffer, search_file_get_line_end (self->file));
  if (restored)
    survey_line_ends (self);
  search_gtk_mirror_select (self->mirror, cursor, cursor);

  watch_file (self);
  end_load (self);
  complete (task, error);
}

static void
fill (EditorDocument *self, GBytes *bytes, GTask *task)
{
  self->modified = FALSE;
  self->removed = FALSE;
  gtk_source_buffer_set_language (GTK_SOURCE_BUFFER (self->buffer), NULL);
  search_gtk_mirror_fill_async (self->mirror, bytes, self->load_cancellable, on_filled, task);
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
      if (self->incoming_encoding == NULL ||
          search_file_set_encoding (self->incoming, self->incoming_encoding, FALSE, &error))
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

/* The lock starts here, or what was typed while the file is read would be wiped. */
static void
begin_load (EditorDocument *self, SearchFile *incoming, gboolean restoring, guint64 cursor)
{
  self->incoming = incoming;
  self->load_cancellable = g_cancellable_new ();
  self->restoring = restoring;
  self->cursor = cursor;
  search_gtk_mirror_lock (self->mirror);
}

/* The document is left as it was if the file cannot be read. With no @encoding, it is detected. */
void
editor_document_load_async (EditorDocument *self,
                            GFile *location,
                            const char *encoding,
                            GAsyncReadyCallback callback,
                            gpointer user_data)
{
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self->mirror);
  SearchRange selection;

  g_return_if_fail (editor_document_is_idle (self));

  search_gtk_mirror_get_selection (self->mirror, &selection);
  self->incoming_encoding = g_strdup (encoding);
  begin_load (self, search_file_new (location), FALSE,
              search_text_byte_to_char (text, selection.start));
  search_file_load_async (self->incoming, encoding, (guint64) EDITOR_MAX_FILE_MIB << 20,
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

  g_return_if_fail (editor_document_is_idle (self));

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
  SearchFile *file = SEARCH_FILE (source);
  GError *error = NULL;

  if (search_file_save_finish (file, result, &error))
    {
      if (g_set_object (&self->file, file))
        {
          g_free (self->chosen_encoding);
          self->chosen_encoding = g_strdup (search_file_get_encoding (file));
          self->is_guessed = FALSE;
        }
      g_set_object (&self->saved_text, g_task_get_task_data (task));
      watch_file (self);
    }
  self->told_of_disk |= g_error_matches (error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG);
  self->saving = FALSE;
  compare_with_saved (self);
  complete (task, error);
}

static gboolean
has_stray_bytes (SearchText *text)
{
  g_autoptr (GBytes) bytes = search_text_get_bytes (text, NULL);
  const char *p = g_bytes_get_data (bytes, NULL);
  const char *end = p + g_bytes_get_size (bytes);

  for (; p < end && !g_utf8_validate_len (p, end - p, &p); p++)
    if (*p != '\0')
      return TRUE;
  return FALSE;
}

/* The document takes the new encoding only once a save in it has worked. */
static SearchFile *
new_converted_file (EditorDocument *self, SearchText *text, const char *encoding, GError **error)
{
  gboolean is_marked_utf8 = g_str_equal (encoding, EDITOR_UTF8_WITH_BOM);
  const char *name = is_marked_utf8 ? "UTF-8" : encoding;

  if (g_ascii_strcasecmp (name, search_file_get_encoding (self->file)) != 0 &&
      search_gtk_mirror_has_stand_ins (self->mirror) && has_stray_bytes (text))
    {
      g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                   _ ("Some bytes are not text in %s, and so cannot be converted. Delete them, or "
                      "reopen the file in its right encoding."),
                   search_file_get_encoding (self->file));
      return NULL;
    }
  return search_file_new_restored (search_file_get_location (self->file), name,
                                   is_marked_utf8 || g_str_has_prefix (name, "UTF-16") ||
                                       g_str_has_prefix (name, "UTF-32"),
                                   search_file_get_etag (self->file), error);
}

/* NULL for @destination or @encoding means the document's own. Editing may go on meanwhile. */
void
editor_document_save_async (EditorDocument *self,
                            GFile *destination,
                            const char *encoding,
                            SearchSaveFlags flags,
                            GAsyncReadyCallback callback,
                            gpointer user_data)
{
  g_autoptr (SearchFile) file = NULL;
  GError *error = NULL;
  SearchText *text;
  GTask *task;

  g_return_if_fail (editor_document_is_idle (self));

  text = search_gtk_mirror_get_snapshot (self->mirror);
  task = g_task_new (self, NULL, callback, user_data);
  g_task_set_task_data (task, text, g_object_unref);
  file = encoding != NULL ? new_converted_file (self, text, encoding, &error)
                          : g_object_ref (self->file);
  if (file == NULL)
    {
      complete (task, error);
      return;
    }

  self->saving = TRUE;
  search_file_save_async (file, text, destination, flags, NULL, on_saved, task);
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
  g_free (self->chosen_encoding);
  g_object_unref (self->mirror);

  /* GTK 4.8 never frees a buffer that has had a selection. Emptying it is slow, and no use at exit. */
  if (g_list_model_get_n_items (gtk_window_get_toplevels ()) > 0)
    {
      gtk_text_buffer_set_enable_undo (GTK_TEXT_BUFFER (self->buffer), FALSE);
      gtk_text_buffer_set_text (GTK_TEXT_BUFFER (self->buffer), "", 0);
    }
  g_object_unref (self->buffer);

  G_OBJECT_CLASS (editor_document_parent_class)->finalize (object);
}

static void
editor_document_class_init (EditorDocumentClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = editor_document_finalize;

  changed_signal = gui_signal_new (klass, "changed");
  changed_on_disk_signal = gui_signal_new (klass, "changed-on-disk");
}

static void
editor_document_init (EditorDocument *self)
{
  self->buffer = editor_buffer_new ();
  self->mirror = search_gtk_mirror_for_buffer (GTK_TEXT_BUFFER (self->buffer));
  search_gtk_mirror_set_plain (self->mirror, TRUE);
  self->file = search_file_new (NULL);
  self->saved_text = search_gtk_mirror_get_snapshot (self->mirror);

  gui_connect (self->buffer, "changed", on_edited, self);
  gui_connect (self->buffer, "end-user-action", on_action_ended, self);
  gui_connect (self->buffer, "undo", on_text_swapped, self);
  gui_connect (self->buffer, "redo", on_text_swapped, self);
  gui_connect (self->mirror, "notify::locked", on_lock_changed, self);
}
