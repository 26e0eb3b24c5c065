/* Thompson's automaton, over characters, with its choices in the order that PCRE2 tries them. */
#pragma once

#include "../expression/syntax.h"

#define MAX_INSTRUCTIONS 1000000

/* Of repeats whose body may be empty: one bit of a word for each, and one for none. */
#define MAX_LOOP_DEPTH 31

typedef enum
{
  OP_TAKE,  /* A character of `set`. */
  OP_SPLIT, /* To `next`, or failing that to `other`. */
  OP_ASSERT,
  OP_LOOK, /* At the character on one side, which must be in `set`. */
  OP_SAVE, /* The position, in `slot`. */
  OP_MATCH,

  /* Round the body of a loop. If it took nothing, PCRE2 leaves the loop, for `other`. */
  OP_ENTER,
  OP_LEAVE,
} Op;

typedef struct
{
  Op op : 8;
  guint is_behind : 1;
  guint is_negated : 1;
  guint32 pattern;
  guint32 next;
  union
  {
    guint32 other;
    guint32 slot;
    Assertion assertion;
  };
  const CharSet *set;
} Instruction;

typedef struct
{
  Instruction *code;
  guint32 length;
  guint32 *entries; /* One for each pattern. */
  guint32 n_patterns;
  guint32 n_slots;      /* A start and an end for the match, and for each group. */
  gboolean is_backward; /* It reads a match from its end, and knows no order and no groups. */
} Nfa;

/* FALSE, with an error that says why, if no automaton can match exactly as PCRE2 would. */
gboolean nfa_check (const Syntax *syntax, GError **error);

void nfa_init (Nfa *self, const Syntax *syntax, gboolean is_backward);
void nfa_clear (Nfa *self);
