#include "config.h"

#include "drafts/editor-recovery.h"

#include <glib/gi18n.h>

#include "document/editor-document.h"

#define MAX_NAMES_SHOWN 10

static GFile *
get_location (const EditorDraft *draft)
{
  return draft != NULL && draft->uri != NULL ? g_file_new_for_uri (draft->uri) : NULL;
}

static void
recover (GtkApplication *application, EditorDraftSlot *slot)
{
  g_autoptr (EditorDraft) draft = editor_draft_slot_read (slot, NULL);
  g_autoptr (GFile) location = get_location (draft);

  for (GList *l = gtk_application_get_windows (application); l != NULL; l = l->next)
    if (EDITOR_IS_WINDOW (l->data) && editor_window_can_take_draft (l->data, location))
      {
        editor_window_recover (l->data, slot);
        return;
      }
  editor_window_recover (editor_window_new (application), slot);
}

static void
on_response (AdwMessageDialog *dialog, const char *response, GPtrArray *slots)
{
  for (guint i = 0; i < slots->len; i++)
    if (g_str_equal (response, "recover"))
      recover (GTK_APPLICATION (g_application_get_default ()), slots->pdata[i]);
    else if (g_str_equal (response, "discard"))
      editor_draft_slot_discard (slots->pdata[i]);
  g_ptr_array_set_size (slots, 0);
}

static char *
describe (GPtrArray *slots)
{
  GString *body = g_string_new (_ ("The editor stopped before these changes were saved:"));

  g_string_append_c (body, '\n');
  for (guint i = 0; i < MIN (slots->len, MAX_NAMES_SHOWN); i++)
    {
      g_autoptr (GError) error = NULL;
      g_autoptr (EditorDraft) draft = editor_draft_slot_read (slots->pdata[i], &error);
      g_autoptr (GFile) location = get_location (draft);
      g_autofree char *name = editor_name_location (location);

      g_string_append_printf (body, "\n%s", draft != NULL ? name : error->message);
    }
  if (slots->len > MAX_NAMES_SHOWN)
    g_string_append (body, "\n…");
  return g_string_free (body, FALSE);
}

/* Asks what to do with the drafts of editors that were killed, if there are any. */
void
editor_offer_recovery (EditorWindow *parent)
{
  g_autoptr (GPtrArray) slots = editor_draft_slot_claim_abandoned ();
  g_autofree char *body = NULL;
  AdwMessageDialog *dialog;

  if (slots->len == 0)
    return;

  body = describe (slots);
  dialog = ADW_MESSAGE_DIALOG (
      adw_message_dialog_new (GTK_WINDOW (parent), _ ("Recover Unsaved Work?"), body));
  adw_message_dialog_add_responses (dialog, "close", _ ("_Later"), "discard", _ ("_Discard"),
                                    "recover", _ ("_Recover"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "recover", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "recover");

  g_object_set_data_full (G_OBJECT (dialog), "slots", g_ptr_array_ref (slots),
                          (GDestroyNotify) g_ptr_array_unref);
  g_signal_connect (dialog, "response", G_CALLBACK (on_response), slots);
  gtk_window_present (GTK_WINDOW (dialog));
}
