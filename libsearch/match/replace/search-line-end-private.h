/* Which line end a replacement's line breaks take: the text's first. */
#pragma once

#include <gio/gio.h>

#include "libsearch/text/search-text.h"

/* A text's own line end is its first, or LF if there is none near enough to the start. */

const char *search_line_end_of_text (SearchText *text);

/* Reads ahead, and consumes nothing. Returns NULL with an error. */
const char *
search_line_end_of_stream (GBufferedInputStream *stream, GCancellable *cancellable, GError **error);
