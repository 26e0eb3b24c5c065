/* The right answer to a case, found the plainest way, and how a plugin's answer differs from it. */
#pragma once

#include "libsearch/search-plugin.h"

typedef struct
{
  gsize start;
  gsize length;
  guint32 pattern;
} SearchOccurrence;

/* Every occurrence of the request's patterns, ordered by start, length and pattern. */
GArray *search_oracle_find (const SearchPluginRequest *request, const guint8 *text, gsize length);

/* Returns the first fault in what was reported, which it may reorder, or NULL. */
char *search_oracle_judge (GArray *expected, GArray *reported, gboolean longest_only);
