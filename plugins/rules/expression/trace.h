/* A trace says which bytes can stand at each distance from one point in a match. Where characters
 * differ in length or a part is optional, the ways are laid over each other, so a trace allows all
 * that can match and some more. */
#pragma once

#include "byteset.h"
#include "syntax.h"

#define TRACE_BEHIND 8
#define TRACE_AHEAD 16
#define TRACE_LENGTH (TRACE_BEHIND + TRACE_AHEAD)

/* One for each bit of a word. */
#define MAX_TRACES 32

typedef struct
{
  ByteSet at[TRACE_LENGTH]; /* The point lies just before at[TRACE_BEHIND]. */

  /* While it is drawn: a bit for each distance that has been reached, and what may come next. */
  guint32 ends;
  ByteSet next;
} Trace;

/* Alternatives: one of them holds. */
typedef struct
{
  guint n;
  Trace traces[MAX_TRACES];
} Traces;

/* A set in UTF-8: for each length, the bytes at each place. */
typedef struct
{
  guint lengths; /* Bit n is set if a member takes n bytes. */
  ByteSet at[5][4];
  ByteSet all;
} Encoding;

typedef struct
{
  GHashTable *encodings;
  gssize budget; /* When it runs out, traces stop short. */
} Tracer;

void tracer_init (Tracer *self);
void tracer_clear (Tracer *self);

const Encoding *tracer_encode (Tracer *self, const CharSet *set);

/* Draws the traces round the point before items[point], of a sequence. */
void
tracer_draw (Tracer *self, const Node *const *items, guint n_items, guint point, Traces *traces);

/* Adds finished traces; those that find no room are laid over others. */
void traces_add (Traces *self, const Traces *others);

/* Gives the offsets of some traces one by one, each to let the least through with those before. */
typedef struct
{
  guint n;
  float passing[TRACE_LENGTH][MAX_TRACES];
  float left[MAX_TRACES];
  float share; /* Of places that the offsets given so far let through. */
} Ranking;

void ranking_init (Ranking *self, const Traces *traces, const Odds *odds);

/* TRACE_LENGTH once no other would help. */
guint ranking_next (Ranking *self);
