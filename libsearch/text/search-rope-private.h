/* Text in chunks that know their counts, under a balanced tree. A rope never changes, so threads
 * and snapshots share its nodes freely. NULL is the empty rope. */
#pragma once

#include <glib.h>

/* An edit copies and recounts about one chunk, and a position is found by counting inside one. */
#define SEARCH_ROPE_CHUNK_SIZE 4096

typedef enum
{
  SEARCH_UNIT_BYTES,
  SEARCH_UNIT_CHARS,
  SEARCH_UNIT_LINE_ENDS,
  SEARCH_N_UNITS,
} SearchUnit;

typedef struct SearchRope SearchRope;

/* Its chunks point into `bytes`. */
SearchRope *search_rope_new (GBytes *bytes, gsize chunk_size);
SearchRope *search_rope_ref (SearchRope *self);
void search_rope_unref (SearchRope *self);

/* A new rope, with `bytes` in place of those from `start` to `end`. */
SearchRope *search_rope_replace (SearchRope *self,
                                 guint64 start,
                                 guint64 end,
                                 const guint8 *bytes,
                                 gsize length,
                                 gsize chunk_size);

void search_rope_copy (const SearchRope *self, guint64 offset, gsize length, guint8 *destination);

guint64 search_rope_get_size (const SearchRope *self, SearchUnit unit);

/* How many whole units lie before the byte at `offset`. */
guint64 search_rope_count_before (const SearchRope *self, SearchUnit unit, guint64 offset);

/* The offset after that many units; the rope's length if it has fewer. */
guint64 search_rope_skip (const SearchRope *self, SearchUnit unit, guint64 count);
