/* Reading what the command line names. A path of "-" is standard input. */
#pragma once

#include <libsearch/libsearch.h>

/* The whole of a file as UTF-8, with the encoding detected if it is NULL. Errors name the file. */
SearchText *tool_read_text (const char *path, const char *encoding, GError **error);

/* The same, but no more than `max_length` bytes of it. */
GBytes *tool_read_start (const char *path, const char *encoding, gsize max_length, GError **error);
