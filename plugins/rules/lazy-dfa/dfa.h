/* A DFA that is built as the text asks for it. Each state stands for a list of the NFA's threads,
 * and each step is worked out once and then read from a table. When that outgrows its memory it is
 * thrown away and begun again, so a character never costs more than one step of the NFA.
 */
#pragma once

#include "step.h"

/* A state is the place of its row in the table. That is odd if a match ended before the character
 * that led to it, so that a scan learns both with one load. */
typedef guint32 State;

enum
{
  NOT_BUILT = 0,
  DEAD = 2,
  DEAD_AFTER_MATCH = 3,
};

static inline gboolean
state_is_match (gsize state)
{
  return state & 1;
}

static inline gboolean
state_is_dead (gsize state)
{
  return state <= DEAD_AFTER_MATCH;
}

/* Nearly every move leaves the threads in their places and saves at most two slots. Such a move is
 * the numbers of those among all the threads' slots, in a half each, counted from 1. Any other is
 * this plus its place in the notes. */
#define NOTED_MOVE 0x80000000U

typedef enum
{
  BEGIN_HERE,
  BEGIN_ANYWHERE,
  BEGIN_INSIDE, /* At every instruction at once. */
  N_BEGINNINGS,
} Beginning;

typedef struct
{
  /* A row has the next state for each class, and one for making no more starts. With origins, two
   * more such blocks have how threads move, and where the match's origin is in `notes`. */
  State *table;
  gsize width;
  State *beginnings; /* For each context, one of each kind. */

  /* A noted move is how many threads there are, and their origins. */
  GArray *notes;

  Stepper stepper;
  GHashTable *known;
  GPtrArray *lists;
  gsize n_cells;
  gsize capacity;
  gsize size;
  gsize max_size;
  guint n_restarts;
} Dfa;

/* Each call below may move the table, and renumber every state but those that it gives. */

Dfa *dfa_new (const Nfa *nfa, const Alphabet *alphabet, gboolean wants_origins, gsize max_size);
void dfa_free (Dfa *self);

State dfa_build_beginning (Dfa *self, Beginning beginning, guint context);

static inline State
dfa_begin (Dfa *self, Beginning beginning, guint context)
{
  State state = self->beginnings[context * N_BEGINNINGS + beginning];

  return G_LIKELY (state != NOT_BUILT) ? state : dfa_build_beginning (self, beginning, context);
}

/* Fills in the row of `*state` for the class, and returns the next state. */
State dfa_build (Dfa *self, State *state, guint class);

State dfa_stop_starting (Dfa *self, State state);

/* Whether it takes the next character to know what becomes of the state. */
gboolean dfa_needs_character (Dfa *self, State state);

/* Sets `doomed` to the state's threads and any that it starts here, for dfa_begin_after(). */
void dfa_copy_threads (Dfa *self, State state, GArray *doomed);

/* Begins by `start`, which is one of step.h's, behind threads that will never match. */
State dfa_begin_after (Dfa *self, const GArray *doomed, guint32 start, guint context);
