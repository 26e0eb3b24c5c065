#pragma once

#include "search-encoding-private.h"

/* How much of a file's start is looked at for a BOM or for UTF-16. */
#define SEARCH_ENCODING_START_LENGTH 1024

/* The normalized name, or NULL to detect one, completed by what the start of a file says. NULL if
 * the start settles nothing. */
const char *search_encoding_read_start (const char *asked,
                                        const guint8 *bytes,
                                        gsize length,
                                        gsize *bom_length);

gsize search_encoding_count_ascii (const guint8 *bytes, gsize length);

/* UTF-8 or the fallback, for bytes that begin with the file's first that is not ASCII. */
const char *search_encoding_judge (const guint8 *bytes, gsize length);
