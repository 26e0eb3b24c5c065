/* Asks for a file or a folder. The dialog belongs to a widget, and goes when that does. */

#include "config.h"

#include "page/editor-chooser.h"

#include <glib/gi18n.h>

#include "document/editor-document.h"
#include "signals.h"

GtkFileChooser *
editor_get_chooser (GtkWidget *owner)
{
  return g_object_get_data (G_OBJECT (owner), "chooser");
}

static void
on_response (GtkWidget *owner, int response)
{
  g_autoptr (GObject) chooser = g_object_steal_data (G_OBJECT (owner), "chooser");
  g_autoptr (GFile) chosen = response == GTK_RESPONSE_ACCEPT
                                 ? gtk_file_chooser_get_file (GTK_FILE_CHOOSER (chooser))
                                 : NULL;

  ((EditorChosenFunc) g_object_get_data (chooser, "func")) (owner, chosen);
}

/* Starts in the folder that holds @near, which may be NULL. */
void
editor_choose_file (GtkWidget *owner,
                    GtkFileChooserAction action,
                    GFile *near,
                    EditorChosenFunc func)
{
  const char *titles[] = { [GTK_FILE_CHOOSER_ACTION_OPEN] = _ ("Open File"),
                           [GTK_FILE_CHOOSER_ACTION_SAVE] = _ ("Save As"),
                           [GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER] = _ ("Choose a Folder") };
  g_autoptr (GFile) folder = near != NULL ? g_file_get_parent (near) : NULL;
  g_autofree char *name = editor_name_location (near);
  GtkFileChooserNative *chooser;

  if (editor_get_chooser (owner) != NULL)
    return;

  chooser = gtk_file_chooser_native_new (titles[action], GTK_WINDOW (gtk_widget_get_root (owner)),
                                         action, NULL, NULL);
  if (folder != NULL && g_file_query_exists (folder, NULL))
    gtk_file_chooser_set_current_folder (GTK_FILE_CHOOSER (chooser), folder, NULL);
  if (action == GTK_FILE_CHOOSER_ACTION_SAVE)
    gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (chooser), name);

  g_object_set_data (G_OBJECT (chooser), "func", func);
  g_object_set_data_full (G_OBJECT (owner), "chooser", chooser, g_object_unref);
  gui_connect (chooser, "response", on_response, owner);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (chooser), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}
