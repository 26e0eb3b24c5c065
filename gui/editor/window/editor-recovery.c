#include "config.h"

#include "window/editor-recovery.h"

#include <glib/gi18n.h>

#define MAX_NAMES_SHOWN 10

static GFile *
get_location (const EditorDraft *draft)
{
  return draft != NULL && draft->uri != NULL ? g_file_new_for_uri (draft->uri) : NULL;
}

static void
recover (EditorWindow *parent, EditorDraftSlot *slot)
{
  g_autoptr (EditorDraft) draft = editor_draft_slot_read (slot, NULL);
  g_autoptr (GFile) location = get_location (draft);
  g_autoptr (GPtrArray) pages = editor_list_pages ();
  EditorPage *page = NULL;

  for (guint i = 0; i < pages->len && page == NULL; i++)
    if (editor_page_can_take (pages->pdata[i], location))
      page = pages->pdata[i];
  if (page == NULL)
    page = editor_window_add_page (parent);
  editor_page_recover (page, slot);
  editor_show_page (page);
}

static void
on_response (AdwMessageDialog *dialog, const char *response, GPtrArray *slots)
{
  for (guint i = 0; i < slots->len; i++)
    if (g_str_equal (response, "recover"))
      recover (EDITOR_WINDOW (gtk_window_get_transient_for (GTK_WINDOW (dialog))), slots->pdata[i]);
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
