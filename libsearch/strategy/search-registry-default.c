/* The registry of the usual folders. It loads in two steps, and most searches need only the first. */
#include "config.h"

#include "search-registry-private.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>

/* Meson writes this beside the library in a build tree. It holds the plugins' relative path. */
#define BUILD_MARKER "plugin-folder"

/* Found from the library's own place, so that an installation works wherever it is put. */
static char *
find_own_plugins (void)
{
  g_autofree char *library = NULL;
  g_autofree char *folder = NULL;
  g_autofree char *marker_path = NULL;
  g_autofree char *marker = NULL;
  Dl_info info;

  if (dladdr ((void *) find_own_plugins, &info) != 0 && strchr (info.dli_fname, '/') != NULL)
    library = realpath (info.dli_fname, NULL);
  if (library == NULL)
    return g_strdup (PLUGIN_DIR);

  folder = g_path_get_dirname (library);
  marker_path = g_build_filename (folder, BUILD_MARKER, NULL);
  if (g_file_get_contents (marker_path, &marker, NULL, NULL))
    return g_canonicalize_filename (g_strchomp (marker), folder);
  return g_build_filename (folder, PLUGIN_SUBDIR, NULL);
}

static SearchRegistry *partial_registry;
static SearchRegistry *default_registry;

static void
create_partial_registry (void)
{
  const char *variable = secure_getenv ("SEARCH_PLUGIN_PATH");
  g_auto (GStrv) given = g_strsplit (variable ? variable : "", G_SEARCHPATH_SEPARATOR_S, -1);
  g_autofree char *user = g_build_filename (g_get_user_data_dir (), PLUGIN_SUBDIR, NULL);
  g_autofree char *own = find_own_plugins ();
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_auto (GStrv) folders = NULL;

  g_strv_builder_addv (builder, (const char **) given);
  if (g_path_is_absolute (user))
    g_strv_builder_add (builder, user);
  g_strv_builder_add (builder, own);
  folders = g_strv_builder_end (builder);
  partial_registry = search_registry_new_partial ((const char *const *) folders);
}

static SearchRegistry *
get_partial_registry (void)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;

  pthread_once (&once, create_partial_registry);
  return partial_registry;
}

static void
create_default_registry (void)
{
  default_registry = search_registry_new_completing (get_partial_registry ());
}

/**
 * search_registry_get_default:
 *
 * Gets the registry of the usual folders, loading it on the first call: those in
 * `SEARCH_PLUGIN_PATH`, then `libsearch-1/plugins` in the user's data folder, then the one
 * installed with the library.
 *
 * Returns: (transfer none): the registry
 */
SearchRegistry *
search_registry_get_default (void)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;

  pthread_once (&once, create_default_registry);
  return default_registry;
}

SearchRegistry *
search_registry_get_default_for_literals (void)
{
  SearchRegistry *partial = get_partial_registry ();

  return g_list_model_get_n_items (G_LIST_MODEL (partial)) > 0 ? partial
                                                               : search_registry_get_default ();
}
