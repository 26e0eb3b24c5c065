/* Aho and Corasick's automaton for patterns read from their ends. After each byte its state names
 * the patterns that start there, longest first, so matches need no sorting by start.
 *
 * States are numbered breadth first. The shallow ones, where a scan spends its time, have a full row
 * of moves over byte classes; the rest have their children side by side, and a failure link.
 */
#pragma once

#include <libsearch/search-plugin.h>

#define ROOT 0
#define NO_PATTERN G_MAXUINT32

typedef struct
{
  guint32 first_child; /* The next state's is the end of this one's. */
  guint32 failure;
  guint32 depth;
  guint32 pattern; /* The longest that starts here. */
} State;

typedef struct
{
  State *states;
  guint8 *labels;   /* The byte that leads to each state. */
  guint32 *shorter; /* For each pattern, the longest other one that it starts with. */
  gsize n_states;

  guint32 *rows;
  gsize n_rows;
  guint row_bits;
  guint8 class_of[256];

  gsize size; /* Of all the tables. */
} Automaton;

gboolean automaton_init (Automaton *self, const SearchPluginRequest *request, GError **error);
void automaton_clear (Automaton *self);

static inline guint32
automaton_move (const Automaton *self, guint32 state, guint8 byte)
{
  for (; state >= self->n_rows; state = self->states[state].failure)
    for (guint32 child = self->states[state].first_child;
         child < self->states[state + 1].first_child; child++)
      if (self->labels[child] == byte)
        return child;
  return self->rows[((gsize) state << self->row_bits) + self->class_of[byte]];
}
