/* GFile tidies a path as mere text, so that “link/..” leads to another folder than the kernel's.
 * Here the kernel is asked about every part that tidying would drop. */
#include "config.h"

#include "libsearch/search-tables-private.h"
#include "search-location-private.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static char *
fail (GError **error, int code)
{
  errno = code;
  search_set_errno (error);
  return NULL;
}

/* The length of an absolute path up to the end of its last “..”, or 0. */
static gsize
measure_to_last_parent (const char *path)
{
  gsize length = 0;

  for (const char *at = path; (at = strstr (at, "/..")) != NULL;)
    {
      at += strlen ("/..");
      if (*at == '/' || *at == '\0')
        length = at - path;
    }
  return length;
}

char *
search_resolve_path (const char *path, const char *folder, GError **error)
{
  g_autofree char *current = NULL;
  g_autofree char *whole = NULL;
  struct stat status;
  gsize head_length;

  if (*path == '\0')
    return fail (error, ENOENT);
  if (g_path_is_absolute (path))
    whole = g_strdup (path);
  else
    {
      if (folder == NULL)
        folder = current = g_get_current_dir ();
      /* GLib answers “/” where the current folder has been removed. */
      if (current != NULL && g_str_equal (current, "/") && getcwd (current, sizeof "/") == NULL)
        return fail (error, ENOENT);
      whole = g_build_filename (folder, path, NULL);
    }

  if ((g_str_has_suffix (whole, "/") || g_str_has_suffix (whole, "/.")) &&
      stat (whole, &status) != 0)
    return fail (error, errno);

  head_length = measure_to_last_parent (whole);
  if (head_length > 0)
    {
      g_autofree char *head = g_strndup (whole, head_length);
      g_autofree char *tail = g_strdup (whole + head_length);
      g_autofree char *real_head = realpath (head, NULL);

      if (real_head == NULL)
        return fail (error, errno);
      g_free (whole);
      whole = g_build_filename (real_head, tail, NULL);
    }

  return g_canonicalize_filename (whole, "/");
}

/**
 * search_locate:
 * @path: (type filename): a path that a user gave
 * @folder: (type filename) (nullable): the absolute path of the folder that a relative @path starts
 *   from, or `NULL` for the current one
 * @error: set as opening it would, if @path goes through a folder that is not there
 *
 * Finds the file that a path means to the shell and to `open()`: after a symbolic link, `..` is the
 * parent of the link's target. `g_file_new_for_path()` would give another file. Other links stay in
 * the name, and the file need not exist. A URI is not understood.
 *
 * Returns: (transfer full): the file's location, or `NULL` on error
 */
GFile *
search_locate (const char *path, const char *folder, GError **error)
{
  g_autofree char *whole = NULL;

  g_return_val_if_fail (path != NULL, NULL);
  g_return_val_if_fail (folder == NULL || g_path_is_absolute (folder), NULL);

  whole = search_resolve_path (path, folder, error);
  /* g_file_new_for_path() would load GIO's modules, and look for the session bus. */
  return whole != NULL ? g_vfs_get_file_for_path (g_vfs_get_local (), whole) : NULL;
}
