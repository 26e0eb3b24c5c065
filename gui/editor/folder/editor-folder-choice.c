#include "config.h"

#include "folder/editor-folder-choice.h"

static gboolean
is_repository (GFile *folder)
{
  static const char *const records[] = { ".git", ".hg", ".jj", ".svn", ".bzr" };

  for (gsize i = 0; i < G_N_ELEMENTS (records); i++)
    {
      g_autoptr (GFile) child = g_file_get_child (folder, records[i]);

      if (g_file_query_exists (child, NULL))
        return TRUE;
    }
  return FALSE;
}

GFile *
editor_find_project (GFile *file)
{
  GFile *own = file != NULL && g_file_peek_path (file) != NULL ? g_file_get_parent (file) : NULL;

  if (own == NULL)
    return g_file_new_for_path (".");
  for (GFile *folder = g_object_ref (own); folder != NULL;)
    {
      g_autoptr (GFile) inner = folder;

      if (is_repository (inner))
        {
          g_set_object (&own, inner);
          break;
        }
      folder = g_file_get_parent (inner);
    }
  return own;
}

/* To include a folder is to include all that it holds. */
static void
add_include (SearchFolder *files, const char *top, const char *glob)
{
  g_autofree char *path = g_build_filename (top, glob, NULL);
  g_autofree char *contents = g_build_filename (glob, "**", NULL);

  search_folder_add_glob (
      files, SEARCH_GLOB_INCLUDE,
      g_str_has_suffix (glob, "/") || g_file_test (path, G_FILE_TEST_IS_DIR) ? contents : glob);
}

SearchFolder *
editor_choose_files (GFile *folder, const char *include, const char *exclude, gboolean with_ignored)
{
  const char *top = g_file_peek_path (folder);
  SearchFolder *files = search_folder_new (
      top, SEARCH_FOLDER_SKIP_BINARY | SEARCH_FOLDER_KEEP_ADDED |
               (with_ignored ? SEARCH_FOLDER_SKIP_VERSION_CONTROL : SEARCH_FOLDER_IGNORE_FILES));
  g_auto (GStrv) includes = g_strsplit (include, ",", -1);
  g_auto (GStrv) excludes = g_strsplit (exclude, ",", -1);

  for (char **glob = includes; *glob != NULL; glob++)
    if (*g_strstrip (*glob) != '\0')
      add_include (files, top, *glob);
  for (char **glob = excludes; *glob != NULL; glob++)
    if (*g_strstrip (*glob) != '\0')
      {
        search_folder_add_glob (files, SEARCH_GLOB_EXCLUDE, *glob);
        search_folder_add_glob (files, SEARCH_GLOB_EXCLUDE_FOLDER, *glob);
      }
  return files;
}
