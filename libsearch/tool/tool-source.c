#include "config.h"

#include "tool-source.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gunixinputstream.h>
#include <unistd.h>

GBytes *
tool_read_start (const char *path, const char *encoding, gsize max_length, GError **error)
{
  int fd = g_str_equal (path, "-") ? dup (STDIN_FILENO) : open (path, O_RDONLY | O_CLOEXEC);

  if (fd < 0)
    {
      g_set_error (error, G_IO_ERROR, g_io_error_from_errno (errno), "%s: %s", path,
                   g_strerror (errno));
      return NULL;
    }

  g_autoptr (GInputStream) stream = g_unix_input_stream_new (fd, TRUE);
  g_autoptr (GString) text = g_string_new (NULL);
  char block[65536];
  gssize length = 1;

  while (length > 0 && text->len < max_length)
    {
      length = g_input_stream_read (stream, block, MIN (sizeof block, max_length - text->len), NULL,
                                    error);
      if (length < 0)
        return NULL;
      g_string_append_len (text, block, length);
    }
  return g_string_free_to_bytes (g_steal_pointer (&text));
}

SearchText *
tool_read_text (const char *path, const char *encoding, GError **error)
{
  g_autoptr (GBytes) bytes = tool_read_start (path, encoding, G_MAXSIZE, error);

  return bytes != NULL ? search_text_new (bytes) : NULL;
}
