/* The rules that make one list of what an engine finds, whichever engine that is.
 *
 * At each place the expression's first choice is taken. If that is empty, it does not count right
 * after another match, inside a CRLF or after the final line end; and either way the search moves
 * on a character.
 */
#pragma once

#include "../characters.h"
#include "syntax.h"

#define LEAST_EXTENSION 4096

typedef struct
{
  const Syntax *syntax;
  SearchRuleScan *scan;
  gsize position;
  gboolean after_match;
  gsize stop; /* No attempt need start here or later. */
  gboolean is_stopped;
  gsize *groups;
} Listing;

void listing_init (Listing *self, const Syntax *syntax, SearchRuleScan *scan);

/* Tells the core where to resume. */
void listing_finish (Listing *self);

/* Takes the match that an attempt at `position` gave. `offsets` has a start and an end for it and,
 * if `has_groups`, for each of the expression's groups. */
void listing_take (Listing *self, guint pattern, const gsize *offsets, gboolean has_groups);

/* The same, for the usual match: of the first pattern, not empty, and with no groups. */
static inline void
listing_take_plain (Listing *self, gsize start, gsize end)
{
  self->is_stopped |= !self->scan->report (self->scan, start, end, 0, 0, NULL);
  self->after_match = TRUE;
  self->position = end;
}

static inline gboolean
listing_goes_on (const Listing *self)
{
  return self->position < self->stop && !self->is_stopped &&
         (self->position < self->scan->length || self->scan->ends_text);
}

/* No match starts before `position`. */
static inline void
listing_move_to (Listing *self, gsize position)
{
  self->after_match &= position == self->position;
  self->position = position;
}

/* Goes on to `end`, so that work already done on the text up to there is not repeated. Where that
 * is little, it is better to stop as asked: a rescan after an edit then meets the old list
 * again. */
static inline void
listing_extend (Listing *self, gsize end)
{
  if (end > self->stop + LEAST_EXTENSION)
    self->stop = MAX (self->stop, MIN (end, self->scan->limit));
}

static inline gsize
skip_character (const SearchRuleScan *scan, gsize offset)
{
  if (offset >= scan->length)
    return offset + 1;
  read_character (scan->bytes, &offset, scan->length);
  return offset;
}

/* The first place between characters from `offset` on. */
static inline gsize
round_to_character (const SearchRuleScan *scan, gsize floor, gsize offset)
{
  gsize start;

  if (offset >= scan->length || !is_continuation (scan->bytes[offset]))
    return offset;
  start = find_character_start (scan->bytes, floor, offset, scan->length);
  return start < offset ? skip_character (scan, start) : offset;
}

static inline gboolean
is_inside_crlf (const SearchRuleScan *scan, gsize offset)
{
  return offset > 0 && offset < scan->length && scan->bytes[offset - 1] == '\r' &&
         scan->bytes[offset] == '\n';
}

/* No match starts before `first`, and the text has been looked at up to `end`. */
static inline void
listing_skip (Listing *self, gsize first, gsize end)
{
  if (first < self->stop || first > self->stop + LEAST_EXTENSION)
    listing_move_to (self, first);
  else
    listing_move_to (self, round_to_character (self->scan, self->position, self->stop));
  if (first < self->stop)
    listing_extend (self, end);
}
