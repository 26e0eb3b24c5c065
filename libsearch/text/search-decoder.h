#pragma once

#include <gio/gio.h>
#include <libsearch/search-macros.h>

G_BEGIN_DECLS

#define SEARCH_TYPE_DECODER (search_decoder_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchDecoder, search_decoder, SEARCH, DECODER, GFilterInputStream)

SEARCH_API SearchDecoder *
search_decoder_new (GInputStream *base, const char *encoding, GError **error);

SEARCH_API const char *search_decoder_get_encoding (SearchDecoder *self);
SEARCH_API gboolean search_decoder_has_bom (SearchDecoder *self);
SEARCH_API gboolean search_decoder_is_fallback (SearchDecoder *self);

G_END_DECLS
