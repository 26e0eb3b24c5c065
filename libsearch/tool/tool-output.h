/* Writing users' text where it could do harm: a terminal, or JSON. */
#pragma once

#include <glib.h>

/* Appends text with control characters and stray bytes spelled out, as \x1b. Tabs stay. */
void tool_append_safe (GString *out, const void *bytes, gsize length);

/* The same if standard output is a terminal; otherwise the bytes as they are. */
void tool_append_text (GString *out, const void *bytes, gsize length);

/* Appends a JSON string, quotes included. A stray byte becomes U+FFFD. */
void tool_append_json (GString *out, const void *bytes, gsize length);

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
