/* Needles: the distinct byte strings that a query's literal patterns fold to. */
#pragma once

#include "libsearch/match/fold/search-fold-private.h"
#include "libsearch/match/search-match.h"
#include "libsearch/search-plugin.h"

#define SEARCH_NO_LINK G_MAXUINT32

/* A pattern, read one way, that gave a needle. */
typedef struct
{
  guint32 pattern;
  SearchMatchFlags flags;
  guint32 next; /* The next origin of the same needle. */
} SearchOrigin;

typedef struct
{
  SearchFolding folding;

  SearchPluginPattern *items;
  guint32 *first_origin; /* For each needle: its first pattern. */
  SearchOrigin *origins;
  gsize n;

  gsize longest;
  gsize most_characters; /* Counted only if the folding drops any. */
  gsize reach;           /* The most bytes of text in one match, not counting what is dropped. */
  gboolean spans_lines;

  GStringChunk *storage;
} SearchNeedles;

/* Decides smart case, and leaves out any-line-end where no pattern has a line break. */
SearchOptions search_query_settle_options (const SearchQuery *query);

/* The needles may point into the query. */
void search_needles_init (SearchNeedles *self, const SearchQuery *query);
void search_needles_clear (SearchNeedles *self);

/* FALSE if the folded text ends with neither a needle nor the start of one. */
gboolean search_needles_may_go_on (const SearchNeedles *self, const guint8 *folded, gsize length);

/* FALSE if the character at `at` can neither be part of a match nor change where one ends. */
gboolean search_needles_may_involve (const SearchNeedles *self, SearchSpan text, const guint8 *at);

/* For hash tables keyed by a SearchPluginPattern. */
guint search_pattern_hash (gconstpointer pattern);
gboolean search_pattern_equal (gconstpointer a, gconstpointer b);
