/* Finds the editor's data from the program's own place, in a build tree or under any prefix. */

#include "config.h"

#include "editor-environment.h"

#include <glib/gi18n.h>
#include <locale.h>

/* Returns the first of the two folders, both relative to the program's, that holds @entry. */
static char *
find_folder (const char *when_built, const char *when_installed, const char *entry)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *base = program != NULL ? g_path_get_dirname (program) : NULL;
  const char *candidates[] = { when_built, when_installed };

  for (gsize i = 0; base != NULL && i < G_N_ELEMENTS (candidates); i++)
    {
      g_autofree char *folder = g_canonicalize_filename (candidates[i], base);
      g_autofree char *path = g_build_filename (folder, entry, NULL);

      if (g_file_test (path, G_FILE_TEST_EXISTS))
        return g_steal_pointer (&folder);
    }
  return NULL;
}

void
editor_set_up_translations (void)
{
  g_autofree char *folder =
      find_folder ("../po", "../share/locale", "pt_BR/LC_MESSAGES/" GETTEXT_PACKAGE ".mo");

  setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE, folder != NULL ? folder : LOCALE_DIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
}

static GSettingsSchema *
find_schema (void)
{
  g_autofree char *folder =
      find_folder ("../data", "../share/glib-2.0/schemas", "gschemas.compiled");
  GSettingsSchemaSource *system = g_settings_schema_source_get_default ();
  g_autoptr (GSettingsSchemaSource) own = NULL;

  if (folder != NULL)
    own = g_settings_schema_source_new_from_directory (folder, system, FALSE, NULL);
  if (own == NULL && system == NULL)
    return NULL;
  return g_settings_schema_source_lookup (own != NULL ? own : system, EDITOR_APPLICATION_ID, TRUE);
}

/* Returns NULL if the schema is missing, which the application checks before it opens a window. */
GSettings *
editor_get_settings (void)
{
  static GSettings *settings;

  if (settings == NULL)
    {
      g_autoptr (GSettingsSchema) schema = find_schema ();

      if (schema != NULL)
        settings = g_settings_new_full (schema, NULL, NULL);
    }
  return settings;
}
