#pragma once

#include <glib.h>

/* A stretch that a pattern may match. Until it is measured, `edits` is a lower bound and `end` is
 * G_MAXSIZE, so measuring can only move it back in the queue. */
typedef struct
{
  gsize start;
  gsize end;
  guint32 edits;
  guint32 pattern;
} Candidate;

/* Fewest edits first, then leftmost, then longest, then the first pattern. */
gboolean candidate_precedes (const Candidate *self, const Candidate *other);

/* A priority queue, as a binary heap in a GArray of Candidate. */
void candidates_push (GArray *heap, Candidate candidate);
Candidate candidates_pop (GArray *heap);
