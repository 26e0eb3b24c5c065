#include "config.h"

#include "libsearch/search-error.h"
#include "libsearch/search-tables-private.h"
#include "libsearch/text/search-read-private.h"
#include "search-path-private.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <unistd.h>

/* Git's own limit for a list of patterns. */
#define MAX_SMALL_FILE_MIB 100

static int
leave (int folder, int result)
{
  int code = errno;

  if (folder >= 0)
    close (folder);
  errno = code;
  return result;
}

/* Opens folders along the path until the kernel will take the rest. -1 on an error. */
static int
approach (const char **path)
{
  int folder = AT_FDCWD;

  if (**path == '\0')
    *path = ".";
  while (folder != -1 && strnlen (*path, PATH_MAX) == PATH_MAX)
    {
      const char *slash = memrchr (*path + 1, '/', PATH_MAX - 2);
      g_autofree char *step = NULL;

      if (slash == NULL)
        break;
      step = g_strndup (*path, slash - *path);
      folder = leave (folder, openat (folder, step, O_PATH | O_DIRECTORY | O_CLOEXEC));
      *path = slash + strspn (slash, "/");
    }
  return folder;
}

int
search_path_open (const char *path, int flags)
{
  int folder = approach (&path);

  return folder == -1 ? -1 : leave (folder, openat (folder, path, flags | O_CLOEXEC | O_NOCTTY));
}

int
search_path_stat (const char *path, struct stat *status)
{
  int folder = approach (&path);

  return folder == -1 ? -1 : leave (folder, fstatat (folder, path, status, 0));
}

struct _SearchShortcut
{
  GString *path;
  int fd;
};

SearchShortcut *
search_shortcut_new (void)
{
  SearchShortcut *self = g_new (SearchShortcut, 1);

  *self = (SearchShortcut){ g_string_new (NULL), -1 };
  return self;
}

void
search_shortcut_free (SearchShortcut *self)
{
  leave (self->fd, 0);
  g_string_free (self->path, TRUE);
  g_free (self);
}

/* The last name in the path, if its folder is now open. */
static const char *
take_shortcut (SearchShortcut *self, const char *path)
{
  const char *slash = self != NULL ? strrchr (path, '/') : NULL;
  gsize length = slash != NULL ? slash + 1 - path : 0;

  if (slash == NULL || slash[1] == '\0')
    return NULL;
  if (length != self->path->len || memcmp (path, self->path->str, length) != 0)
    {
      g_string_append_len (g_string_truncate (self->path, 0), path, (gssize) length);
      self->fd = leave (self->fd, search_path_open (self->path->str, O_PATH | O_DIRECTORY));
    }
  return self->fd >= 0 ? slash + 1 : NULL;
}

int
search_shortcut_open (SearchShortcut *self, const char *path, int flags)
{
  const char *name = take_shortcut (self, path);

  return name != NULL ? openat (self->fd, name, flags | O_CLOEXEC | O_NOCTTY)
                      : search_path_open (path, flags);
}

int
search_shortcut_stat (SearchShortcut *self, const char *path, struct stat *status)
{
  const char *name = take_shortcut (self, path);

  return name != NULL ? fstatat (self->fd, name, status, 0) : search_path_stat (path, status);
}

static GString *
read_small_file (int fd, GError **error)
{
  g_autofree guint8 *memory = NULL;
  struct stat status;
  guint8 *bytes;
  gssize length;

  if (fstat (fd, &status) != 0 || !S_ISREG (status.st_mode))
    return NULL;
  if (status.st_size > MAX_SMALL_FILE_MIB << 20)
    {
      g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT,
                   _ ("The list of rules is longer than the limit of %d MiB"), MAX_SMALL_FILE_MIB);
      return NULL;
    }
  memory = g_malloc (status.st_size + SEARCH_READ_SLACK);
  bytes = search_read_place (memory, 0);
  length = TEMP_FAILURE_RETRY (read (fd, bytes, status.st_size));
  if (length >= 0)
    return g_string_new_len ((const char *) bytes, length);
  search_set_errno (error);
  return NULL;
}

GString *
search_path_read (const char *path, int flags, GError **error)
{
  int fd = search_path_open (path, O_RDONLY | O_NONBLOCK | flags);
  GString *text = NULL;

  if (fd >= 0)
    {
      text = read_small_file (fd, error);
      close (fd);
    }
  else if (errno != ENOENT && errno != ENOTDIR && errno != ELOOP)
    search_set_errno (error);
  return text;
}
