/* A segment: what one scan of a short stretch of the text found. */
#pragma once

#include "libsearch/match/search-matcher-private.h"
#include "search-density-private.h"

/* So few matches are always kept: they take less room than a sixtieth of their text. */
#define SEARCH_SEGMENT_FEW_MATCHES 32

/* A place in the list of matches: the part of a SearchCursor that a scan goes on from. */
typedef struct
{
  guint64 position;
  gboolean after_match;
} SearchPlace;

/* Its matches start at or after `entry`, and before `exit` unless it is the last. They depend on
 * nothing but `entry` and the bytes in `seen`. */
typedef struct
{
  SearchPlace entry;
  SearchPlace exit;
  guint64 stop; /* A scan from `entry` to here finds the same again. */
  gboolean is_last;
  SearchRange seen;

  guint64 n_matches;
  guint64 reach; /* No match ends past this. */
  SearchDensity density;
  GArray *matches; /* With offsets from `entry`; NULL unless they were kept. */
  gint64 cost_ns;

  /* These belong to the chain. */
  gboolean is_trusted;   /* `entry` is known to be a place in the list of the text as it is now. */
  guint64 earlier_reach; /* No match before `entry` ends past this; G_MAXUINT64 if not known. */
  guint64 first_index;
  guint64 last_use;
} SearchSegment;

typedef struct
{
  SearchPlace entry;
  guint64 stop;
  gboolean keeps_matches;
  guint64 earlier_reach;
} SearchSegmentRequest;

SearchSegment *search_segment_scan (const SearchSegmentRequest *request,
                                    SearchMatcher *matcher,
                                    SearchText *text,
                                    const SearchRange *scope,
                                    GCancellable *cancellable,
                                    GError **error);
void search_segment_free (SearchSegment *self);

/* `distance` wraps round to move it backwards. */
void search_segment_move (SearchSegment *self, guint64 distance);

static inline gboolean
search_segment_has_matches_at_hand (const SearchSegment *self)
{
  return self->matches != NULL || self->n_matches == 0;
}

/* The matches must be at hand. */
SearchMatch search_segment_get_match (const SearchSegment *self, guint64 index);

/* How many matches start before the offset: exact if they are at hand, else judged by the density. */
guint64 search_segment_count_before (const SearchSegment *self, guint64 offset);

/* The processor time that this thread has used, which a busy machine does not inflate. */
gint64 search_get_thread_time_ns (void);
