#include "run.h"

#include <string.h>

guint
reader_classify_slowly (Reader *self, gsize at)
{
  const Alphabet *alphabet = &self->machine->alphabet;
  guint16 *classes = self->workspace->classes;
  gsize end = at;
  gunichar character;

  if (at >= self->length)
    return alphabet->edge_class;
  character = read_character (self->bytes, &end, self->length);

  /* Line ends stay out of the list while it matters where they are. */
  if (alphabet->last_cr_class != NO_CLASS && is_line_end (character))
    return at == self->last_line_end ? alphabet->last_cr_class + (character == '\n')
                                     : alphabet_classify (alphabet, character);
  if (character >= N_LISTED_CHARACTERS)
    return alphabet_classify (alphabet, character);
  if (classes[character] == NO_CLASS)
    classes[character] = alphabet_classify (alphabet, character);
  return classes[character];
}

static State
step_by_class (Reader *self, Dfa *dfa, State *state, guint class)
{
  State next = dfa->table[*state + class];

  if (next != NOT_BUILT)
    return next;
  return reader_poll (self) ? DEAD : dfa_build (dfa, state, class);
}

State
reader_step_slowly (Reader *self, Dfa *dfa, State *state, gsize at)
{
  return step_by_class (self, dfa, state, reader_classify_slowly (self, at));
}

gsize
run_backward (Reader *self, Beginning beginning, gsize floor, gsize at)
{
  const guint16 *classes = self->workspace->classes;
  const guint8 *bytes = self->bytes;
  Dfa *dfa = self->workspace->backward;
  State state =
      dfa_begin (dfa, beginning, beginning == BEGIN_HERE ? reader_get_context (self, at) : 0);
  gsize start = at;

  while (at > floor)
    {
      const State *table = dfa->table;
      gsize pause = at - MIN (at - floor, POLL_DISTANCE);

      while (at > pause)
        {
          gsize before = at;
          gunichar character = read_character_before (bytes, floor, &before);
          State next =
              (table + (character < N_LISTED_CHARACTERS ? classes[character] : NO_CLASS))[state];

          if (G_UNLIKELY (state_is_dead (next)))
            {
              if (next == NOT_BUILT)
                next = reader_step_slowly (self, dfa, &(State){ state }, before);
              if (state_is_dead (next))
                return state_is_match (next) ? at : start;
              table = dfa->table;
            }
          start = state_is_match (next) ? at : start;
          state = next;
          at = before;
        }
      if (at > floor && reader_poll (self))
        return start;
    }
  return state_is_match (reader_step_slowly (self, dfa, &state, reader_step_back (self, at)))
             ? at
             : start;
}

static void
reserve_slots (Workspace *self, gsize n)
{
  if (n <= self->slots_capacity)
    return;
  self->slots_capacity = n;
  for (guint i = 0; i < 2; i++)
    self->slots[i] = g_renew (gsize, self->slots[i], n);
}

/* Returns the next origin. */
static inline const guint32 *
save (gsize *slots, const guint32 *origin, gsize at)
{
  for (guint i = 0; i < origin[1]; i++)
    slots[origin[2 + i]] = at;
  return origin + 2 + origin[1];
}

static void
move_threads (Workspace *self, const guint32 *move, gsize n_slots, gsize at)
{
  const guint32 *origin = move + 2;
  gsize *old;

  if (move[1])
    {
      for (gsize thread = 0; thread < move[0]; thread++)
        origin = save (self->slots[0] + thread * n_slots, origin, at);
      return;
    }

  reserve_slots (self, move[0] * n_slots);
  old = self->slots[0];
  self->slots[0] = self->slots[1];
  self->slots[1] = old;
  for (gsize thread = 0; thread < move[0]; thread++)
    origin = save (memcpy (self->slots[0] + thread * n_slots, old + origin[0] * n_slots,
                           n_slots * sizeof (gsize)),
                   origin, at);
}

/* This is Pike's machine, each thread with its own slots, but its steps are remembered. Most of them
 * save nothing and move no thread, and cost no more than the DFA's. */
const gsize *
run_for_groups (Reader *self, gsize start, gsize end, guint *pattern)
{
  Workspace *workspace = self->workspace;
  Dfa *dfa = workspace->tagging;
  gsize n_slots = 2 * ((gsize) self->machine->syntax->n_numbered_groups + 1);
  State state = dfa_begin (dfa, BEGIN_HERE, reader_get_context_before (self, start));
  gsize pause = start + POLL_DISTANCE;
  const guint32 *note;
  gsize *slots;
  guint class;

  reserve_slots (workspace, n_slots);
  for (gsize i = 0; i < n_slots; i++)
    workspace->slots[0][i] = i == 0 ? start : SEARCH_GROUP_UNSET;

  for (gsize at = start, after = start;; at = after)
    {
      State next;
      guint32 move;

      class = at < self->length ? read_class (workspace->classes, self->bytes, &after, self->length)
                                : NO_CLASS;
      next = dfa->table[state + class];
      if (G_UNLIKELY (next == NOT_BUILT || at >= pause))
        {
          State renumbered = state;

          pause = at + POLL_DISTANCE;
          class = reader_classify_slowly (self, at);
          next = step_by_class (self, dfa, &renumbered, class);
          state = renumbered;
          if (reader_poll (self))
            return NULL;
        }
      if (at == end)
        break;
      move = dfa->table[state + dfa->width + class];
      if (move != 0)
        move_threads (workspace, &g_array_index (dfa->notes, guint32, move), n_slots, at);
      state = next;
    }

  note = &g_array_index (dfa->notes, guint32, dfa->table[state + 2 * dfa->width + class]);
  *pattern = note[0];
  slots = workspace->slots[0] + note[1] * n_slots;
  save (slots, note + 1, end);
  slots[1] = end;
  return slots;
}
