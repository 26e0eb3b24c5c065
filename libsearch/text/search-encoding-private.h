#pragma once

#include "search-encoding.h"

#define SEARCH_ENCODING_RAW "none"
#define SEARCH_ENCODING_UTF8 "UTF-8"
#define SEARCH_ENCODING_FALLBACK "Windows-1252"

/* How much of a file's start is looked at for a BOM or for UTF-16. */
#define SEARCH_ENCODING_START_LENGTH 1024

/* A Unicode encoding, with its byte order. */
typedef struct
{
  const char *name;
  const char *bom;
  guint bom_length;
  guint unit;
} SearchUnicodeForm;

/* The one spelling of the encodings that we treat specially; other names as they are. Interned. */
const char *search_encoding_normalize (const char *encoding);

/* NULL unless the normalized name is a Unicode form. */
const SearchUnicodeForm *search_encoding_get_form (const char *encoding);

/* The normalized name, or NULL to detect one, completed by what the start of a file says. NULL if
 * the start settles nothing. */
const char *search_encoding_read_start (const char *asked,
                                        const guint8 *bytes,
                                        gsize length,
                                        gsize *bom_length);

gsize search_encoding_count_ascii (const guint8 *bytes, gsize length);

/* UTF-8 or the fallback, for bytes that begin with the file's first that is not ASCII. */
const char *search_encoding_judge (const guint8 *bytes, gsize length);
