/* Converts between UTF-8 and another encoding, a piece at a time, and loses nothing: a byte that
 * means nothing in its encoding is decoded to two stray bytes, which encode to it again. */
#pragma once

#include <glib.h>

typedef struct _SearchCodec SearchCodec;

typedef enum
{
  SEARCH_CODEC_DECODE,
  SEARCH_CODEC_ENCODE, /* Fails unless what it writes reads back as the same text. */
  SEARCH_CODEC_ENCODE_UNCHECKED,
} SearchCodecDirection;

SearchCodec *
search_codec_new (const char *encoding, SearchCodecDirection direction, GError **error);
void search_codec_free (SearchCodec *self);

/* Whether it leaves every byte as it is. */
gboolean search_codec_is_identity (SearchCodec *self);

/* Whether decoding and then encoding is known to give the same bytes. Some encodings have two ways
 * to write one character. */
gboolean search_codec_is_reversible (SearchCodec *self);

/* Whether the last piece ended part way through a character. */
gboolean search_codec_is_within_character (SearchCodec *self);

/* Appends to `out`. Pieces may be cut anywhere. Only encoding can fail. */
gboolean search_codec_convert (SearchCodec *self,
                               const guint8 *bytes,
                               gsize length,
                               gboolean at_end,
                               GString *out,
                               GError **error);

/* Converts one piece with a codec of its own. NULL if that fails, or the encoding is unknown. */
GString *search_codec_convert_all (const char *encoding,
                                   SearchCodecDirection direction,
                                   const void *bytes,
                                   gsize length,
                                   gboolean at_end);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchCodec, search_codec_free)
