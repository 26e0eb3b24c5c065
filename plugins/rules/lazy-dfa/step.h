/* One step of the NFA: from a list of threads, in the order that PCRE2 would try them, and a
 * character, to the next list. A thread is the instruction that it is about to run.
 *
 * Assertions need the next character, so a step first runs each thread up to where it takes one.
 * A match that it meets therefore ends before the character.
 */
#pragma once

#include "alphabet.h"

/* These stand in a list among the threads. */
enum
{
  /* With several patterns: the threads after this began later. Of those that began together, each
   * pattern's go on to its own match, and the longest wins. */
  LATER_START = MAX_INSTRUCTIONS * 4,

  /* The threads before this are known never to match, and so neither can any that catch them up. */
  END_OF_DOOMED,

  /* Last in a list: new threads begin here, here and at every later place, or at every later
   * one. */
  START_HERE,
  START_ANYWHERE,
  START_AFTER_THIS,
};

typedef struct
{
  guint32 round;
  guint32 depths; /* A bit for each number of empty loops that it has been reached in. */
  guint32 listed_round;
} Visit;

typedef struct
{
  const Nfa *nfa;
  const Alphabet *alphabet;

  /* What the last step gave. */
  GArray *threads;
  gboolean is_match;
  gboolean needs_character; /* Another one might have given another result. */

  /* If wanted, an origin for each thread; and the pattern and an origin for the match. An origin is
   * the place of a thread in the old list, how many slots were saved on the way, and those
   * slots. */
  GArray *origins;
  GArray *match_origin;

  /* What the threads that begin at a place come to, by context and class. With a thousand branches,
   * working that out is nearly all of a step. */
  GHashTable *openings;
  gsize n_opening_threads;

  Visit *visits;
  guint32 round;
  guint32 list_round;
  GArray *stack;
  GArray *saved;
} Stepper;

void stepper_init (Stepper *self, const Nfa *nfa, const Alphabet *alphabet, gboolean wants_origins);
void stepper_clear (Stepper *self);

void stepper_step (Stepper *self, const guint32 *threads, guint n, guint context, guint class);
