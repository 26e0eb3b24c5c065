/* What to look for in the text as it is, so that no folded copy of it is needed. */
#pragma once

#include "search-fragments-private.h"
#include "search-needles-private.h"
#include "search-verify-private.h"

/* A needle that a pattern of the filter is a fragment of. */
typedef struct
{
  guint32 needle;
  guint32 next;
} SearchFilterLink;

typedef struct
{
  SearchPluginPattern *patterns;
  gsize n_patterns;
  gboolean has_alternatives;

  /* Pattern i covers every spelling of needle i and no other, so nothing below is needed. */
  gboolean is_exact;

  SearchZones excluded; /* It finds every match that has no character of these. */

  double share;          /* Of the text's characters, how many are expected to be candidates. */
  guint32 *first_link;   /* For each pattern. */
  GArray *links;         /* SearchFilterLink */
  SearchTarget *targets; /* For each needle. */

  GStringChunk *storage;
} SearchFilter;

/* NULL if some needle has no part that is worth looking for. With SEARCH_ZONES_ALL `expected`, the
 * filter serves any text; with fewer, it is narrow. */
SearchFilter *search_filter_new (const SearchNeedles *needles,
                                 const SearchQuery *query,
                                 const SearchSample *sample,
                                 SearchZones expected);
void search_filter_free (SearchFilter *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchFilter, search_filter_free)
