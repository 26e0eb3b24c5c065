/* Changing case, alike in every locale. Stray bytes are kept. */
#pragma once

#include <glib.h>

typedef enum
{
  SEARCH_CASE_AS_IS,
  SEARCH_CASE_LOWER,
  SEARCH_CASE_UPPER,

  /* These change the first character alone. */
  SEARCH_CASE_FIRST_SMALL,
  SEARCH_CASE_FIRST_CAPITAL,
} SearchCase;

/* Each changes `string` from `start` on. */
void search_case_apply (SearchCase shape, GString *string, gsize start);
void search_case_follow (const guint8 *model, gsize length, GString *string, gsize start);
