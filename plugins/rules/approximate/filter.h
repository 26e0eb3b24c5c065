#pragma once

#include "alphabet.h"

/* Cut a pattern into one piece more than the edits allowed, and every match holds one of the pieces
 * unedited. The filter finds those, so that edit distances need be worked out only near them. */
typedef struct
{
  GArray *pieces;
  gsize reach; /* The most bytes in a match. */
} Filter;

void filter_init (Filter *self,
                  const Alphabet *alphabet,
                  const guint32 *symbols,
                  gsize n_symbols,
                  gsize max_edits,
                  const guint64 *frequencies);
void filter_clear (Filter *self);

/* Bounds on what it takes: for each edit allowed, and one more. */
#define FILTER_BYTES_PER_PIECE 256

/* Where the first piece in bytes[from, end) starts, or `end`. */
gsize filter_find (const Filter *self, const guint8 *bytes, gsize from, gsize end);
