/* Opening a file or a draft in a page, and saying what was unusual about it. */

#include "config.h"

#include <glib/gi18n.h>

#include "page/editor-page-private.h"
#include "signals.h"

/* A load that is over before the first update shows no progress at all. */
#define PROGRESS_INTERVAL_MS 100

static gboolean
show_progress (gpointer user_data)
{
  EditorPage *self = user_data;

  gtk_progress_bar_set_fraction (self->progress, editor_document_get_progress (self->document));
  gtk_widget_show (self->loading);
  return G_SOURCE_CONTINUE;
}

static void
begin_progress (EditorPage *self)
{
  editor_notice_hide (self->notice);
  self->progress_source = g_timeout_add (PROGRESS_INTERVAL_MS, show_progress, self);
}

static void
describe_guess (EditorPage *self)
{
  SearchFile *file = editor_document_get_file (self->document);
  const char *encoding = search_file_get_encoding (file);
  g_autofree char *title = g_strdup_printf (_ ("Read as %s, Which Is a Guess"), encoding);

  editor_notice_show (self->notice, GTK_MESSAGE_INFO, title,
                      _ ("The file does not say what its encoding is. Saving keeps it."));
  editor_notice_add_button (self->notice, _ ("_Encoding…"), "page.encoding");
}

static void
describe_file (EditorPage *self)
{
  if (editor_document_is_guessed (self->document))
    describe_guess (self);
  else if (search_gtk_mirror_has_stand_ins (self->mirror))
    {
      editor_notice_show (self->notice, GTK_MESSAGE_INFO, _ ("Some Bytes Are Not Text"),
                          _ ("They are shown as ␀ or as boxes, and saved exactly as they are."));
      editor_notice_add_button (self->notice, _ ("_Encoding…"), "page.encoding");
    }
  else if (search_gtk_mirror_has_added_breaks (self->mirror))
    editor_notice_show (self->notice, GTK_MESSAGE_INFO, _ ("A Long Line Is Shown in Pieces"),
                        _ ("Those breaks are not in the file, and are neither found nor saved."));
}

static void
describe_failure (EditorPage *self, const GError *error)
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

/* Selects and shows a range of the text, once any load has ended. It is cut to fit. */
void
editor_page_select (EditorPage *self, const SearchRange *range)
{
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self->mirror);
  guint64 length = search_text_get_length (text);

  g_clear_pointer (&self->wanted_selection, g_free);
  if (editor_document_is_loading (self->document))
    {
      self->wanted_selection = g_memdup2 (range, sizeof *range);
      return;
    }
  search_gtk_mirror_select (self->mirror, MIN (range->start, length), MIN (range->end, length));
  search_gtk_finder_show_selection (self->finder);
}

static void
end_progress (EditorPage *self)
{
  g_autofree char *name = editor_name_location (editor_document_get_location (self->document));
  g_autofree SearchRange *wanted = g_steal_pointer (&self->wanted_selection);

  g_clear_handle_id (&self->progress_source, g_source_remove);
  if (gtk_widget_get_focus_child (self->loading) != NULL)
    gtk_widget_grab_focus (GTK_WIDGET (self->view));
  gtk_widget_hide (self->loading);

  editor_buffer_guess_language (self->buffer, name);
  search_gtk_finder_show_selection (self->finder);
  if (wanted != NULL)
    editor_page_select (self, wanted);
  else if (gtk_widget_get_visible (GTK_WIDGET (self->bar)))
    search_gtk_finder_select_first (self->finder);
}

static void
describe_draft_failure (EditorPage *self, const GError *error)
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
  g_autoptr (EditorPage) self = user_data;
  g_autoptr (GError) error = NULL;

  if (self->is_shut)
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
restore (EditorPage *self)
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
  g_autoptr (EditorPage) self = user_data;
  g_autoptr (GError) error = NULL;

  if (self->is_shut)
    return;

  end_progress (self);
  if (editor_document_finish (result, &error))
    {
      describe_file (self);
      g_signal_emit_by_name (self, "file-used");
    }
  else
    describe_failure (self, error);

  if (self->recovering != NULL)
    restore (self);
}

/* Takes the place of whatever the page holds. With no @encoding, it is detected. */
void
editor_page_load (EditorPage *self, GFile *location, const char *encoding)
{
  begin_progress (self);
  editor_document_load_async (self->document, location, encoding, on_loaded, g_object_ref (self));
}

/* Whether the page is blank, or shows that file with nothing to lose. @location may be NULL. */
gboolean
editor_page_can_take (EditorPage *self, GFile *location)
{
  GFile *own = editor_document_get_location (self->document);

  return self->recovering == NULL && !editor_document_is_modified (self->document) &&
         (editor_document_is_idle (self->document) ||
          editor_document_is_loading (self->document)) &&
         (own == NULL || (location != NULL && g_file_equal (own, location)));
}

void
editor_page_recover (EditorPage *self, EditorDraftSlot *slot)
{
  self->recovering = g_object_ref (slot);
  if (editor_document_is_loading (self->document))
    editor_document_cancel_load (self->document);
  else
    restore (self);
}

static void
reload (EditorPage *self, const char *encoding)
{
  g_autoptr (GFile) location = g_object_ref (editor_document_get_location (self->document));

  if (editor_document_is_idle (self->document))
    editor_page_load (self, location, encoding);
}

static void
on_reload_confirmed (EditorPage *self, const char *response, GObject *dialog)
{
  reload (self, g_object_get_data (dialog, "encoding"));
}

/* With a parameter, it is the encoding to read the file in. */
static void
reload_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  EditorPage *self = user_data;
  const char *encoding = parameter != NULL ? g_variant_get_string (parameter, NULL)
                                           : editor_document_get_chosen_encoding (self->document);
  AdwMessageDialog *dialog;

  if (!editor_document_is_modified (self->document))
    {
      reload (self, encoding);
      return;
    }

  dialog = editor_page_new_dialog (self, _ ("Discard Changes?"),
                                   _ ("Reloading loses the changes that you have not saved."));
  adw_message_dialog_add_responses (dialog, "close", _ ("_Cancel"), "discard", _ ("_Discard"),
                                    NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  g_object_set_data_full (G_OBJECT (dialog), "encoding", g_strdup (encoding), g_free);
  gui_connect (dialog, "response::discard", on_reload_confirmed, self);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
cancel_load_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  editor_document_cancel_load (EDITOR_PAGE (self)->document);
}

static void
on_changed_on_disk (EditorPage *self)
{
  if (editor_document_is_removed (self->document))
    {
      editor_notice_show (self->notice, GTK_MESSAGE_WARNING, _ ("The File Is No Longer on Disk"),
                          _ ("It was moved or deleted. Save to keep the text that is here."));
      editor_notice_add_button (self->notice, _ ("Sa_ve As…"), "page.save-as");
    }
  else if (search_file_has_changed_on_disk (editor_document_get_file (self->document)))
    {
      editor_notice_show (self->notice, GTK_MESSAGE_WARNING, _ ("The File Changed on Disk"),
                          _ ("Another program has changed it. The text here is as you left it."));
      editor_notice_add_button (self->notice, _ ("Re_load"), "page.reload");
    }
  else
    editor_notice_hide (self->notice);
}

void
editor_page_init_opening (EditorPage *self)
{
  static const GActionEntry entries[] = {
    { "reload", reload_action },
    { "reopen-as", reload_action, "s" },
    { "cancel-load", cancel_load_action },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  gui_connect (self->document, "changed-on-disk", on_changed_on_disk, self);
}
