#include "config.h"

#include "tool-output.h"
#include "tool-source.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gunixinputstream.h>
#include <glib/gi18n.h>
#include <unistd.h>

#define BLOCK_LENGTH 65536

/* A wider pipe lets its writer run on while we search. */
#define WIDE_PIPE_LENGTH (512 << 10)

gboolean
tool_set_errno (GError **error)
{
  int code = errno;

  g_set_error_literal (error, G_IO_ERROR, g_io_error_from_errno (code), g_strerror (code));
  return FALSE;
}

const char *
tool_source_get_name (const char *path)
{
  return g_str_equal (path, "-") ? "(standard input)" : path;
}

gboolean
tool_source_open (ToolSource *self, const char *path, GError **error)
{
  self->name = tool_source_get_name (path);
  self->is_stdin = self->name != path;
  self->fd = self->is_stdin ? STDIN_FILENO : open (path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
  if (self->fd < 0 || fstat (self->fd, &self->status) != 0)
    return tool_set_errno (error);
  if (S_ISDIR (self->status.st_mode))
    {
      errno = EISDIR;
      return tool_set_errno (error);
    }
  if (S_ISFIFO (self->status.st_mode) && fcntl (self->fd, F_GETPIPE_SZ) < WIDE_PIPE_LENGTH)
    fcntl (self->fd, F_SETPIPE_SZ, WIDE_PIPE_LENGTH);

  /* The files of /proc claim to be empty. */
  self->is_plain = S_ISREG (self->status.st_mode) && self->status.st_size > 0 &&
                   (!self->is_stdin || lseek (self->fd, 0, SEEK_CUR) == 0);
  return TRUE;
}

void
tool_source_close (ToolSource *self)
{
  if (self->name != NULL && self->fd >= 0 && !self->is_stdin)
    close (self->fd);
  self->fd = -1;
}

SearchDecoder *
tool_source_decode (const ToolSource *self, const char *encoding, GError **error)
{
  g_autoptr (GInputStream) stream = g_unix_input_stream_new (self->fd, FALSE);

  if (self->is_plain && lseek (self->fd, 0, SEEK_SET) != 0)
    {
      tool_set_errno (error);
      return NULL;
    }
  return search_decoder_new (stream, encoding, error);
}

void
tool_note_guess (const char *name, const char *encoding)
{
  tool_complain (_ ("%s: Read as %s, which is a guess; --encoding names another"), name, encoding);
}

GBytes *
tool_read_stream (GInputStream *stream, gsize max_length, GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);
  gssize length = 1;

  while (length > 0 && text->len < max_length)
    {
      gsize count = MIN (BLOCK_LENGTH, max_length - text->len);

      length = g_input_stream_read (stream, tool_reserve (text, count), count, NULL, error);
      if (length < 0)
        return NULL;
      text->len += length;
    }
  text->str[text->len] = '\0';
  return g_string_free_to_bytes (g_steal_pointer (&text));
}

GBytes *
tool_read_start (const char *path, const char *encoding, gsize max_length, GError **error)
{
  g_auto (ToolSource) source = { 0 };
  g_autoptr (SearchDecoder) decoder = NULL;
  GBytes *bytes = NULL;

  if (tool_source_open (&source, path, error))
    decoder = tool_source_decode (&source, encoding, error);
  if (decoder != NULL)
    bytes = tool_read_stream (G_INPUT_STREAM (decoder), max_length, error);

  if (bytes == NULL)
    g_prefix_error (error, "%s: ", source.name);
  else if (search_decoder_is_fallback (decoder))
    tool_note_guess (source.name, search_decoder_get_encoding (decoder));
  return bytes;
}

SearchText *
tool_read_text (const char *path, const char *encoding, GError **error)
{
  g_autoptr (GBytes) bytes = tool_read_start (path, encoding, G_MAXSIZE, error);

  return bytes != NULL ? search_text_new (bytes) : NULL;
}
