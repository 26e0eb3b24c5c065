#include "config.h"

#include "libsearch/search-tables-private.h"
#include "libsearch/text/search-read-private.h"
#include "search-input-private.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gunixinputstream.h>
#include <glib/gi18n-lib.h>
#include <sys/uio.h>
#include <unistd.h>

/* A wider pipe lets its writer run on while we search. */
#define WIDE_PIPE_LENGTH (512 << 10)

/* Nearly all files are shorter, and so take three system calls instead of four. */
#define PEEK_LENGTH (128 << 10)
#define LEAST_BLOCK_LENGTH 512

gboolean
search_input_open (SearchInput *self,
                   const SearchEntry *entry,
                   SearchShortcut *shortcut,
                   GError **error)
{
  /* What was listed as a file may be a pipe by now, and opening one waits for a writer. */
  int flags = O_RDONLY | (entry->is_named ? 0 : O_NONBLOCK);

  self->n_peeked = 0;
  errno = ENOENT;
  self->fd = entry->fd >= 0 || *entry->path == '\0'
                 ? entry->fd
                 : search_shortcut_open (shortcut, entry->path, flags);
  self->is_ours = entry->fd < 0 && self->fd >= 0;
  return self->fd >= 0 || search_set_errno (error);
}

/* A short read is not always the end: /proc gives a record at a time, and a bad block comes as an
 * error only at the next read. But only files in the page cache take RWF_NOWAIT at an offset and
 * come up short, and short of their end they do so between blocks. */
gboolean
search_input_peek (SearchInput *self, guint8 *buffer, gboolean *is_possible)
{
  gssize length = preadv2 (self->fd, &(struct iovec){ buffer, PEEK_LENGTH }, 1, 0, RWF_NOWAIT);

  if (length < 0 && errno != EAGAIN)
    *is_possible = FALSE;
  self->peeked = buffer;
  self->n_peeked = MAX (length, 0);
  self->status.st_size = (off_t) self->n_peeked;
  self->is_plain = self->n_peeked % LEAST_BLOCK_LENGTH != 0;
  return self->is_plain;
}

void
search_input_identify (SearchInput *self, const SearchEntry *entry, SearchShortcut *shortcut)
{
  struct stat status;

  if (!self->is_examined && search_shortcut_stat (shortcut, entry->path, &status) == 0)
    {
      self->status.st_dev = status.st_dev;
      self->status.st_ino = status.st_ino;
    }
}

gboolean
search_input_examine (SearchInput *self, const SearchEntry *entry, GError **error)
{
  self->is_examined = TRUE;
  if (fstat (self->fd, &self->status) != 0)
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
  gsize total = buffer == self->peeked && offset == 0 ? MIN (self->n_peeked, length) : 0;

  while (total < length && (total == 0 || offset + total != (guint64) self->status.st_size))
    {
      gssize n_read =
          pread (self->fd, (char *) buffer + total, length - total, (off_t) (offset + total));

      if (n_read < 0 && errno != EINTR)
        {
          search_set_errno (error);
          return -1;
        }
      if (n_read == 0)
        break;
      total += MAX (n_read, 0);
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
