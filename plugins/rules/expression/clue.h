/* A clue is a point that every match passes, known by the bytes round it. Of all such points, the
 * one is chosen that the text's frequencies make cheapest to look for: the rarest thing first. */
#pragma once

#include "trace.h"

/* The text that a part of an expression takes. */
typedef struct
{
  guint32 min; /* In bytes. */
  guint32 max; /* May be UNBOUNDED. */
  ByteSet bytes;
} Span;

typedef struct
{
  Span before; /* From where the attempt starts, to the point. */
  double cost; /* In nanoseconds for each byte of text. */
  Traces traces;
} Clue;

/* In nanoseconds: to check a place that the vector filter lets through, and to run an engine. */
#define CANDIDATE_NS 8.0
#define ENGINE_NS 40.0

/* NULL if there is none. `probe_ns` is what the vector filter takes to test one byte of a trace. */
Clue *clue_choose (const Syntax *syntax, const Odds *odds, double probe_ns);

/* The bytes at which an attempt can match, or reach a verb. */
ByteSet clue_list_first_bytes (const Node *root);

/* For people: what the first few traces look for. */
char *clue_describe (const Clue *self, const Odds *odds);
