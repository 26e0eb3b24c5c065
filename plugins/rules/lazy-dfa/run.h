/* The loops that read text. Each polls for cancellation, and then ends as if its threads had. */
#pragma once

#include "machine.h"

#define NO_MATCH G_MAXSIZE

/* So many bytes take some tens of microseconds. */
#define POLL_DISTANCE ((gsize) 32 << 10)

/* A run that has lasted this long may be in a state such as that of .* and then stay there. */
#define FIRST_STRIDE ((gsize) 32)

typedef struct
{
  State state;
  gsize at;
  gsize match; /* The last place where the state said so. */
} Run;

/* The class of the character that starts at `at`, or of the edge if it is past the window. */
guint reader_classify_slowly (Reader *self, gsize at);

/* The step by the character at `at`, which the table may not have yet. DEAD once cancelled. */
State reader_step_slowly (Reader *self, Dfa *dfa, State *state, gsize at);

/* Steps past the character at `*at`. It may give NO_CLASS. */
ALWAYS_INLINE guint
read_class (const guint16 *classes, const guint8 *bytes, gsize *at, gsize length)
{
  gunichar character;

  if (G_LIKELY (bytes[*at] < 0x80))
    return classes[bytes[(*at)++]];
  character = read_character (bytes, at, length);
  return character < N_LISTED_CHARACTERS ? classes[character] : NO_CLASS;
}

/* Each step waits for the one before, so nothing but a load may lie between them. The compiler
 * would add the class to the state, where it can be added to the table meanwhile. */
ALWAYS_INLINE gsize
look_up (const State *table, guint class, gsize state)
{
  table += class;
  __asm__("" : "+r"(table));
  return table[state];
}

/* Where the character before `at` starts; before the first, past the window. */
ALWAYS_INLINE gsize
reader_step_back (const Reader *self, gsize at)
{
  if (at == 0)
    return self->length;
  read_character_before (self->bytes, 0, &at);
  return at;
}

ALWAYS_INLINE guint
reader_classify (Reader *self, gsize at)
{
  guint class = NO_CLASS;

  if (at < self->length && self->bytes[at] < 0x80)
    class = self->workspace->classes[self->bytes[at]];
  return class != NO_CLASS ? class : reader_classify_slowly (self, at);
}

static inline guint
reader_get_context (Reader *self, gsize at)
{
  return self->machine->alphabet.contexts[reader_classify (self, at)];
}

ALWAYS_INLINE guint
reader_get_context_before (Reader *self, gsize at)
{
  return self->machine->alphabet.n_contexts > 1
             ? reader_get_context (self, reader_step_back (self, at))
             : 0;
}

static inline gboolean
reader_poll (Reader *self)
{
  self->listing.is_stopped |= self->scan->is_cancelled (self->scan);
  return self->listing.is_stopped;
}

/* Passes the characters that leave the state as it is. Those steps need not wait for each other. */
gsize skip_forward (const Reader *self, const State *row, State state, gsize at, gsize end);

/* Where skipping gained little, it is tried less often. */
static inline gsize
choose_stride (gsize stride, gsize n_skipped)
{
  return n_skipped >= FIRST_STRIDE / 2 ? FIRST_STRIDE / 4 : MIN (4 * stride, POLL_DISTANCE);
}

/* Reads on until the state is dead, or it is at or just past `end`. */
ALWAYS_INLINE Run
run_forward (Reader *self, Run run, gsize end)
{
  const guint16 *classes = self->workspace->classes;
  const guint8 *bytes = self->bytes;
  Dfa *dfa = self->workspace->forward;
  gsize state = run.state;
  gsize at = run.at;
  gsize match = run.match;
  gsize stride = FIRST_STRIDE;
  gsize polled = at;

  while (at < end)
    {
      const State *table = dfa->table;
      gsize pause = MIN (end, at + stride);
      gsize after = at;
      gsize next;

      while (G_LIKELY (!state_is_dead (
          next = look_up (table, read_class (classes, bytes, &after, self->length), state))))
        {
          match = state_is_match (next) ? at : match;
          state = next;
          at = after;
          if (G_UNLIKELY (at >= pause))
            break;
        }

      if (G_UNLIKELY (next == NOT_BUILT))
        {
          state = next = reader_step_slowly (self, dfa, &(State){ state }, at);
          if (!state_is_dead (next))
            {
              match = state_is_match (next) ? at : match;
              at = after;
            }
        }
      if (state_is_dead (next))
        return (Run){ DEAD, at, state_is_match (next) ? at : match };
      if (at >= end)
        break;
      if (at >= pause)
        {
          after = skip_forward (self, dfa->table + state, state, at, MIN (end, at + POLL_DISTANCE));
          if (after > at && state_is_match (state))
            match = reader_step_back (self, after);
          stride = choose_stride (stride, after - at);
          at = after;
        }
      if (at - polled < POLL_DISTANCE)
        continue;
      polled = at;
      if (reader_poll (self))
        return (Run){ DEAD, at, match };
    }
  return (Run){ state, at, match };
}

/* The first place from `floor` on where a match starts that ends at `at`; or with BEGIN_INSIDE,
 * where one could start that gets as far as `at`. */
gsize run_backward (Reader *self, Beginning beginning, gsize floor, gsize at);

/* Runs over a match again for its pattern and its slots, which stay valid until the next run. */
const gsize *run_for_groups (Reader *self, gsize start, gsize end, guint *pattern);
