/* Saving a window's document, what to do when that fails, and closing without losing it. */

#include "config.h"

#include <glib/gi18n.h>

#include "editor-signals.h"
#include "window/editor-window-private.h"

static void save (EditorWindow *self);

static void
describe_failure (EditorWindow *self, const GError *error)
{
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG))
    {
      editor_notice_show (self->notice, GTK_MESSAGE_ERROR,
                          _ ("Not Saved: the File Changed on Disk"),
                          _ ("Saving over it would lose what another program has written."));
      editor_notice_add_button (self->notice, _ ("_Overwrite"), "win.overwrite");
    }
  else
    editor_notice_show (self->notice, GTK_MESSAGE_ERROR, _ ("Could Not Save the File"),
                        error->message);

  if (g_error_matches (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING))
    editor_notice_add_button (self->notice, _ ("Save as _UTF-8"), "win.save-as-utf-8");
  else
    editor_notice_add_button (self->notice, _ ("Sa_ve As…"), "win.save-as");
}

static void
on_saved (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (EditorWindow) self = user_data;
  g_autoptr (GError) error = NULL;
  gboolean again = self->save_again;

  self->save_again = FALSE;
  if (!editor_document_finish (result, &error))
    {
      self->close_after_save = FALSE;
      describe_failure (self, error);
      return;
    }

  if (editor_buffer_is_editable (self->buffer))
    editor_notice_hide (self->notice);
  if (self->destination != NULL)
    editor_window_guess_language (self);

  if (again)
    save (self);
  else if (self->close_after_save)
    {
      self->close_after_save = FALSE;
      gtk_window_close (GTK_WINDOW (self));
    }
}

static void
save_to (EditorWindow *self, GFile *destination, SearchSaveFlags flags)
{
  g_set_object (&self->destination, destination);
  self->save_flags = flags;
  editor_document_save_async (self->document, destination, flags, on_saved, g_object_ref (self));
}

/* The chooser has already asked about replacing a file. */
static void
on_destination_chosen (EditorWindow *self, int response)
{
  g_autoptr (GFile) destination = editor_window_take_chosen_file (self, response);

  if (destination != NULL)
    save_to (self, destination, SEARCH_SAVE_OVERWRITE);
  else
    self->close_after_save = FALSE;
}

static void
save_as (EditorWindow *self)
{
  editor_window_choose_file (self, GTK_FILE_CHOOSER_ACTION_SAVE,
                             G_CALLBACK (on_destination_chosen));
}

static void
save (EditorWindow *self)
{
  if (editor_document_is_saving (self->document))
    self->save_again = TRUE;
  else if (editor_document_get_location (self->document) == NULL)
    save_as (self);
  else
    save_to (self, NULL, SEARCH_SAVE_NONE);
}

static void
save_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  save (self);
}

static void
save_as_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  save_as (self);
}

static void
overwrite_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  save_to (self, EDITOR_WINDOW (self)->destination, SEARCH_SAVE_OVERWRITE);
}

static void
save_as_utf8_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  EditorWindow *self = user_data;
  g_autoptr (GError) error = NULL;

  if (search_file_set_encoding (editor_document_get_file (self->document), "UTF-8", FALSE, &error))
    save_to (self, self->destination, self->save_flags);
  else
    describe_failure (self, error);
}

static gboolean
destroy_window (gpointer self)
{
  gtk_window_destroy (self);
  return G_SOURCE_REMOVE;
}

/* The dialog goes on using its parent for a moment after it responds. */
static void
on_close_response (EditorWindow *self, const char *response)
{
  if (g_str_equal (response, "discard"))
    g_idle_add_full (G_PRIORITY_HIGH, destroy_window, g_object_ref (self), g_object_unref);
  else if (g_str_equal (response, "save"))
    {
      self->close_after_save = TRUE;
      save (self);
    }
}

static void
ask_to_save (EditorWindow *self)
{
  g_autofree char *name = editor_name_location (editor_document_get_location (self->document));
  AdwMessageDialog *dialog =
      ADW_MESSAGE_DIALOG (adw_message_dialog_new (GTK_WINDOW (self), _ ("Save Changes?"), NULL));

  adw_message_dialog_format_body (dialog, _ ("“%s” has changes that are not saved."), name);
  adw_message_dialog_add_responses (dialog, "close", _ ("_Cancel"), "discard", _ ("_Discard"),
                                    "save", _ ("_Save"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "save");
  editor_connect (dialog, "response", on_close_response, self);
  gtk_window_present (GTK_WINDOW (dialog));
}

/* Returns whether the window may close now. If not, it closes later or stays, as the user says. */
gboolean
editor_window_confirm_close (EditorWindow *self)
{
  if (editor_document_is_saving (self->document))
    self->close_after_save = TRUE;
  else if (editor_document_is_modified (self->document))
    ask_to_save (self);
  else
    return TRUE;
  return FALSE;
}

void
editor_window_init_saving (EditorWindow *self)
{
  static const GActionEntry entries[] = {
    { "save", save_action },
    { "save-as", save_as_action },
    { "overwrite", overwrite_action },
    { "save-as-utf-8", save_as_utf8_action },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
}
