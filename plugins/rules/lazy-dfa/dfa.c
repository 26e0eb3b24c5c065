#include "dfa.h"

#include <stdlib.h>
#include <string.h>

/* What the hash table, the array and the allocator add to a list. */
#define LIST_OVERHEAD 48

typedef struct
{
  guint hash;
  State state;
  guint context : 16;
  guint is_match : 1;
  guint n;
  const guint32 *threads;
} List;

static guint
list_hash (gconstpointer list)
{
  return ((const List *) list)->hash;
}

static gboolean
list_equal (gconstpointer a, gconstpointer b)
{
  const List *first = a;
  const List *second = b;

  return first->n == second->n && first->context == second->context &&
         first->is_match == second->is_match &&
         memcmp (first->threads, second->threads, first->n * sizeof (guint32)) == 0;
}

/* The cell before a row says which list it stands for. */
static List *
get_list (const Dfa *self, State state)
{
  return self->lists->pdata[self->table[state - 1]];
}

static void
forget_all (Dfa *self)
{
  g_hash_table_remove_all (self->known);
  g_ptr_array_set_size (self->lists, 0);
  g_array_set_size (self->notes, 0);
  memset (self->beginnings, 0, self->stepper.alphabet->n_contexts * N_BEGINNINGS * sizeof (State));
  self->n_cells = DEAD_AFTER_MATCH + 1;
  self->size = 0;
}

Dfa *
dfa_new (const Nfa *nfa, const Alphabet *alphabet, gboolean wants_origins, gsize max_size)
{
  Dfa *self = g_new0 (Dfa, 1);

  stepper_init (&self->stepper, nfa, alphabet, wants_origins);
  self->width = alphabet->n_classes + 1;
  self->beginnings = g_new (State, alphabet->n_contexts * N_BEGINNINGS);
  self->notes = g_array_new (FALSE, TRUE, sizeof (guint32));
  self->known = g_hash_table_new (list_hash, list_equal);
  self->lists = g_ptr_array_new_with_free_func (g_free);
  self->max_size = max_size;
  forget_all (self);
  return self;
}

void
dfa_free (Dfa *self)
{
  stepper_clear (&self->stepper);
  g_free (self->table);
  g_free (self->beginnings);
  g_array_unref (self->notes);
  g_hash_table_unref (self->known);
  g_ptr_array_unref (self->lists);
  g_free (self);
}

static State
add_row (Dfa *self, gboolean is_match)
{
  gsize length = self->width * (self->stepper.origins != NULL ? 3 : 1);
  State state = self->n_cells + 1;

  state += state_is_match (state) != is_match;
  self->n_cells = state + length;
  if (self->n_cells > self->capacity)
    {
      self->capacity = MAX (self->n_cells + self->n_cells / 2, 1024);
      self->table = g_renew (State, self->table, self->capacity);
    }
  memset (self->table + state, NOT_BUILT, length * sizeof (State));
  self->table[state - 1] = self->lists->len;
  self->size += length * sizeof (State);
  return state;
}

static State
find_state (Dfa *self, const guint32 *threads, guint n, guint context, gboolean is_match)
{
  List wanted = { 2 * context + is_match, 0, context, is_match, n, threads };
  List *list;

  /* Only a thread or a start after the doomed can lead to a match. */
  while (n > 0 && threads[n - 1] == LATER_START)
    wanted.n = --n;
  if (n == 0 || threads[n - 1] == END_OF_DOOMED)
    return DEAD + is_match;

  for (guint i = 0; i < n; i++)
    wanted.hash = (wanted.hash ^ threads[i]) * 0x9E3779B1U + (wanted.hash >> 15);
  list = g_hash_table_lookup (self->known, &wanted);
  if (list != NULL)
    return list->state;

  list = g_malloc (sizeof (List) + n * sizeof (guint32));
  *list = wanted;
  list->threads = memcpy (list + 1, threads, n * sizeof (guint32));
  list->state = add_row (self, is_match);
  g_ptr_array_add (self->lists, list);
  g_hash_table_add (self->known, list);
  self->size += sizeof (List) + n * sizeof (guint32) + LIST_OVERHEAD;
  return list->state;
}

/* Starts afresh if memory is used up. `kept` may be NULL. */
static void
make_room (Dfa *self, State *kept)
{
  g_autofree List *list = NULL;

  if (self->size + self->notes->len * sizeof (guint32) <= self->max_size)
    return;
  if (kept != NULL)
    list = g_ptr_array_steal_index_fast (self->lists, self->table[*kept - 1]);
  forget_all (self);
  self->n_restarts++;
  if (kept != NULL)
    *kept = find_state (self, list->threads, list->n, list->context, list->is_match);
}

State
dfa_build_beginning (Dfa *self, Beginning beginning, guint context)
{
  guint n = beginning == BEGIN_INSIDE ? self->stepper.nfa->length : 1;
  g_autofree guint32 *threads = g_new (guint32, n);

  for (guint i = 0; i < n; i++)
    threads[i] = beginning == BEGIN_INSIDE ? i
                 : beginning == BEGIN_HERE ? START_HERE
                                           : START_ANYWHERE;
  make_room (self, NULL);
  return self->beginnings[context * N_BEGINNINGS + beginning] =
             find_state (self, threads, n, context, FALSE);
}

static guint32
add_note (Dfa *self, const GArray *words)
{
  guint32 place = self->notes->len;

  g_array_append_vals (self->notes, words->data, words->len);
  return place;
}

static guint32
note_move (Dfa *self)
{
  const GArray *origins = self->stepper.origins;
  const guint32 *origin = (const guint32 *) origins->data;
  guint32 n_threads = self->stepper.threads->len;
  gboolean is_simple = (gsize) n_threads * self->stepper.nfa->n_slots < NOTED_MOVE >> 16;
  guint32 move = 0;

  for (guint32 thread = 0; thread < n_threads && is_simple; thread++, origin += 2 + origin[1])
    {
      is_simple = origin[0] == thread;
      for (guint32 i = 0; i < origin[1]; i++)
        {
          is_simple &= move >> 16 == 0;
          move = move << 16 | (thread * self->stepper.nfa->n_slots + origin[2 + i] + 1);
        }
    }
  if (is_simple)
    return move;
  g_array_append_val (self->notes, n_threads);
  return NOTED_MOVE + add_note (self, origins) - 1;
}

static int
compare_threads (gconstpointer a, gconstpointer b)
{
  return (int) *(const guint32 *) a - (int) *(const guint32 *) b;
}

State
dfa_build (Dfa *self, State *state, guint class)
{
  Stepper *stepper = &self->stepper;
  const List *list;
  State next;

  make_room (self, state);
  list = get_list (self, *state);
  stepper_step (stepper, list->threads, list->n, list->context, class);

  /* Where order means nothing, one order makes fewer states. */
  if (stepper->nfa->is_backward)
    g_array_sort (stepper->threads, compare_threads);
  next = find_state (self, (const guint32 *) stepper->threads->data, stepper->threads->len,
                     stepper->alphabet->contexts[class], stepper->is_match);

  self->table[*state + class] = next;
  if (stepper->origins != NULL)
    {
      self->table[*state + self->width + class] = note_move (self);
      self->table[*state + 2 * self->width + class] = add_note (self, stepper->match_origin);
    }
  return next;
}

State
dfa_stop_starting (Dfa *self, State state)
{
  const List *list;
  State next = self->table[state + self->width - 1];

  if (next != NOT_BUILT)
    return next;
  make_room (self, &state);
  list = get_list (self, state);
  next = find_state (self, list->threads, list->n - (list->threads[list->n - 1] >= START_HERE),
                     list->context, FALSE);
  return self->table[state + self->width - 1] = next;
}

gboolean
dfa_needs_character (Dfa *self, State state)
{
  const List *list = get_list (self, state);

  stepper_step (&self->stepper, list->threads, list->n, list->context,
                self->stepper.alphabet->edge_class);
  return self->stepper.needs_character;
}

void
dfa_copy_threads (Dfa *self, State state, GArray *doomed)
{
  const List *list = get_list (self, state);

  g_array_set_size (doomed, 0);
  for (guint i = 0; i < list->n; i++)
    if (list->threads[i] != END_OF_DOOMED)
      g_array_append_vals (doomed, &(guint32){ MIN (list->threads[i], START_HERE) }, 1);
}

State
dfa_begin_after (Dfa *self, const GArray *doomed, guint32 start, guint context)
{
  g_autofree guint32 *threads = g_new (guint32, doomed->len + 2);
  guint n = 0;

  for (; n < doomed->len; n++)
    threads[n] = g_array_index (doomed, guint32, n);
  if (n > 0)
    threads[n++] = END_OF_DOOMED;
  threads[n++] = start;
  make_room (self, NULL);
  return find_state (self, threads, n, context, FALSE);
}
