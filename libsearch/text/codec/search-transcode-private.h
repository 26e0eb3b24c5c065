/* Decoding the commonest encodings, several times as fast as iconv does. */
#pragma once

#include "search-charset-private.h"

/* The room that decoding this many bytes may write in. */
#define SEARCH_TRANSCODE_ROOM(length) (3 * (length) + 16)

/* Each of these returns the end of the UTF-8 that it wrote. */

guint8 *search_transcode_bytes (const SearchByteTable *table,
                                const guint8 *at,
                                const guint8 *end,
                                guint8 *out);

/* Leaves `*at` at the end, or short of it at a lone surrogate or an unfinished character. */
guint8 *
search_transcode_utf16 (const guint8 **at, const guint8 *end, gboolean big_endian, guint8 *out);
