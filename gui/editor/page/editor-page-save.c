/* Saving a page's document, what to do when that fails, and closing without losing it. */

#include "config.h"

#include <glib/gi18n.h>

#include "page/editor-chooser.h"
#include "page/editor-page-private.h"
#include "signals.h"

static void save (EditorPage *self);

static void
describe_failure (EditorPage *self, const GError *error)
{
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG))
    {
      editor_notice_show (self->notice, GTK_MESSAGE_ERROR,
                          _ ("Not Saved: the File Changed on Disk"),
                          _ ("Saving over it would lose what another program has written."));
      editor_notice_add_button (self->notice, _ ("_Overwrite"), "page.overwrite");
    }
  else
    editor_notice_show (self->notice, GTK_MESSAGE_ERROR, _ ("Could Not Save the File"),
                        error->message);

  if (g_error_matches (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING))
    editor_notice_add_button (self->notice, _ ("Save as _UTF-8"), "page.save-in::UTF-8");
  else
    editor_notice_add_button (self->notice, _ ("Sa_ve As…"), "page.save-as");

  /* Naming the guessed encoding saves a text that would be guessed otherwise next time. */
  if (g_error_matches (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING))
    editor_notice_add_button (self->notice, _ ("_Encoding…"), "page.encoding");
}

static gboolean
emit_close (gpointer self)
{
  if (!EDITOR_PAGE (self)->is_shut)
    g_signal_emit_by_name (self, "close");
  return G_SOURCE_REMOVE;
}

static void
on_saved (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (EditorPage) self = user_data;
  g_autoptr (GError) error = NULL;
  g_autofree char *name = editor_name_location (editor_document_get_location (self->document));
  gboolean again = self->save_again;

  self->save_again = FALSE;
  if (self->is_shut)
    return;
  if (!editor_document_finish (result, &error))
    {
      self->close_after_save = FALSE;
      describe_failure (self, error);
      return;
    }

  editor_notice_hide (self->notice);
  if (self->destination != NULL)
    editor_buffer_guess_language (self->buffer, name);
  g_clear_object (&self->destination);
  self->save_flags = SEARCH_SAVE_NONE;
  g_signal_emit_by_name (self, "file-used");

  if (again)
    save (self);
  else if (self->close_after_save)
    {
      self->close_after_save = FALSE;
      emit_close (self);
    }
}

/* To the destination, in the encoding and with the flags that the page holds. */
static void
try_saving (EditorPage *self)
{
  if (editor_document_is_idle (self->document))
    editor_document_save_async (self->document, self->destination, self->encoding, self->save_flags,
                                on_saved, g_object_ref (self));
  else
    editor_notice_show (self->notice, GTK_MESSAGE_ERROR, _ ("Could Not Save the File"),
                        _ ("The text is still being changed or saved. Try again in a moment."));
}

/* The chooser has already asked about replacing a file. */
static void
on_destination_chosen (GtkWidget *owner, GFile *destination)
{
  EditorPage *self = EDITOR_PAGE (owner);

  g_set_object (&self->destination, destination);
  self->save_flags = destination != NULL ? SEARCH_SAVE_OVERWRITE : SEARCH_SAVE_NONE;
  if (destination != NULL)
    try_saving (self);
  else
    self->close_after_save = FALSE;
}

static void
choose_destination (EditorPage *self)
{
  editor_choose_file (GTK_WIDGET (self), GTK_FILE_CHOOSER_ACTION_SAVE,
                      editor_document_get_location (self->document), on_destination_chosen);
}

/* NULL is the document's own encoding. */
static void
save_in (EditorPage *self, const char *encoding)
{
  g_free (self->encoding);
  self->encoding = g_strdup (encoding);
  if (self->destination == NULL && editor_document_get_location (self->document) == NULL)
    choose_destination (self);
  else
    try_saving (self);
}

/* A Replace All that is part done is no text to save, so this waits for it as for another save. */
static void
save (EditorPage *self)
{
  self->save_again = !editor_document_is_idle (self->document);
  if (self->save_again)
    return;

  g_clear_object (&self->destination);
  self->save_flags = SEARCH_SAVE_NONE;
  save_in (self, NULL);
}

static void
on_replaced (EditorPage *self)
{
  if (self->save_again && !self->is_shut)
    save (self);
}

static void
save_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  save (self);
}

static void
save_as_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  g_clear_pointer (&EDITOR_PAGE (self)->encoding, g_free);
  choose_destination (self);
}

static void
overwrite_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  EDITOR_PAGE (self)->save_flags = SEARCH_SAVE_OVERWRITE;
  try_saving (self);
}

static void
on_conversion_response (EditorPage *self, const char *response, GObject *dialog)
{
  if (g_str_equal (response, "convert"))
    save_in (self, g_object_get_data (dialog, "encoding"));
}

/* A wrong guess does no harm until the text is written in another encoding. */
static void
ask_to_convert (EditorPage *self, const char *encoding)
{
  SearchFile *file = editor_document_get_file (self->document);
  const char *guess = search_file_get_encoding (file);
  g_autofree char *sample = search_file_read_sample (file, guess);
  g_autofree char *name = editor_name_encoding (encoding);
  AdwMessageDialog *dialog = editor_page_new_dialog (self, NULL, NULL);

  adw_message_dialog_format_heading (dialog, _ ("Convert to %s?"), name);
  adw_message_dialog_format_body (
      dialog,
      _ ("The file was read as %s, which is a guess:\n\n%s\n\nIf that looks wrong, converting "
         "would "
         "garble it for good. Cancel, and reopen it in its right encoding."),
      guess, sample != NULL ? sample : "…");
  adw_message_dialog_add_responses (dialog, "close", _ ("_Cancel"), "convert", _ ("Con_vert"),
                                    NULL);
  adw_message_dialog_set_response_appearance (dialog, "convert", ADW_RESPONSE_DESTRUCTIVE);
  g_object_set_data_full (G_OBJECT (dialog), "encoding", g_strdup (encoding), g_free);
  gui_connect (dialog, "response", on_conversion_response, self);
  gtk_window_present (GTK_WINDOW (dialog));
}

/* Straight after a failed Save As, this goes on with that destination. */
static void
save_in_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  EditorPage *self = user_data;
  const char *encoding = g_variant_get_string (parameter, NULL);
  const char *own = search_file_get_encoding (editor_document_get_file (self->document));

  if (!gtk_widget_get_visible (GTK_WIDGET (self->notice)))
    {
      g_clear_object (&self->destination);
      self->save_flags = SEARCH_SAVE_NONE;
    }

  if (editor_document_is_guessed (self->document) && g_ascii_strcasecmp (encoding, own) != 0)
    ask_to_convert (self, encoding);
  else
    save_in (self, encoding);
}

/* The dialog goes on using its parent for a moment after it responds. */
static void
on_close_response (EditorPage *self, const char *response)
{
  if (g_str_equal (response, "discard"))
    {
      self->is_discarded = TRUE;
      g_idle_add_full (G_PRIORITY_HIGH, emit_close, g_object_ref (self), g_object_unref);
    }
  else if (g_str_equal (response, "save"))
    {
      self->close_after_save = TRUE;
      save (self);
    }
}

static void
ask_to_save (EditorPage *self)
{
  g_autofree char *name = editor_name_location (editor_document_get_location (self->document));
  AdwMessageDialog *dialog = editor_page_new_dialog (self, _ ("Save Changes?"), NULL);

  adw_message_dialog_format_body (dialog, _ ("“%s” has changes that are not saved."), name);
  adw_message_dialog_add_responses (dialog, "close", _ ("_Cancel"), "discard", _ ("_Discard"),
                                    "save", _ ("_Save"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "save");
  gui_connect (dialog, "response", on_close_response, self);
  gtk_window_present (GTK_WINDOW (dialog));
}

/* Returns whether the page may close now. If not, it emits "close" later or stays, as the user says. */
gboolean
editor_page_confirm_close (EditorPage *self)
{
  if (editor_document_is_saving (self->document))
    self->close_after_save = TRUE;
  else if (editor_document_is_modified (self->document) && !self->is_discarded)
    ask_to_save (self);
  else
    return TRUE;
  return FALSE;
}

void
editor_page_init_saving (EditorPage *self)
{
  static const GActionEntry entries[] = {
    { "save", save_action },
    { "save-as", save_as_action },
    { "overwrite", overwrite_action },
    { "save-in", save_in_action, "s" },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  gui_connect (self->finder, "replaced", on_replaced, self);
}
