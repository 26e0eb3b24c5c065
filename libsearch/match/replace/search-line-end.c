#include "search-line-end-private.h"

#include "libsearch/text/search-text-private.h"

/* A stream has to hold this much in memory while it looks. */
#define LOOK_AHEAD_LIMIT ((gsize) 8 << 20)
#define STEP 4096

/* Returns NULL if it takes more text to tell; only the last of these bytes is then of use. */
static const char *
find_line_end (const guint8 *bytes, gsize length, gboolean is_last)
{
  for (gsize i = 0; i < length; i++)
    {
      if (bytes[i] == '\n')
        return "\n";
      if (bytes[i] == '\r' && i + 1 < length)
        return bytes[i + 1] == '\n' ? "\r\n" : "\r";
    }
  if (!is_last)
    return NULL;
  return length > 0 && bytes[length - 1] == '\r' ? "\r" : "\n";
}

const char *
search_line_end_of_text (SearchText *text)
{
  guint64 end = MIN (search_text_get_length (text), LOOK_AHEAD_LIMIT);
  const char *line_end = NULL;

  for (guint64 offset = 0; line_end == NULL; offset += STEP - 1)
    {
      guint8 bytes[STEP];
      gsize length = MIN (STEP, end - offset);

      search_text_copy (text, offset, length, bytes);
      line_end = find_line_end (bytes, length, offset + length == end);
    }
  return line_end;
}

const char *
search_line_end_of_stream (GBufferedInputStream *stream, GCancellable *cancellable, GError **error)
{
  const char *line_end = NULL;
  gsize length = 0;

  while (line_end == NULL)
    {
      gsize from = length > 0 ? length - 1 : 0;
      const guint8 *bytes;
      gssize n_read;

      if (length == g_buffered_input_stream_get_buffer_size (stream))
        g_buffered_input_stream_set_buffer_size (stream, MIN (2 * length, LOOK_AHEAD_LIMIT));
      n_read = g_buffered_input_stream_fill (stream, -1, cancellable, error);
      if (n_read < 0)
        return NULL;
      bytes = g_buffered_input_stream_peek_buffer (stream, &length);
      line_end =
          find_line_end (bytes + from, length - from, n_read == 0 || length == LOOK_AHEAD_LIMIT);
    }
  return line_end;
}
