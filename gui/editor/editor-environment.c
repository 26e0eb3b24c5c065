/* Finds the editor's schema from the program's own place, in a build tree or under any prefix. */

#include "config.h"

#include "editor-environment.h"

#define G_SETTINGS_ENABLE_BACKEND
#include <gio/gsettingsbackend.h>

static char *
find_schema_folder (void)
{
  static const char *const places[] = { "../share/glib-2.0/schemas", "../../data" };
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *base = program != NULL ? g_path_get_dirname (program) : NULL;

  for (gsize i = 0; base != NULL && i < G_N_ELEMENTS (places); i++)
    {
      g_autofree char *path = g_build_filename (base, places[i], "gschemas.compiled", NULL);

      if (g_file_test (path, G_FILE_TEST_EXISTS))
        return g_path_get_dirname (path);
    }
  return NULL;
}

static GSettingsSchema *
find_schema (void)
{
  g_autofree char *folder = find_schema_folder ();
  GSettingsSchemaSource *system = g_settings_schema_source_get_default ();
  g_autoptr (GSettingsSchemaSource) own = NULL;

  if (folder != NULL)
    own = g_settings_schema_source_new_from_directory (folder, system, FALSE, NULL);
  if (own == NULL && system == NULL)
    return NULL;
  return g_settings_schema_source_lookup (own != NULL ? own : system, EDITOR_APPLICATION_ID, TRUE);
}

/* With no session bus, as under ssh, dconf undoes every change, and no option could be turned on. */
static GSettingsBackend *
choose_backend (void)
{
  g_autofree char *path =
      g_build_filename (g_get_user_config_dir (), "search-editor", "settings.ini", NULL);
  g_autoptr (GDBusConnection) bus = NULL;

  if (g_getenv ("GSETTINGS_BACKEND") != NULL)
    return g_settings_backend_get_default ();

  bus = g_bus_get_sync (G_BUS_TYPE_SESSION, NULL, NULL);
  return bus != NULL ? g_settings_backend_get_default ()
                     : g_keyfile_settings_backend_new (path, "/", NULL);
}

/* Returns NULL if the schema is missing, which the application checks before it opens a window. */
GSettings *
editor_get_settings (void)
{
  static GSettings *settings;

  if (settings == NULL)
    {
      g_autoptr (GSettingsSchema) schema = find_schema ();
      g_autoptr (GSettingsBackend) backend = choose_backend ();

      if (schema != NULL)
        settings = g_settings_new_full (schema, backend, NULL);
    }
  return settings;
}

/* All the bars share these, and the settings keep them. */
SearchGtkOptions *
editor_get_options (void)
{
  static SearchGtkOptions *options;

  if (options == NULL)
    {
      options = search_gtk_options_new ();
      search_gtk_options_bind (options, editor_get_settings ());
    }
  return options;
}
