#include "backward-automaton.h"

#include <string.h>

/* Rows past this would only miss the cache, and take longer to build than they save. */
#define MAX_ROWS_SIZE ((gsize) 2 << 20)

typedef struct
{
  guint64 key; /* Its last bytes, so that most comparisons need not follow the pointer. */
  const guint8 *end;
  guint32 length;
  guint32 index;
} Reversed;

static guint8
byte_at (const Reversed *self, gsize depth)
{
  return depth < sizeof self->key ? self->key >> (56 - 8 * depth) : *(self->end - 1 - depth);
}

static gsize
count_shared (const Reversed *a, const Reversed *b)
{
  gsize n = 0;

  while (n < MIN (a->length, b->length) && byte_at (a, n) == byte_at (b, n))
    n++;
  return n;
}

static int
compare_reversed (gconstpointer a, gconstpointer b, gpointer unused)
{
  const Reversed *first = a;
  const Reversed *second = b;
  gsize n;

  if (first->key != second->key)
    return first->key < second->key ? -1 : 1;
  n = count_shared (first, second);
  if (n == first->length || n == second->length)
    return (int) first->length - (int) second->length;
  return byte_at (first, n) - byte_at (second, n);
}

static Reversed *
sort_patterns (const SearchPluginRequest *request)
{
  Reversed *sorted = g_new (Reversed, request->n_patterns);

  for (gsize i = 0; i < request->n_patterns; i++)
    {
      const SearchPluginPattern *pattern = &request->patterns[i];

      sorted[i] = (Reversed){ 0, pattern->bytes + pattern->length, pattern->length, i };
      for (gsize depth = 0; depth < MIN (pattern->length, sizeof sorted->key); depth++)
        sorted[i].key |= (guint64) pattern->bytes[pattern->length - 1 - depth] << (56 - 8 * depth);
    }
  g_qsort_with_data (sorted, (int) request->n_patterns, sizeof (Reversed), compare_reversed, NULL);
  return sorted;
}

/* Until a state is visited, `first_child` and `pattern` hold the range of patterns below it. */
static guint32
add_children (Automaton *self, const Reversed *sorted, guint32 parent, guint32 n_states)
{
  State *state = &self->states[parent];
  guint32 first = state->first_child;
  guint32 end = state->pattern;

  state->first_child = n_states;
  state->pattern = sorted[first].length == state->depth ? sorted[first++].index : NO_PATTERN;
  while (first < end)
    {
      guint8 label = byte_at (&sorted[first], state->depth);
      guint32 next = first + 1;

      while (next < end && byte_at (&sorted[next], state->depth) == label)
        next++;
      self->labels[n_states] = label;
      self->states[n_states++] = (State){ first, ROOT, state->depth + 1, next };
      first = next;
    }
  return n_states;
}

static void
assign_classes (Automaton *self, const SearchPluginRequest *request)
{
  gboolean is_used[256] = { FALSE };
  guint n_used = 0;

  for (gsize i = 0; i < request->n_patterns; i++)
    for (gsize j = 0; j < request->patterns[i].length; j++)
      is_used[request->patterns[i].bytes[j]] = TRUE;
  for (guint byte = 0; byte < 256; byte++)
    if (is_used[byte])
      self->class_of[byte] = n_used++;
  for (guint byte = 0; byte < 256; byte++)
    if (!is_used[byte])
      self->class_of[byte] = n_used;
  self->row_bits = g_bit_storage (MIN (n_used, 255));
}

/* Everything shallower is done already. */
static void
link_state (Automaton *self, guint32 number)
{
  State *state = &self->states[number];
  guint32 inherited = number != ROOT ? self->states[state->failure].pattern : NO_PATTERN;
  gsize row_length = (gsize) 1 << self->row_bits;
  guint32 *row = number < self->n_rows ? self->rows + number * row_length : NULL;

  if (state->pattern != NO_PATTERN)
    self->shorter[state->pattern] = inherited;
  else
    state->pattern = inherited;

  if (row != NULL && number != ROOT)
    memcpy (row, self->rows + state->failure * row_length, row_length * sizeof *row);
  for (guint32 child = state->first_child; child < state[1].first_child; child++)
    {
      if (number != ROOT)
        self->states[child].failure = automaton_move (self, state->failure, self->labels[child]);
      if (row != NULL)
        row[self->class_of[self->labels[child]]] = child;
    }
}

gboolean
automaton_init (Automaton *self, const SearchPluginRequest *request, GError **error)
{
  g_autofree Reversed *sorted = sort_patterns (request);
  gsize row_size;

  *self = (Automaton){ .n_states = 1 };
  for (gsize i = 0; i < request->n_patterns; i++)
    self->n_states += sorted[i].length - (i > 0 ? count_shared (&sorted[i - 1], &sorted[i]) : 0);
  assign_classes (self, request);
  row_size = sizeof (guint32) << self->row_bits;
  self->n_rows = MIN (self->n_states, MAX_ROWS_SIZE / row_size);
  self->size = (self->n_states + 1) * (sizeof (State) + 1) + self->n_rows * row_size +
               request->n_patterns * sizeof (guint32);
  if (!search_plugin_check_table_size (request, self->size, 1, error))
    return FALSE;

  self->states = g_new0 (State, self->n_states + 1);
  self->labels = g_new0 (guint8, self->n_states);
  self->shorter = g_new (guint32, request->n_patterns);
  self->rows = g_malloc0_n (self->n_rows, row_size);

  self->states[ROOT] = (State){ 0, ROOT, 0, request->n_patterns };
  for (guint32 parent = ROOT, n_states = 1; parent < n_states; parent++)
    n_states = add_children (self, sorted, parent, n_states);
  self->states[self->n_states].first_child = self->n_states;
  for (guint32 number = ROOT; number < self->n_states; number++)
    link_state (self, number);
  return TRUE;
}

void
automaton_clear (Automaton *self)
{
  g_free (self->states);
  g_free (self->labels);
  g_free (self->shorter);
  g_free (self->rows);
}
