/* The automaton reads characters, not bytes, and sorts them into the classes that it cannot tell
 * apart. So \w is one instruction, and \b is a question about two classes.
 *
 * What an assertion needs to know of the character last read is its context: a coarser class.
 */
#pragma once

#include "nfa.h"

/* Stands for what lies past either end of the text. Like a stray byte, it is in no set. */
#define TEXT_EDGE FIRST_SURROGATE

/* The class of no character, for those that have not been looked up yet. */
#define NO_CLASS 0

typedef struct
{
  gunichar character;
  gboolean is_last_line_end; /* For \Z. */
} Symbol;

typedef struct
{
  guint n_classes;
  Symbol *symbols; /* One from each class. */
  guint16 *contexts;
  guint n_contexts;
  guint16 *class_in_context; /* One from each context. */

  guint edge_class;
  guint last_cr_class; /* That of the last LF is one more. NO_CLASS if there is no \Z. */

  /* Each run of characters that no set starts or ends in. */
  guint n_runs;
  gunichar *run_starts;
  guint16 *run_classes;
} Alphabet;

/* FALSE if there are too many sets. */
gboolean alphabet_init (Alphabet *self, const Nfa *nfa);
void alphabet_clear (Alphabet *self);

guint alphabet_classify (const Alphabet *self, gunichar character);

/* Whether an OP_ASSERT or an OP_LOOK lets a thread through. */
gboolean instruction_holds (const Instruction *self, Symbol before, Symbol after);

/* Whether that may depend on `after`, given that `before` is no CR. */
gboolean instruction_looks_ahead (const Instruction *self);
