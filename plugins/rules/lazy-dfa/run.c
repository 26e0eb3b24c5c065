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
  return step_by_class (self, dfa, state, reader_classify (self, at));
}

gsize
skip_forward (const Reader *self, const State *row, State state, gsize at, gsize end)
{
  const guint16 *classes = self->workspace->classes;
  const guint8 *bytes = self->bytes;

  /* Beyond ASCII a byte's class is not its character's, so those end this loop. */
  for (; at + 4 <= end; at += 4)
    if (((bytes[at] | bytes[at + 1] | bytes[at + 2] | bytes[at + 3]) & 0x80) |
        (row[classes[bytes[at]]] ^ state) | (row[classes[bytes[at + 1]]] ^ state) |
        (row[classes[bytes[at + 2]]] ^ state) | (row[classes[bytes[at + 3]]] ^ state))
      break;
  return at;
}

ALWAYS_INLINE guint
read_class_before (const guint16 *classes, const guint8 *bytes, gsize floor, gsize *at)
{
  gunichar character;

  if (G_LIKELY (bytes[*at - 1] < 0x80))
    return classes[bytes[--*at]];
  character = read_character_before (bytes, floor, at);
  return character < N_LISTED_CHARACTERS ? classes[character] : NO_CLASS;
}

gsize
run_backward (Reader *self, Beginning beginning, gsize floor, gsize at)
{
  const guint16 *classes = self->workspace->classes;
  const guint8 *bytes = self->bytes;
  Dfa *dfa = self->workspace->backward;
  gsize state =
      dfa_begin (dfa, beginning, beginning == BEGIN_HERE ? reader_get_context (self, at) : 0);
  gsize start = at;

  while (at > floor)
    {
      const State *table = dfa->table;
      gsize pause = MAX (floor, (at - 1) & ~(POLL_DISTANCE - 1));
      gsize before = at;
      gsize next;

      while (G_LIKELY (!state_is_dead (
          next = look_up (table, read_class_before (classes, bytes, floor, &before), state))))
        {
          start = state_is_match (next) ? at : start;
          state = next;
          at = before;
          if (G_UNLIKELY (at <= pause))
            break;
        }

      if (G_UNLIKELY (next == NOT_BUILT))
        {
          state = next = reader_step_slowly (self, dfa, &(State){ state }, before);
          if (!state_is_dead (next))
            {
              start = state_is_match (next) ? at : start;
              at = before;
            }
        }
      if (state_is_dead (next))
        return state_is_match (next) ? at : start;
      if (at > floor && at <= pause && reader_poll (self))
        return start;
    }
  return state_is_match (
             reader_step_slowly (self, dfa, &(State){ state }, reader_step_back (self, at)))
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
    self->slots[i] = g_renew (gsize, self->slots[i], 1 + n);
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
  const guint32 *origin = move + 1;
  gsize *old;

  reserve_slots (self, move[0] * n_slots);
  old = self->slots[0];
  self->slots[0] = self->slots[1];
  self->slots[1] = old;
  for (gsize thread = 0; thread < move[0]; thread++)
    origin = save (memcpy (self->slots[0] + 1 + thread * n_slots, old + 1 + origin[0] * n_slots,
                           n_slots * sizeof (gsize)),
                   origin, at);
}

/* Takes the steps that are in the table and are simple, without a branch on what they save. */
static inline gsize
tag_simply (const Reader *self, State *state, gsize at, gsize end)
{
  const Workspace *workspace = self->workspace;
  const State *table = workspace->tagging->table;
  const State *moves = table + workspace->tagging->width;
  const guint8 *bytes = self->bytes;
  gsize length = self->length;
  gsize *slots = workspace->slots[0];
  gsize now = *state;

  for (gsize after = at; at < end; at = after)
    {
      guint class = read_class (workspace->classes, bytes, &after, length);
      gsize next = look_up (table, class, now);
      guint32 move = look_up (moves, class, now);

      if (G_UNLIKELY (next == NOT_BUILT || move >= NOTED_MOVE))
        break;
      slots[move & 0xFFFF] = slots[move >> 16] = at;
      now = next;
    }
  *state = now;
  return at;
}

/* This is Pike's machine, each thread with its own slots, but its steps are remembered. */
const gsize *
run_for_groups (Reader *self, gsize start, gsize end, guint *pattern)
{
  Workspace *workspace = self->workspace;
  Dfa *dfa = workspace->tagging;
  gsize n_slots = self->machine->forward.n_slots;
  State state = dfa_begin (dfa, BEGIN_HERE, reader_get_context_before (self, start));
  gsize pause = start + POLL_DISTANCE;
  const guint32 *note;
  gsize *slots;
  guint class;

  reserve_slots (workspace, n_slots);
  for (gsize i = 0; i < n_slots; i++)
    workspace->slots[0][1 + i] = i == 0 ? start : SEARCH_GROUP_UNSET;

  for (gsize at = start;; at = skip_character (self->scan, at))
    {
      State next;
      guint32 move;

      at = tag_simply (self, &state, at, MIN (end, pause));
      class = reader_classify (self, at);
      next = step_by_class (self, dfa, &state, class);
      if (self->listing.is_stopped || (at >= pause && reader_poll (self)))
        return NULL;
      if (at == end)
        break;
      pause = at >= pause ? at + POLL_DISTANCE : pause;

      move = dfa->table[state + dfa->width + class];
      if (move >= NOTED_MOVE)
        move_threads (workspace, &g_array_index (dfa->notes, guint32, move - NOTED_MOVE), n_slots,
                      at);
      else
        workspace->slots[0][move & 0xFFFF] = workspace->slots[0][move >> 16] = at;
      state = next;
    }

  note = &g_array_index (dfa->notes, guint32, dfa->table[state + 2 * dfa->width + class]);
  *pattern = note[0];
  slots = workspace->slots[0] + 1 + note[1] * n_slots;
  save (slots, note + 1, end);
  slots[1] = end;
  return slots;
}
