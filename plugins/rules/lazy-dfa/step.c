#include "step.h"

#include <string.h>

#define NO_PATTERN G_MAXUINT32

/* A MiB of them. */
#define MAX_OPENING_THREADS (1 << 18)

typedef struct
{
  gboolean is_match;
  gboolean needs_character;
  guint n;
  guint32 threads[];
} Opening;

/* A choice to come back to. */
typedef struct
{
  guint32 instruction;
  guint32 depth; /* How many of the loops round it have taken nothing in their present turn. */
  guint32 n_saved;
} Branch;

typedef struct
{
  Symbol before;
  Symbol after;
  gunichar taken;
  guint32 parent;
  guint32 matched_pattern; /* Its threads that are still to run lose to its match. */
  const Opening *opening;
} Step;

static GArray *
words_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (guint32));
}

static void
append (GArray *words, guint32 word)
{
  g_array_append_val (words, word);
}

void
stepper_init (Stepper *self, const Nfa *nfa, const Alphabet *alphabet, gboolean wants_origins)
{
  *self = (Stepper){
    .nfa = nfa,
    .alphabet = alphabet,
    .threads = words_new (),
    .origins = wants_origins ? words_new () : NULL,
    .match_origin = words_new (),
    .openings = g_hash_table_new_full (NULL, NULL, NULL, g_free),
    .visits = g_new0 (Visit, nfa->length),
    .stack = g_array_new (FALSE, FALSE, sizeof (Branch)),
    .saved = words_new (),
  };
}

void
stepper_clear (Stepper *self)
{
  g_array_unref (self->threads);
  g_clear_pointer (&self->origins, g_array_unref);
  g_array_unref (self->match_origin);
  g_hash_table_unref (self->openings);
  g_free (self->visits);
  g_array_unref (self->stack);
  g_array_unref (self->saved);
}

static void
append_origin (const Stepper *self, const Step *step, GArray *origins)
{
  append (origins, step->parent);
  append (origins, self->saved->len);
  g_array_append_vals (origins, self->saved->data, self->saved->len);
}

/* FALSE if it is in the next list already. */
static gboolean
list_thread (Stepper *self, guint32 thread)
{
  if (self->visits[thread].listed_round == self->list_round)
    return FALSE;
  self->visits[thread].listed_round = self->list_round;
  append (self->threads, thread);
  return TRUE;
}

static void
take (Stepper *self, const Step *step, const Instruction *instruction)
{
  self->needs_character = TRUE;
  if (charset_contains (instruction->set, step->taken) && list_thread (self, instruction->next) &&
      self->origins != NULL)
    append_origin (self, step, self->origins);
}

static void
match (Stepper *self, Step *step, const Instruction *instruction)
{
  if (!self->is_match && self->origins != NULL)
    {
      append (self->match_origin, instruction->pattern);
      append_origin (self, step, self->match_origin);
    }
  self->is_match = TRUE;
  if (self->nfa->is_backward)
    return;
  step->matched_pattern = instruction->pattern;
  self->stack->len = 0;
}

/* What comes of a place depends on nothing else, so whoever reaches it second can only lose. */
static gboolean
is_first_visit (Stepper *self, Branch at)
{
  Visit *visit = &self->visits[at.instruction];
  guint32 depths = visit->round == self->round ? visit->depths : 0;

  visit->round = self->round;
  visit->depths = depths | 1U << at.depth;
  return visit->depths != depths;
}

/* Follows first choices as far as they go, and stacks the others. */
static void
follow (Stepper *self, Step *step, Branch at)
{
  self->saved->len = at.n_saved;
  while (is_first_visit (self, at))
    {
      const Instruction *instruction = &self->nfa->code[at.instruction];

      at.instruction = instruction->next;
      switch (instruction->op)
        {
        case OP_TAKE:
          take (self, step, instruction);
          return;
        case OP_MATCH:
          match (self, step, instruction);
          return;
        case OP_SPLIT:
          g_array_append_vals (self->stack,
                               &(Branch){ instruction->other, at.depth, self->saved->len }, 1);
          break;
        case OP_ASSERT:
        case OP_LOOK:
          self->needs_character |= instruction_looks_ahead (instruction);
          if (!instruction_holds (instruction, step->before, step->after))
            return;
          break;
        case OP_SAVE:
          if (self->origins != NULL)
            append (self->saved, instruction->slot);
          break;
        case OP_ENTER:
          at.depth++;
          break;
        case OP_LEAVE:
          if (at.depth > 0)
            at = (Branch){ instruction->other, at.depth - 1 };
          break;
        }
    }
}

static void
run_thread (Stepper *self, Step *step, guint32 thread)
{
  if (self->nfa->code[thread].pattern == step->matched_pattern)
    return;
  follow (self, step, (Branch){ thread });
  while (self->stack->len > 0)
    follow (self, step, g_array_index (self->stack, Branch, --self->stack->len));
}

static gboolean
ends_in_thread (const GArray *threads)
{
  return threads->len > 0 && g_array_index (threads, guint32, threads->len - 1) < LATER_START;
}

static void
part_from_later_starts (Stepper *self)
{
  if (self->nfa->n_patterns > 1 && ends_in_thread (self->threads))
    append (self->threads, LATER_START);
}

static void
start (Stepper *self, Step *step, guint32 kind)
{
  if (kind == START_ANYWHERE)
    {
      for (guint i = 0; i < step->opening->n; i++)
        list_thread (self, step->opening->threads[i]);
      self->is_match = step->opening->is_match;
      self->needs_character |= step->opening->needs_character;
    }
  for (guint i = 0; i < self->nfa->n_patterns && kind == START_HERE; i++)
    run_thread (self, step, self->nfa->entries[i]);
  if (kind == START_HERE || self->is_match)
    return;
  part_from_later_starts (self);
  append (self->threads, START_ANYWHERE);
}

/* The doomed threads keep the others out of the next list, but not off their way there: they may
 * have stopped at the match before this one. */
static void
end_doomed (Stepper *self, Step *step)
{
  if (self->threads->len > 0)
    append (self->threads, END_OF_DOOMED);
  self->round++;
  self->is_match = self->needs_character = FALSE;
  step->matched_pattern = NO_PATTERN;
}

static void
begin_round (Stepper *self)
{
  if (self->round > G_MAXUINT32 - 3)
    {
      memset (self->visits, 0, self->nfa->length * sizeof (Visit));
      self->round = 0;
    }
  self->list_round = ++self->round;
  self->threads->len = self->match_origin->len = 0;
  if (self->origins != NULL)
    self->origins->len = 0;
  self->is_match = self->needs_character = FALSE;
}

static const Opening *
get_opening (Stepper *self, guint context, guint class)
{
  gpointer key = GUINT_TO_POINTER (context << 16 | class);
  Opening *opening = g_hash_table_lookup (self->openings, key);

  if (opening != NULL)
    return opening;
  if (self->n_opening_threads > MAX_OPENING_THREADS)
    {
      g_hash_table_remove_all (self->openings);
      self->n_opening_threads = 0;
    }

  stepper_step (self, &(guint32){ START_HERE }, 1, context, class);
  opening = g_malloc (sizeof *opening + self->threads->len * sizeof (guint32));
  *opening = (Opening){ self->is_match, self->needs_character, self->threads->len };
  for (guint i = 0; i < opening->n; i++)
    opening->threads[i] = g_array_index (self->threads, guint32, i);
  g_hash_table_insert (self->openings, key, opening);
  self->n_opening_threads += opening->n + sizeof *opening;
  return opening;
}

void
stepper_step (Stepper *self, const guint32 *threads, guint n, guint context, guint class)
{
  Symbol last = self->alphabet->symbols[self->alphabet->class_in_context[context]];
  Symbol next = self->alphabet->symbols[class];
  gboolean is_backward = self->nfa->is_backward;
  Step step = { is_backward ? next : last, is_backward ? last : next, next.character, 0,
                NO_PATTERN };
  gboolean began_too_late = FALSE;

  if (threads[n - 1] == START_ANYWHERE)
    step.opening = get_opening (self, context, class);
  begin_round (self);
  for (; step.parent < n; step.parent++)
    {
      guint32 thread = threads[step.parent];

      if (thread == END_OF_DOOMED)
        {
          end_doomed (self, &step);
          began_too_late = FALSE;
        }
      else if (began_too_late || (thread >= LATER_START && self->is_match))
        began_too_late = TRUE;
      else if (thread == LATER_START)
        part_from_later_starts (self);
      else if (thread > LATER_START)
        start (self, &step, thread);
      else
        run_thread (self, &step, thread);
    }
}
