/* A notepad with find and replace. `notepad FILE` opens the file, and Ctrl+S saves it. */

#include <libsearch-gtk/libsearch-gtk.h>

static const char *path;

static gboolean
save (GtkWidget *window, GVariant *arguments, gpointer buffer)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *text = NULL;

  g_object_get (buffer, "text", &text, NULL);
  if (!g_file_set_contents (path, text, -1, &error))
    g_printerr ("%s\n", error->message);
  return TRUE;
}

static void
show_window (GtkApplication *application, const char *text)
{
  GtkWidget *window = gtk_application_window_new (application);
  GtkWidget *column = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *view = gtk_text_view_new ();
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (GTK_TEXT_VIEW (view));
  GtkEventController *keys = gtk_shortcut_controller_new ();

  gtk_box_append (GTK_BOX (column), search_gtk_bar_new (GTK_TEXT_VIEW (view)));
  gtk_box_append (GTK_BOX (column),
                  g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", view, "vexpand", TRUE, NULL));

  gtk_text_buffer_set_text (buffer, text, -1);
  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (keys),
      gtk_shortcut_new (gtk_shortcut_trigger_parse_string ("<Control>s"),
                        gtk_callback_action_new (save, buffer, NULL)));
  gtk_widget_add_controller (window, keys);
  g_object_set (window, "title", "Notepad", "default-width", 640, "default-height", 480, "child",
                column, NULL);
  gtk_window_present (GTK_WINDOW (window));
}

int
main (int argc, char **argv)
{
  g_autoptr (GtkApplication) application = gtk_application_new (NULL, G_APPLICATION_DEFAULT_FLAGS);
  g_autofree char *text = NULL;
  gsize length;

  path = argv[1];
  if (argc != 2 || !g_file_get_contents (path, &text, &length, NULL) ||
      !g_utf8_validate_len (text, length, NULL))
    {
      g_printerr ("usage: notepad FILE, which must be UTF-8 text\n");
      return 2;
    }
  g_signal_connect (application, "activate", G_CALLBACK (show_window), text);
  return g_application_run (G_APPLICATION (application), 1, argv);
}
