#include "config.h"

#include "document/editor-names.h"

#include <glib/gi18n.h>

char *
editor_name_location (GFile *location)
{
  g_autofree char *name = location != NULL ? g_file_get_basename (location) : NULL;

  return name != NULL ? g_filename_display_name (name) : g_strdup (_ ("Untitled"));
}

/* The whole path, with ~ for home. Empty for NULL. */
char *
editor_name_folder (GFile *folder)
{
  g_autoptr (GFile) home = g_file_new_for_path (g_get_home_dir ());
  g_autofree char *relative = folder != NULL ? g_file_get_relative_path (home, folder) : NULL;
  g_autofree char *short_path = g_build_filename ("~", relative, NULL);

  if (folder == NULL)
    return g_strdup ("");
  if (relative != NULL || g_file_equal (folder, home))
    return g_filename_display_name (short_path);
  return g_file_get_parse_name (folder);
}

char *
editor_name_encoding (const char *encoding)
{
  return g_str_equal (encoding, EDITOR_UTF8_WITH_BOM) ? g_strdup_printf (_ ("%s with BOM"), "UTF-8")
                                                      : g_utf8_make_valid (encoding, -1);
}
