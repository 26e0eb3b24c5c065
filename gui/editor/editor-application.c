#include "config.h"

#include "editor-application.h"

#include <glib/gi18n.h>
#include <gtksourceview/gtksource.h>

#include "editor-environment.h"
#include "editor-resources.h"
#include "signals.h"
#include "window/editor-recovery.h"
#include "window/editor-sidebar.h"
#include "window/editor-zoom.h"

#define EXIT_TROUBLE 2

struct _EditorApplication
{
  AdwApplication parent_instance;

  char *find;
  char *encoding;
  GPtrArray *files;
};

G_DEFINE_FINAL_TYPE (EditorApplication, editor_application, ADW_TYPE_APPLICATION)

static const struct
{
  const char *action;
  const char *keys[4];
} accelerators[] = {
  { "app.new-window", { "<Control>n" } },
  { "app.quit", { "<Control>q" } },
  { "app.zoom-in", { "<Control>plus", "<Control>equal", "<Control>KP_Add" } },
  { "app.zoom-out", { "<Control>minus", "<Control>KP_Subtract" } },
  { "app.zoom-reset", { "<Control>0", "<Control>KP_0" } },
  { "win.new-tab", { "<Control>t" } },
  { "win.close-tab", { "<Control>w" } },
  { "win.open", { "<Control>o" } },
  { "win.find-in-files", { "<Control><Shift>f" } },
  { "win.replace-in-files", { "<Control><Shift>h" } },
  { "win.step-in-files(1)", { "F4" } },
  { "win.step-in-files(-1)", { "<Shift>F4" } },
  { "page.save", { "<Control>s" } },
  { "page.save-as", { "<Control><Shift>s" } },
  { "page.go-to-line", { "<Control>i", "<Control>l" } },
  { "page.compare", { "<Control><Shift>m" } },

  /* The bar has these too, but only from its view and itself. */
  { "search.find", { "<Control>f" } },
  { "search.find-and-replace", { "<Control>h" } },
};

/* Each launch is its own process, so that it has its own plugins and a crash costs no other. */
GApplication *
editor_application_new (void)
{
  editor_register_resource ();
  return g_object_new (EDITOR_TYPE_APPLICATION, "application-id", EDITOR_APPLICATION_ID, "flags",
                       G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE, NULL);
}

static void
new_window_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  editor_window_new (self);
}

static void
quit_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  g_autoptr (GList) windows = g_list_copy (gtk_application_get_windows (self));

  for (GList *l = windows; l != NULL; l = l->next)
    gtk_window_close (l->data);
}

static void
about_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  adw_show_about_window (gtk_application_get_active_window (self), "application-name",
                         _ ("Search Editor"), "application-icon", EDITOR_APPLICATION_ID, "version",
                         PACKAGE_VERSION, "comments", _ ("Edit text, and find as you type"),
                         "license-type", GTK_LICENSE_MIT_X11, NULL);
}

static void
apply_style (EditorApplication *self)
{
  g_autofree char *style = g_settings_get_string (editor_get_settings (), "style");
  AdwColorScheme scheme = ADW_COLOR_SCHEME_DEFAULT;

  if (g_str_equal (style, "light"))
    scheme = ADW_COLOR_SCHEME_FORCE_LIGHT;
  else if (g_str_equal (style, "dark"))
    scheme = ADW_COLOR_SCHEME_FORCE_DARK;
  adw_style_manager_set_color_scheme (adw_style_manager_get_default (), scheme);
}

static void
editor_application_startup (GApplication *application)
{
  static const GActionEntry entries[] = {
    { "new-window", new_window_action },
    { "quit", quit_action },
    { "about", about_action },
  };

  G_APPLICATION_CLASS (editor_application_parent_class)->startup (application);
  gtk_source_init ();
  gtk_window_set_default_icon_name (EDITOR_APPLICATION_ID);

  /* An animated scroll aims at a pixel, which moves while GTK measures a large file's lines. */
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, NULL);

  g_action_map_add_action_entries (G_ACTION_MAP (application), entries, G_N_ELEMENTS (entries),
                                   application);
  for (gsize i = 0; i < G_N_ELEMENTS (accelerators); i++)
    gtk_application_set_accels_for_action (GTK_APPLICATION (application), accelerators[i].action,
                                           accelerators[i].keys);

  editor_offer_zoom (application);
  gui_connect (editor_get_settings (), "changed::style", apply_style, application);
  apply_style (EDITOR_APPLICATION (application));
}

static void
editor_application_window_added (GtkApplication *application, GtkWindow *window)
{
  GTK_APPLICATION_CLASS (editor_application_parent_class)->window_added (application, window);
  if (EDITOR_IS_WINDOW (window))
    editor_offer_sidebar (EDITOR_WINDOW (window));
}

static gboolean
is_local_folder (GFile *file)
{
  return g_file_peek_path (file) != NULL &&
         g_file_test (g_file_peek_path (file), G_FILE_TEST_IS_DIR);
}

static void
editor_application_open (GApplication *application, GFile **files, int n_files, const char *hint)
{
  EditorApplication *self = EDITOR_APPLICATION (application);
  EditorWindow *window = editor_window_new (GTK_APPLICATION (self));

  for (int i = 0; i < MAX (n_files, 1); i++)
    {
      EditorPage *page;

      if (i < n_files && is_local_folder (files[i]))
        {
          editor_find_in_folder (window, files[i], self->find);
          continue;
        }
      page = i < n_files ? editor_window_open (window, files[i], self->encoding)
                         : editor_window_get_page (window);
      if (self->find != NULL)
        search_gtk_bar_find (editor_page_get_bar (page), self->find);
    }
  editor_offer_recovery (window);
}

static void
editor_application_activate (GApplication *application)
{
  g_autoptr (GPtrArray) files = g_steal_pointer (&EDITOR_APPLICATION (application)->files);

  editor_application_open (application, files != NULL ? (GFile **) files->pdata : NULL,
                           files != NULL ? files->len : 0, "");
}

/* GApplication's own reading would take `link/..` for another folder than the shell does. */
static GFile *
locate (const char *argument, GError **error)
{
  const char *scheme = g_uri_peek_scheme (argument);

  if (scheme != NULL && !g_file_test (argument, G_FILE_TEST_EXISTS) &&
      argument[strlen (scheme) + 1] == '/')
    return g_file_new_for_uri (argument);
  return search_locate (argument, NULL, error);
}

static gboolean
read_arguments (EditorApplication *self, GVariantDict *options, GError **error)
{
  g_autoptr (SearchFile) trial = search_file_new (NULL);
  g_auto (GStrv) arguments = NULL;

  g_variant_dict_lookup (options, "find", "^ay", &self->find);
  if (g_variant_dict_lookup (options, "encoding", "s", &self->encoding) &&
      !search_file_set_encoding (trial, self->encoding, FALSE, error))
    return FALSE;

  self->files = g_ptr_array_new_with_free_func (g_object_unref);
  g_variant_dict_lookup (options, G_OPTION_REMAINING, "^aay", &arguments);
  for (guint i = 0; arguments != NULL && arguments[i] != NULL; i++)
    {
      GFile *file = locate (arguments[i], error);

      if (file == NULL)
        return FALSE;
      g_ptr_array_add (self->files, file);
    }
  return TRUE;
}

static int
editor_application_handle_local_options (GApplication *application, GVariantDict *options)
{
  g_autoptr (GError) error = NULL;

  if (g_variant_dict_contains (options, "version"))
    {
      g_print ("search-editor %s\n", PACKAGE_VERSION);
      return EXIT_SUCCESS;
    }
  if (editor_get_settings () == NULL)
    {
      g_printerr (_ ("search-editor: the settings schema %s is not installed\n"),
                  EDITOR_APPLICATION_ID);
      return EXIT_TROUBLE;
    }
  if (!read_arguments (EDITOR_APPLICATION (application), options, &error))
    {
      g_printerr ("search-editor: %s\n", error->message);
      return EXIT_TROUBLE;
    }
  return -1;
}

static void
editor_application_finalize (GObject *object)
{
  EditorApplication *self = EDITOR_APPLICATION (object);

  g_free (self->find);
  g_free (self->encoding);
  g_clear_pointer (&self->files, g_ptr_array_unref);

  G_OBJECT_CLASS (editor_application_parent_class)->finalize (object);
}

static void
editor_application_class_init (EditorApplicationClass *klass)
{
  GApplicationClass *application_class = G_APPLICATION_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = editor_application_finalize;
  GTK_APPLICATION_CLASS (klass)->window_added = editor_application_window_added;
  application_class->startup = editor_application_startup;
  application_class->activate = editor_application_activate;
  application_class->open = editor_application_open;
  application_class->handle_local_options = editor_application_handle_local_options;
}

static void
editor_application_init (EditorApplication *self)
{
  GApplication *application = G_APPLICATION (self);

  /* Read as a file name, since GLib refuses a string that is not ASCII in the C locale. */
  g_application_add_main_option (application, "find", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_FILENAME,
                                 _ ("Open with a search for TEXT showing"), _ ("TEXT"));
  g_application_add_main_option (application, "encoding", 0, G_OPTION_FLAG_NONE,
                                 G_OPTION_ARG_STRING, _ ("Read the files in this encoding"),
                                 _ ("NAME"));
  g_application_add_main_option (application, G_OPTION_REMAINING, 0, G_OPTION_FLAG_NONE,
                                 G_OPTION_ARG_FILENAME_ARRAY, "", _ ("[FILE…] [FOLDER]"));
  g_application_add_main_option (application, "version", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE,
                                 _ ("Print the version"), NULL);
  g_application_set_option_context_summary (application, _ ("Edit text, and find as you type"));
}
