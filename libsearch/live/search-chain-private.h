/* A chain is all that is known of one list of matches: segments in order, with gaps yet to be scanned.
 *
 * A segment links to the one before if it enters where that one exits. Those linked all the way
 * from the scope's start are numbered. After an edit, the segments behind it wait, untrusted, until
 * a scan of the gap links to them again. */
#pragma once

#include "libsearch/text/search-document-private.h"
#include "search-segment-private.h"

typedef struct
{
  SearchRange scope;
  GPtrArray *segments;
  guint n_numbered;
  guint64 n_uses;
} SearchChain;

void search_chain_init (SearchChain *self, const SearchRange *scope);
void search_chain_clear (SearchChain *self);

/* Forgets what the change may affect; with no change, everything. `scope` is the one after it. */
void search_chain_change (SearchChain *self, const SearchChange *change, const SearchRange *scope);

/* Takes a segment whose entry is a place in the list, and drops those that it contradicts. */
void search_chain_add (SearchChain *self, SearchSegment *segment);

gboolean search_chain_is_complete (const SearchChain *self);

/* The matches in the numbered segments, and the place where those end. */
guint64 search_chain_get_n_numbered_matches (const SearchChain *self);
SearchPlace search_chain_get_frontier (const SearchChain *self);

/* The trusted segment in which a match that starts at the offset would be, or NULL. */
SearchSegment *search_chain_find_offset (SearchChain *self, guint64 offset);

/* The numbered segment that holds the match of that index, or NULL. */
SearchSegment *search_chain_find_index (SearchChain *self, guint64 index);

gboolean search_chain_is_numbered (const SearchChain *self, const SearchSegment *segment);

/* For an offset that a trusted segment holds: gives one before which no match starts that reaches
 * past it. FALSE means that this is not known, and the segment holding `earliest` is needed first. */
gboolean
search_chain_find_earliest_reaching (const SearchChain *self, guint64 offset, guint64 *earliest);

/* The last known place before an offset that no trusted segment holds. */
SearchPlace search_chain_find_place_before (const SearchChain *self, guint64 offset);

/* Where a scan from that position should stop, to link to the next segment if it is near. */
guint64 search_chain_choose_stop (const SearchChain *self, guint64 position, gsize segment_size);

/* For a complete chain: see search_segment_count_before(). */
guint64 search_chain_count_before (const SearchChain *self, guint64 offset);

gint64 search_chain_get_cost_ns (const SearchChain *self);
