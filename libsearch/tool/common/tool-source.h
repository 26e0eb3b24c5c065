/* Reading one file that the command line names. A path of "-" is standard input. */
#pragma once

#include <libsearch/libsearch.h>
#include <sys/stat.h>

typedef struct
{
  const char *name; /* The path, or "(standard input)". */
  int fd;
  struct stat status;
  gboolean is_stdin;
  gboolean is_plain; /* A regular file, open at its start: it can be read anywhere, and again. */
} ToolSource;

/* The errors of these do not name the file. */

gboolean tool_source_open (ToolSource *self, const char *path, GError **error);
void tool_source_close (ToolSource *self);

/* The source's text from its start, with the encoding detected if it is NULL. */
SearchDecoder *tool_source_decode (const ToolSource *self, const char *encoding, GError **error);

const char *tool_source_get_name (const char *path);
gboolean tool_set_errno (GError **error);
void tool_note_guess (const char *name, const char *encoding);

/* The whole of a file as UTF-8. These errors name the file. */
SearchText *tool_read_text (const char *path, const char *encoding, GError **error);

/* The same, but no more than `max_length` bytes of it. */
GBytes *tool_read_start (const char *path, const char *encoding, gsize max_length, GError **error);

/* Up to `max_length` bytes of a stream. */
GBytes *tool_read_stream (GInputStream *stream, gsize max_length, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ToolSource, tool_source_close)
