#pragma once

#include <libsearch/search-macros.h>

G_BEGIN_DECLS

/**
 * SEARCH_ENCODING_EVIDENCE_LENGTH:
 *
 * How many bytes, from the first one that is not ASCII, decide a file's encoding.
 */
#define SEARCH_ENCODING_EVIDENCE_LENGTH 65536

SEARCH_API gboolean search_encoding_check (const char *encoding, GError **error);
SEARCH_API const char *
search_encoding_detect (const guint8 *bytes, gsize length, guint64 offset, gsize *bom_length);

SEARCH_API const char *const *search_encoding_list_common (void);
SEARCH_API const char *search_encoding_get_title (const char *encoding);

G_END_DECLS
