#include "config.h"

#include "drafts/editor-autosave.h"

#include "signals.h"

/* A draft follows an edit by half a second, and by a second more for each 10 MB to be written. */
#define DELAY_MS 500
#define BYTES_PER_MS 10000

struct _EditorAutosave
{
  GObject parent_instance;

  EditorDocument *document;
  EditorDraftSlot *slot;
  GError *error;
  guint timeout;
  gboolean writing;
  gboolean outdated;
};

typedef struct
{
  EditorDraftSlot *slot;
  EditorDraft *draft;
  SearchText *text;
} Job;

G_DEFINE_FINAL_TYPE (EditorAutosave, editor_autosave, G_TYPE_OBJECT)

static guint failed_signal;

static void schedule (EditorAutosave *self);

static Job *
job_new (EditorAutosave *self)
{
  SearchFile *file = editor_document_get_file (self->document);
  SearchGtkMirror *mirror = editor_document_get_mirror (self->document);
  GFile *location = search_file_get_location (file);
  Job *job = g_new0 (Job, 1);
  SearchRange selection;

  search_gtk_mirror_get_selection (mirror, &selection);
  job->slot = g_object_ref (self->slot);
  job->text = search_gtk_mirror_get_snapshot (mirror);
  job->draft = g_new0 (EditorDraft, 1);
  job->draft->uri = location != NULL ? g_file_get_uri (location) : NULL;
  job->draft->etag = g_strdup (search_file_get_etag (file));
  job->draft->encoding = g_strdup (search_file_get_encoding (file));
  job->draft->has_bom = search_file_has_bom (file);
  job->draft->cursor = search_text_byte_to_char (job->text, selection.start);
  return job;
}

static void
job_free (gpointer data)
{
  Job *job = data;

  g_object_unref (job->slot);
  g_object_unref (job->text);
  editor_draft_free (job->draft);
  g_free (job);
}

static void
write_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Job *job = data;
  GError *error = NULL;

  job->draft->text = search_text_get_bytes (job->text, NULL);
  if (editor_draft_slot_write (job->slot, job->draft, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

/* The reference is not the task's, which could drop it, and the buffer with it, on its thread. */
static void
on_written (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (EditorAutosave) self = user_data;
  gboolean was_failing = self->error != NULL;

  g_clear_error (&self->error);
  self->writing = FALSE;
  if (!g_task_propagate_boolean (G_TASK (result), &self->error) && !was_failing)
    g_signal_emit (self, failed_signal, 0);
  if (self->outdated)
    schedule (self);
  g_application_release (g_application_get_default ());
}

static gboolean
write_draft (gpointer user_data)
{
  EditorAutosave *self = user_data;
  g_autoptr (GTask) task = g_task_new (NULL, NULL, on_written, g_object_ref (self));

  if (self->slot == NULL)
    self->slot = editor_draft_slot_new ();
  self->timeout = 0;
  self->outdated = FALSE;
  self->writing = TRUE;

  /* Quitting in mid-write would leave a draft of changes that the user has discarded. */
  g_application_hold (g_application_get_default ());
  g_task_set_task_data (task, job_new (self), job_free);
  g_task_run_in_thread (task, write_in_thread);
  return G_SOURCE_REMOVE;
}

static void
discard (EditorAutosave *self)
{
  self->outdated = FALSE;
  g_clear_handle_id (&self->timeout, g_source_remove);
  if (self->slot != NULL)
    editor_draft_slot_discard (self->slot);
  g_clear_object (&self->slot);
}

static void
schedule (EditorAutosave *self)
{
  g_autoptr (SearchText) text = NULL;

  if (!editor_document_is_modified (self->document))
    {
      discard (self);
      return;
    }

  self->outdated = TRUE;
  if (self->timeout != 0 || self->writing)
    return;

  text = search_gtk_mirror_get_snapshot (editor_document_get_mirror (self->document));
  self->timeout =
      g_timeout_add (DELAY_MS + search_text_get_length (text) / BYTES_PER_MS, write_draft, self);
}

EditorAutosave *
editor_autosave_new (EditorDocument *document)
{
  EditorAutosave *self = g_object_new (EDITOR_TYPE_AUTOSAVE, NULL);

  self->document = g_object_ref (document);
  gui_connect (document, "changed", schedule, self);
  gui_connect (editor_document_get_buffer (document), "changed", schedule, self);
  return self;
}

const GError *
editor_autosave_get_error (EditorAutosave *self)
{
  return self->error;
}

/* Carries on in the slot that the document was recovered from. */
void
editor_autosave_adopt (EditorAutosave *self, EditorDraftSlot *slot)
{
  discard (self);
  self->slot = g_object_ref (slot);
}

/* Drops the draft, and writes no more. */
void
editor_autosave_stop (EditorAutosave *self)
{
  g_signal_handlers_disconnect_by_data (self->document, self);
  g_signal_handlers_disconnect_by_data (editor_document_get_buffer (self->document), self);
  discard (self);
}

static void
editor_autosave_finalize (GObject *object)
{
  EditorAutosave *self = EDITOR_AUTOSAVE (object);

  g_clear_handle_id (&self->timeout, g_source_remove);
  g_clear_object (&self->slot);
  g_clear_error (&self->error);
  g_object_unref (self->document);

  G_OBJECT_CLASS (editor_autosave_parent_class)->finalize (object);
}

static void
editor_autosave_class_init (EditorAutosaveClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = editor_autosave_finalize;

  failed_signal = gui_signal_new (klass, "failed");
}

static void
editor_autosave_init (EditorAutosave *self)
{
}
