/* Writing users' text where it could do harm: a terminal, or JSON. */
#pragma once

#include <gio/gio.h>
#include <string.h>

/* Makes room for `length` more bytes and a NUL, or ends the program with a message. */
void tool_grow (GString *out, gsize length);

/* Returns where to write up to `length` bytes; the caller adds to `out->len`. */
static inline char *
tool_reserve (GString *out, gsize length)
{
  if (G_UNLIKELY (out->allocated_len - out->len <= length))
    tool_grow (out, length);
  return out->str + out->len;
}

/* g_string_append_len() for inner loops. It leaves no NUL at the end. */
static inline void
tool_append (GString *out, const void *bytes, gsize length)
{
  memcpy (tool_reserve (out, length), bytes, length);
  out->len += length;
}

#define tool_append_literal(out, literal) tool_append (out, "" literal, sizeof (literal) - 1)

/* Appends text with control characters and stray bytes spelled out, as \x1b. Tabs stay. */
void tool_append_safe (GString *out, const void *bytes, gsize length);

/* The same if standard output is a terminal; otherwise the bytes as they are. */
void tool_append_text (GString *out, const void *bytes, gsize length);

/* Appends a JSON string, quotes included. A stray byte becomes U+FFFD. */
void tool_append_json (GString *out, const void *bytes, gsize length);

/* Looks at standard output; call it first. */
void tool_output_init (void);

/* Fails if what is printed would land in this file, to be read in its turn. */
gboolean tool_output_check_input (guint64 device, guint64 inode, GError **error);

gboolean tool_output_is_terminal (void);

/* Whether standard output is a terminal that shows colour, and NO_COLOR is not set. */
gboolean tool_output_wants_color (void);

/* Writes to standard output, after whatever stdio holds. A failure ends the program: quietly for
 * a closed pipe, otherwise with a message and status 2. */
void tool_write (const void *bytes, gsize length);
void tool_flush (void);

/* Prints "search-tool: MESSAGE" on standard error, safe for a terminal. */
void tool_complain (const char *format, ...) G_GNUC_PRINTF (1, 2);

/* Complains of the error, and returns TOOL_EXIT_ERROR. */
int tool_fail (const GError *error);
