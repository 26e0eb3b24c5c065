#include "config.h"

#include "editor-application.h"

#include <glib/gi18n.h>
#include <gtksourceview/gtksource.h>

#include "drafts/editor-recovery.h"
#include "editor-environment.h"
#include "editor-resources.h"
#include "editor-signals.h"
#include "window/editor-window.h"

#define EXIT_TROUBLE 2

struct _EditorApplication
{
  AdwApplication parent_instance;

  char *find;
};

G_DEFINE_FINAL_TYPE (EditorApplication, editor_application, ADW_TYPE_APPLICATION)

static const struct
{
  const char *action;
  const char *keys[4];
} accelerators[] = {
  { "app.new-window", { "<Control>n" } },
  { "app.quit", { "<Control>q" } },
  { "window.close", { "<Control>w" } },
  { "win.open", { "<Control>o" } },
  { "win.save", { "<Control>s" } },
  { "win.save-as", { "<Control><Shift>s" } },
  { "win.go-to-line", { "<Control>i", "<Control>l" } },
  { "win.find-all", { "<Alt>Return", "<Alt>KP_Enter" } },
  { "win.compare", { "<Control><Shift>m" } },
  { "search.find", { "<Control>f" } },
  { "search.find-and-replace", { "<Control>h" } },
  { "search.next", { "<Control>g", "F3" } },
  { "search.previous", { "<Control><Shift>g", "<Shift>F3" } },
  { "search.replace-all", { "<Control><Alt>Return", "<Control><Alt>KP_Enter" } },
  { "search.strategy", { "<Control>m" } },
  { "search.in-selection", { "<Alt>s" } },
  { "settings.match-case", { "<Alt>c" } },
  { "settings.ignore-accents", { "<Alt>a" } },
  { "settings.whole-word", { "<Alt>w" } },
  { "settings.regex", { "<Alt>r" } },
  { "settings.allow-typos", { "<Alt>t" } },
  { "settings.several-terms", { "<Alt>m" } },
  { "settings.preserve-case", { "<Alt>p" } },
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

  editor_connect (editor_get_settings (), "changed::style", apply_style, application);
  apply_style (EDITOR_APPLICATION (application));
}

static EditorWindow *
open_window (EditorApplication *self, GFile *location)
{
  EditorWindow *window = editor_window_new (GTK_APPLICATION (self));

  if (location != NULL)
    editor_window_load (window, location);
  if (self->find != NULL)
    {
      g_autofree char *text = g_utf8_make_valid (self->find, -1);

      editor_window_find (window, text);
    }
  return window;
}

static void
editor_application_activate (GApplication *application)
{
  editor_offer_recovery (open_window (EDITOR_APPLICATION (application), NULL));
}

static void
editor_application_open (GApplication *application, GFile **files, int n_files, const char *hint)
{
  EditorWindow *last = NULL;

  for (int i = 0; i < n_files; i++)
    last = open_window (EDITOR_APPLICATION (application), files[i]);
  editor_offer_recovery (last);
}

static int
editor_application_handle_local_options (GApplication *application, GVariantDict *options)
{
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
  g_variant_dict_lookup (options, "find", "^ay", &EDITOR_APPLICATION (application)->find);
  return -1;
}

static void
editor_application_finalize (GObject *object)
{
  g_free (EDITOR_APPLICATION (object)->find);

  G_OBJECT_CLASS (editor_application_parent_class)->finalize (object);
}

static void
editor_application_class_init (EditorApplicationClass *klass)
{
  GApplicationClass *application_class = G_APPLICATION_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = editor_application_finalize;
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
  g_application_add_main_option (application, "version", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE,
                                 _ ("Print the version"), NULL);
  g_application_set_option_context_parameter_string (application, _ ("[FILE…]"));
  g_application_set_option_context_summary (application, _ ("Edit text, and find as you type"));
}
