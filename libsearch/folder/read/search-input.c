#include "config.h"

#include "libsearch/search-tables-private.h"
#include "libsearch/text/search-read-private.h"
#include "search-input-private.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gunixinputstream.h>
#include <glib/gi18n-lib.h>
#include <unistd.h>

/* A wider pipe lets its writer run on while we search. */
#define WIDE_PIPE_LENGTH (512 << 10)

gboolean
search_input_open (SearchInput *self,
                   const SearchEntry *entry,
                   SearchShortcut *shortcut,
                   GError **error)
{
  /* What was listed as a file may be a pipe by now, and opening one waits for a writer. */
  int flags = O_RDONLY | (entry->is_named ? 0 : O_NONBLOCK);

  errno = ENOENT;
  self->fd = entry->fd >= 0 || *entry->path == '\0'
                 ? entry->fd
                 : search_shortcut_open (shortcut, entry->path, flags);
  self->is_ours = entry->fd < 0 && self->fd >= 0;
  if (self->fd < 0 || fstat (self->fd, &self->status) != 0)
    return search_set_errno (error);
  if (S_ISDIR (self->status.st_mode))
    {
      errno = EISDIR;
      return search_set_errno (error);
    }
  if (!entry->is_named && !S_ISREG (self->status.st_mode))
    {
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_REGULAR_FILE,
                           _ ("Not a regular file"));
      return FALSE;
    }
  if (S_ISFIFO (self->status.st_mode) && fcntl (self->fd, F_GETPIPE_SZ) < WIDE_PIPE_LENGTH)
    fcntl (self->fd, F_SETPIPE_SZ, WIDE_PIPE_LENGTH);

  /* The files of /proc claim to be empty. */
  self->is_plain = S_ISREG (self->status.st_mode) && self->status.st_size > 0 &&
                   (self->is_ours || lseek (self->fd, 0, SEEK_CUR) == 0);
  return TRUE;
}

void
search_input_close (SearchInput *self)
{
  if (self->is_ours)
    close (self->fd);
  self->is_ours = FALSE;
}

/* Mapping the file instead would crash the program if it shrank. */
gssize
search_input_read_at (
    const SearchInput *self, guint64 offset, void *buffer, gsize length, GError **error)
{
  gsize total = 0;

  while (total < length)
    {
      gssize n_read =
          pread (self->fd, (char *) buffer + total, length - total, (off_t) (offset + total));

      if (n_read < 0 && errno != EINTR)
        {
          search_set_errno (error);
          return -1;
        }
      total += MAX (n_read, 0);
      if (n_read == 0 || offset + total == (guint64) self->status.st_size)
        break;
    }
  return (gssize) total;
}

SearchDecoder *
search_input_decode (const SearchInput *self, const char *encoding, GError **error)
{
  g_autoptr (GInputStream) stream = g_unix_input_stream_new (self->fd, FALSE);

  if (self->is_plain && lseek (self->fd, 0, SEEK_SET) != 0)
    {
      search_set_errno (error);
      return NULL;
    }
  return search_decoder_new (stream, encoding, error);
}

/* It is lent, not shared, since a callback may start another search on the same thread. */
static GPrivate spare_memory = G_PRIVATE_INIT (g_free);

guint8 *
search_buffer_place (SearchBuffer *self, guint64 offset)
{
  if (self->memory == NULL)
    {
      self->memory = g_private_get (&spare_memory);
      g_private_set (&spare_memory, NULL);
    }
  if (self->memory == NULL)
    self->memory = g_malloc (SEARCH_BUFFER_LENGTH + SEARCH_READ_SLACK);
  return search_read_place (self->memory, offset);
}

void
search_buffer_clear (SearchBuffer *self)
{
  if (self->memory != NULL)
    g_private_replace (&spare_memory, g_steal_pointer (&self->memory));
}
