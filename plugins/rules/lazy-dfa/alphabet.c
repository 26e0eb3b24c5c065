#include "alphabet.h"

#include "../characters.h"

/* Runs to visit: some tenths of a second. */
#define MAX_WORK 100000000

/* The edge, the last CR and the last LF. */
#define N_SPECIAL_CLASSES 3

/* Items in parts, which each set then splits. */
typedef struct
{
  guint32 *parts;
  GArray *splits;
  guint32 round;
} Partition;

typedef struct
{
  guint32 round;
  guint32 part; /* Where this round's members go. */
} Split;

static gboolean
is_word (Symbol symbol)
{
  return charset_contains (&unicode_word, symbol.character);
}

static gboolean
is_unspaced (Symbol symbol)
{
  return charset_contains (&unicode_unspaced, symbol.character);
}

static gboolean
assertion_holds (Assertion assertion, Symbol before, Symbol after)
{
  gboolean is_inside_crlf = before.character == '\r' && after.character == '\n';

  switch (assertion)
    {
    case ASSERT_LINE_START:
      return before.character == TEXT_EDGE || (is_line_end (before.character) && !is_inside_crlf);
    case ASSERT_LINE_END:
      return after.character == TEXT_EDGE || (is_line_end (after.character) && !is_inside_crlf);
    case ASSERT_TEXT_START:
      return before.character == TEXT_EDGE;
    case ASSERT_TEXT_END:
      return after.character == TEXT_EDGE;
    case ASSERT_LAST_LINE_END:
      return after.character == TEXT_EDGE || after.is_last_line_end;
    case ASSERT_WORD_EDGE:
      return is_word (before) != is_word (after);
    case ASSERT_NOT_WORD_EDGE:
      return is_word (before) == is_word (after);
    case ASSERT_NOT_INSIDE_CRLF:
      return !is_inside_crlf;
    default:
      return !is_word (assertion == ASSERT_WHOLE_WORD_START ? before : after) ||
             is_unspaced (before) || is_unspaced (after);
    }
}

gboolean
instruction_holds (const Instruction *self, Symbol before, Symbol after)
{
  if (self->op == OP_ASSERT)
    return assertion_holds (self->assertion, before, after) != self->is_negated;
  return charset_contains (self->set, (self->is_behind ? before : after).character) !=
         self->is_negated;
}

gboolean
instruction_looks_ahead (const Instruction *self)
{
  if (self->op == OP_LOOK)
    return !self->is_behind;
  return self->assertion != ASSERT_LINE_START && self->assertion != ASSERT_TEXT_START &&
         self->assertion != ASSERT_NOT_INSIDE_CRLF;
}

static void
add_asserted_sets (GHashTable *sets, Assertion assertion)
{
  gboolean is_whole_word = assertion >= ASSERT_WHOLE_WORD_START;

  if (is_whole_word)
    g_hash_table_add (sets, (gpointer) &unicode_unspaced);
  if (is_whole_word || assertion == ASSERT_WORD_EDGE || assertion == ASSERT_NOT_WORD_EDGE)
    g_hash_table_add (sets, (gpointer) &unicode_word);
  else
    {
      g_hash_table_add (sets, (gpointer) &unicode_cr);
      g_hash_table_add (sets, (gpointer) &unicode_lf);
    }
}

static Partition
partition_new (guint n_items)
{
  return (Partition){ g_new0 (guint32, n_items),
                      g_array_set_size (g_array_new (FALSE, TRUE, sizeof (Split)), 1) };
}

/* Moves the item, with the others of its part that are moved in this round, to a part of their
 * own. */
static void
partition_move (Partition *self, guint item)
{
  guint32 old = self->parts[item];

  if (g_array_index (self->splits, Split, old).round != self->round)
    {
      g_array_index (self->splits, Split, old) = (Split){ self->round, self->splits->len };
      g_array_set_size (self->splits, self->splits->len + 1);
    }
  self->parts[item] = g_array_index (self->splits, Split, old).part;
}

/* Numbers the parts in order from `first`, frees the partition, and returns the next number. */
static guint
partition_finish (Partition *self, guint n_items, guint first, guint16 *numbers)
{
  self->round++;
  for (guint i = 0; i < n_items; i++)
    {
      Split *split = &g_array_index (self->splits, Split, self->parts[i]);

      if (split->round != self->round)
        *split = (Split){ self->round, first++ };
      numbers[i] = split->part;
    }
  g_free (self->parts);
  g_array_unref (self->splits);
  return first;
}

static guint
find_run (const Alphabet *self, gunichar character)
{
  guint low = 0;

  for (guint n = self->n_runs; n > 1; n -= n / 2)
    low += self->run_starts[low + n / 2] <= character ? n / 2 : 0;
  return low;
}

guint
alphabet_classify (const Alphabet *self, gunichar character)
{
  return self->run_classes[find_run (self, character)];
}

static int
compare_characters (gconstpointer a, gconstpointer b)
{
  return (int) *(const gunichar *) a - (int) *(const gunichar *) b;
}

static void
list_runs (Alphabet *self, const CharSet *const *sets)
{
  GArray *starts = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (gunichar)), 1);
  guint n;

  for (; *sets != NULL; sets++)
    {
      n = starts->len;
      g_array_append_vals (starts, (*sets)->ranges, 2 * (*sets)->n);
      for (n++; n < starts->len; n += 2)
        g_array_index (starts, gunichar, n)++;
    }
  g_array_sort (starts, compare_characters);

  n = starts->len;
  self->run_starts = (gunichar *) g_array_free (starts, FALSE);
  for (guint i = 0; i < n; i++)
    if (i == 0 || self->run_starts[i] != self->run_starts[self->n_runs - 1])
      self->run_starts[self->n_runs++] = self->run_starts[i];
}

static gboolean
find_classes (Alphabet *self, const CharSet *const *sets)
{
  Partition partition = partition_new (self->n_runs);
  gsize work = 0;

  for (; *sets != NULL && work + 100 * (gsize) partition.splits->len < MAX_WORK; sets++)
    {
      partition.round++;
      for (const CharRange *range = (*sets)->ranges; range < (*sets)->ranges + (*sets)->n; range++)
        for (guint run = find_run (self, range->first); self->run_starts[run] <= range->last;
             run++, work++)
          partition_move (&partition, run);
    }
  self->run_classes = g_new (guint16, self->n_runs);
  self->n_classes = partition_finish (&partition, self->n_runs, NO_CLASS + 1, self->run_classes);
  return *sets == NULL && self->n_classes + N_SPECIAL_CLASSES <= G_MAXUINT16;
}

static void
choose_symbols (Alphabet *self, gboolean needs_last_line_end)
{
  self->symbols = g_new0 (Symbol, self->n_classes + N_SPECIAL_CLASSES);

  /* The run that starts with the surrogates has stray bytes, and never the edge. */
  for (guint run = self->n_runs; run-- > 0;)
    self->symbols[self->run_classes[run]].character =
        self->run_starts[run] + (self->run_starts[run] == TEXT_EDGE);

  self->edge_class = self->n_classes;
  self->symbols[self->n_classes++].character = TEXT_EDGE;
  if (!needs_last_line_end)
    return;
  self->last_cr_class = self->n_classes;
  self->symbols[self->n_classes++] = (Symbol){ '\r', TRUE };
  self->symbols[self->n_classes++] = (Symbol){ '\n', TRUE };
}

static void
find_contexts (Alphabet *self, const CharSet *const *sets)
{
  Partition partition = partition_new (self->n_classes);

  for (guint class = self->edge_class; class < self->n_classes && *sets != NULL; class ++)
    {
      partition.round++;
      partition_move (&partition, class);
    }
  for (; *sets != NULL; sets++)
    {
      partition.round++;
      for (guint class = 0; class < self->edge_class; class ++)
        if (charset_contains (*sets, self->symbols[class].character))
          partition_move (&partition, class);
    }
  self->contexts = g_new (guint16, self->n_classes);
  self->n_contexts = partition_finish (&partition, self->n_classes, 0, self->contexts);
  self->class_in_context = g_new (guint16, self->n_contexts);
  for (guint class = 0; class < self->n_classes; class ++)
    self->class_in_context[self->contexts[class]] = class;
}

gboolean
alphabet_init (Alphabet *self, const Nfa *nfa)
{
  g_autoptr (GHashTable) sets = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) asserted = g_hash_table_new (NULL, NULL);
  g_autofree const CharSet **set_list = NULL;
  g_autofree const CharSet **asserted_list = NULL;
  gboolean needs_last_line_end = FALSE;
  guint n_asserted;

  for (const Instruction *at = nfa->code; at < nfa->code + nfa->length; at++)
    if (at->op == OP_TAKE || at->op == OP_LOOK)
      g_hash_table_add (at->op == OP_TAKE ? sets : asserted, (gpointer) at->set);
    else if (at->op == OP_ASSERT)
      {
        add_asserted_sets (asserted, at->assertion);
        needs_last_line_end |= at->assertion == ASSERT_LAST_LINE_END;
      }
  asserted_list = (const CharSet **) g_hash_table_get_keys_as_array (asserted, &n_asserted);
  for (guint i = 0; i < n_asserted; i++)
    g_hash_table_add (sets, (gpointer) asserted_list[i]);
  set_list = (const CharSet **) g_hash_table_get_keys_as_array (sets, NULL);

  list_runs (self, set_list);
  if (!find_classes (self, set_list) || (gsize) self->n_classes * n_asserted > MAX_WORK / 10)
    return FALSE;
  choose_symbols (self, needs_last_line_end);
  find_contexts (self, asserted_list);
  return TRUE;
}

void
alphabet_clear (Alphabet *self)
{
  g_free (self->symbols);
  g_free (self->contexts);
  g_free (self->class_in_context);
  g_free (self->run_starts);
  g_free (self->run_classes);
}
