/* Preserving case: giving a replacement the shape of its match. */
#pragma once

#include <glib.h>

typedef enum
{
  SEARCH_CASE_AS_IS,
  SEARCH_CASE_LOWER,
  SEARCH_CASE_CAPITALISED,
  SEARCH_CASE_UPPER,
} SearchCase;

/* AS_IS for a text with no cased letter, or a mixture such as "iPhone". */
SearchCase search_case_of (const guint8 *bytes, gsize length);

/* Changes the case of `string` from `start` on, alike in every locale. Stray bytes are kept. */
void search_case_apply (SearchCase shape, GString *string, gsize start);
