/* Opening a file or a draft in a window, and saying what was unusual about it. */

#include "config.h"

#include <glib/gi18n.h>

#include "editor-format.h"
#include "editor-signals.h"
#include "window/editor-window-private.h"

/* A load that is over before the first update shows no progress at all. */
#define PROGRESS_INTERVAL_MS 100

static gboolean
show_progress (gpointer user_data)
{
  EditorWindow *self = user_data;

  gtk_progress_bar_set_fraction (self->progress, editor_document_get_progress (self->document));
  gtk_widget_show (self->loading);
  return G_SOURCE_CONTINUE;
}

static void
begin_progress (EditorWindow *self)
{
  editor_notice_hide (self->notice);
  gtk_source_buffer_set_language (GTK_SOURCE_BUFFER (self->buffer), NULL);
  self->progress_source = g_timeout_add (PROGRESS_INTERVAL_MS, show_progress, self);
}

static void
describe_file (EditorWindow *self)
{
  g_autofree char *limit = editor_format_count (EDITOR_MAX_LINE_CHARS);
  g_autofree char *long_line = g_strdup_printf (
      _ ("A line is over %s characters long, too long to edit without freezing the window. "
         "It is shown with breaks that are not in the file. Searching works as usual."),
      limit);

  if (editor_buffer_has_stand_ins (self->buffer))
    editor_notice_show (self->notice, GTK_MESSAGE_INFO, _ ("Opened Read-Only"),
                        _ ("The file holds NULs or bytes that are not text, which editing could "
                           "damage. They are shown as ␀ and �. Searching works as usual."));
  else if (editor_buffer_has_added_breaks (self->buffer))
    editor_notice_show (self->notice, GTK_MESSAGE_INFO, _ ("Opened Read-Only"), long_line);
  else if (search_file_is_fallback (editor_document_get_file (self->document)))
    editor_notice_show (self->notice, GTK_MESSAGE_INFO, _ ("Read as Windows-1252"),
                        _ ("The file is not UTF-8. Saving keeps its encoding."));
}

static void
describe_failure (EditorWindow *self, const GError *error)
{
  g_autofree char *too_large =
      g_strdup_printf (_ ("The editor opens files of up to %d MiB. “search-tool” can find and "
                          "replace in larger ones."),
                       EDITOR_MAX_FILE_MIB);

  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    editor_notice_show (self->notice, GTK_MESSAGE_ERROR, _ ("Could Not Open the File"),
                        g_error_matches (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT) ? too_large
                                                                                  : error->message);
}

static void
end_progress (EditorWindow *self)
{
  g_clear_handle_id (&self->progress_source, g_source_remove);
  if (gtk_widget_get_focus_child (self->loading) != NULL)
    gtk_widget_grab_focus (GTK_WIDGET (self->view));
  gtk_widget_hide (self->loading);

  editor_window_guess_language (self);
  editor_view_show_cursor (self->view);
  if (editor_search_is_showing (self->search))
    editor_search_go_to_first (self->search);
}

static void
describe_draft_failure (EditorWindow *self, const GError *error)
{
  g_autofree char *path = g_filename_display_name (editor_draft_slot_get_path (self->recovering));
  /* Translators: an error, and the path of a file */
  g_autofree char *detail = g_strdup_printf (_ ("%s. It is kept in %s."), error->message, path);

  editor_notice_show (self->notice, GTK_MESSAGE_ERROR, _ ("Could Not Recover the Draft"), detail);
  g_clear_object (&self->recovering);
}

static void
on_restored (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (EditorWindow) self = user_data;
  g_autoptr (GError) error = NULL;

  if (self->closed)
    return;

  end_progress (self);
  if (!editor_document_finish (result, &error))
    {
      describe_draft_failure (self, error);
      return;
    }
  editor_autosave_adopt (self->autosave, self->recovering);
  g_clear_object (&self->recovering);
  describe_file (self);
  editor_document_check_disk (self->document);
}

static void
restore (EditorWindow *self)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (EditorDraft) draft = editor_draft_slot_read (self->recovering, &error);

  if (draft == NULL)
    {
      describe_draft_failure (self, error);
      return;
    }
  begin_progress (self);
  editor_document_restore_async (self->document, draft, on_restored, g_object_ref (self));
}

static void
on_loaded (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (EditorWindow) self = user_data;
  g_autoptr (GError) error = NULL;

  if (self->closed)
    return;

  end_progress (self);
  if (editor_document_finish (result, &error))
    describe_file (self);
  else
    describe_failure (self, error);

  if (self->recovering != NULL)
    restore (self);
}

/* Takes the place of whatever the window holds. */
void
editor_window_load (EditorWindow *self, GFile *location)
{
  begin_progress (self);
  editor_document_load_async (self->document, location, on_loaded, g_object_ref (self));
}

/* Whether the window is blank, or shows that file with nothing to lose. @location may be NULL. */
gboolean
editor_window_can_take_draft (EditorWindow *self, GFile *location)
{
  GFile *own = editor_document_get_location (self->document);

  return self->recovering == NULL && !editor_document_is_modified (self->document) &&
         !editor_document_is_saving (self->document) &&
         (own == NULL || (location != NULL && g_file_equal (own, location)));
}

void
editor_window_recover (EditorWindow *self, EditorDraftSlot *slot)
{
  self->recovering = g_object_ref (slot);
  if (editor_document_is_loading (self->document))
    editor_document_cancel_load (self->document);
  else
    restore (self);
}

static void
on_file_chosen (EditorWindow *self, int response)
{
  g_autoptr (GFile) location = editor_window_take_chosen_file (self, response);
  GtkApplication *application = gtk_window_get_application (GTK_WINDOW (self));

  if (location == NULL)
    return;

  for (GList *l = gtk_application_get_windows (application); l != NULL; l = l->next)
    if (EDITOR_IS_WINDOW (l->data))
      {
        GFile *shown = editor_document_get_location (EDITOR_WINDOW (l->data)->document);

        if (shown != NULL && g_file_equal (shown, location))
          {
            gtk_window_present (l->data);
            return;
          }
      }
  editor_window_load (
      editor_window_can_take_draft (self, NULL) ? self : editor_window_new (application), location);
}

static void
open_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  editor_window_choose_file (self, GTK_FILE_CHOOSER_ACTION_OPEN, G_CALLBACK (on_file_chosen));
}

static void
reload (EditorWindow *self)
{
  if (g_action_group_get_action_enabled (G_ACTION_GROUP (self), "reload"))
    editor_window_load (self, editor_document_get_location (self->document));
}

static void
reload_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  EditorWindow *self = user_data;
  AdwMessageDialog *dialog;

  if (!editor_document_is_modified (self->document))
    {
      reload (self);
      return;
    }

  dialog = ADW_MESSAGE_DIALOG (
      adw_message_dialog_new (GTK_WINDOW (self), _ ("Discard Changes?"),
                              _ ("Reloading loses the changes that you have not saved.")));
  adw_message_dialog_add_responses (dialog, "close", _ ("_Cancel"), "discard", _ ("_Discard"),
                                    NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  editor_connect (dialog, "response::discard", reload, self);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
cancel_load_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  editor_document_cancel_load (EDITOR_WINDOW (self)->document);
}

static void
on_changed_on_disk (EditorWindow *self)
{
  if (editor_document_is_removed (self->document))
    {
      editor_notice_show (self->notice, GTK_MESSAGE_WARNING, _ ("The File Is No Longer on Disk"),
                          _ ("It was moved or deleted. Save to keep the text that is here."));
      editor_notice_add_button (self->notice, _ ("Sa_ve As…"), "win.save-as");
    }
  else if (search_file_has_changed_on_disk (editor_document_get_file (self->document)))
    {
      editor_notice_show (self->notice, GTK_MESSAGE_WARNING, _ ("The File Changed on Disk"),
                          _ ("Another program has changed it. The text here is as you left it."));
      editor_notice_add_button (self->notice, _ ("Re_load"), "win.reload");
    }
  else
    editor_notice_hide (self->notice);
}

static void
on_active_changed (EditorWindow *self)
{
  if (gtk_window_is_active (GTK_WINDOW (self)))
    editor_document_check_disk (self->document);
}

void
editor_window_init_opening (EditorWindow *self)
{
  static const GActionEntry entries[] = {
    { "open", open_action },
    { "reload", reload_action },
    { "cancel-load", cancel_load_action },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  editor_connect (self->document, "changed-on-disk", on_changed_on_disk, self);
  g_signal_connect (self, "notify::is-active", G_CALLBACK (on_active_changed), NULL);
}
