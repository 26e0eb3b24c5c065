#pragma once

#include <libsearch/text/search-decoder.h>

G_BEGIN_DECLS

#define SEARCH_TYPE_ENCODER (search_encoder_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchEncoder, search_encoder, SEARCH, ENCODER, GFilterOutputStream)

SEARCH_API SearchEncoder *
search_encoder_new (GOutputStream *base, const char *encoding, gboolean bom, GError **error);
SEARCH_API SearchEncoder *search_encoder_new_for_decoder (GOutputStream *base,
                                                          SearchDecoder *decoder);

G_END_DECLS
