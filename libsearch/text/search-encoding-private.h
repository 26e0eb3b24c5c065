#pragma once

#include "search-encoding.h"

#define SEARCH_ENCODING_RAW "none"
#define SEARCH_ENCODING_UTF8 "UTF-8"
#define SEARCH_ENCODING_FALLBACK "Windows-1252"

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

/* In the order to try their BOMs. */
const SearchUnicodeForm *search_encoding_list_forms (gsize *n_forms);

/* How many of these bytes come before the first that is not ASCII. */
gsize search_encoding_count_ascii (const guint8 *bytes, gsize length);
