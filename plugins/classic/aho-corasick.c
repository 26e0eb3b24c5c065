/* Aho and Corasick (1975): a trie of the patterns, with the paper's three functions, goto, failure
 * and output. The second form folds the failure links into a table of next moves. */
#include "classic.h"
#include "start-order.h"

#define ROOT 0
#define NONE G_MAXUINT32

/* States are numbered level by level, so the children of a state are neighbours. */
typedef struct
{
  guint32 first_child; /* They end where the next state's begin. */
  guint32 failure;     /* The longest proper suffix that is a state too. */
  guint32 output;      /* The longest suffix, proper or not, that is a pattern; or ROOT. */
  guint32 pattern;     /* The one that ends here, or NONE. */
  guint32 depth;
} State;

typedef guint32 Moves[CLASSIC_N_BYTES];

typedef struct
{
  State *states;  /* With one more, to end the last state's children. */
  guint8 *labels; /* The byte that leads to each state. */
  guint32 n_states;
  Moves *moves; /* For every state as a DFA; otherwise for the root alone. */
  gboolean is_dfa;
  gsize table_bytes;
} Machine;

/* The sorted patterns that pass through a state. */
typedef struct
{
  guint32 first;
  guint32 end;
} Span;

static gsize
common_prefix (const SearchPluginPattern *a, const SearchPluginPattern *b)
{
  gsize j = 0;

  while (j < a->length && j < b->length && a->bytes[j] == b->bytes[j])
    j++;
  return j;
}

static int
compare_patterns (gconstpointer first, gconstpointer second)
{
  const SearchPluginPattern *a = *(const SearchPluginPattern *const *) first;
  const SearchPluginPattern *b = *(const SearchPluginPattern *const *) second;
  int order = memcmp (a->bytes, b->bytes, MIN (a->length, b->length));

  return order != 0 ? order : (a->length > b->length) - (a->length < b->length);
}

static const SearchPluginPattern **
sort_patterns (const SearchPluginRequest *request)
{
  const SearchPluginPattern **sorted = g_new (const SearchPluginPattern *, request->n_patterns);

  for (gsize p = 0; p < request->n_patterns; p++)
    sorted[p] = &request->patterns[p];
  qsort (sorted, request->n_patterns, sizeof (gpointer), compare_patterns);
  return sorted;
}

static guint64
count_states (const SearchPluginPattern **sorted, gsize n_patterns)
{
  guint64 n_states = 1;

  for (gsize p = 0; p < n_patterns; p++)
    n_states += sorted[p]->length - (p > 0 ? common_prefix (sorted[p - 1], sorted[p]) : 0);
  return n_states;
}

/* The goto function: NONE is the paper's "fail", which the root never gives. */
static inline guint32
go_to (const Machine *self, guint32 state, guint8 byte)
{
  if (state == ROOT)
    return self->moves[ROOT][byte];

  for (guint32 child = self->states[state].first_child; child < self->states[state + 1].first_child;
       child++)
    if (self->labels[child] == byte)
      return child;
  return NONE;
}

/* The paper's algorithm 3. It needs only states nearer the root, which are complete by now. */
static guint32
find_failure (const Machine *self, guint32 parent, guint8 byte)
{
  guint32 failure = parent == ROOT ? ROOT : NONE;

  for (guint32 state = parent; failure == NONE;)
    {
      state = self->states[state].failure;
      failure = go_to (self, state, byte);
    }
  return failure;
}

static void
add_state (Machine *self, guint32 parent, guint8 byte, guint32 pattern)
{
  guint32 state = self->n_states++;
  guint32 failure = find_failure (self, parent, byte);

  self->labels[state] = byte;
  self->states[state] = (State){
    .failure = failure,
    .output = pattern != NONE ? state : self->states[failure].output,
    .pattern = pattern,
    .depth = self->states[parent].depth + 1,
  };
  if (parent == ROOT)
    self->moves[ROOT][byte] = state;
}

/* The paper's algorithm 2, a level at a time: each state's patterns are split by their next byte. */
static void
build_trie (Machine *self,
            const SearchPluginRequest *request,
            const SearchPluginPattern **sorted,
            gsize n_states)
{
  g_autofree Span *spans = g_new0 (Span, n_states);

  self->n_states = 1;
  self->states[ROOT].pattern = NONE;
  spans[ROOT].end = (guint32) request->n_patterns;
  for (guint32 state = ROOT; state < self->n_states; state++)
    {
      guint32 depth = self->states[state].depth;
      guint32 p = spans[state].first + (self->states[state].pattern != NONE);

      self->states[state].first_child = self->n_states;
      while (p < spans[state].end)
        {
          const SearchPluginPattern *shortest = sorted[p];
          guint8 byte = shortest->bytes[depth];

          spans[self->n_states].first = p;
          while (p < spans[state].end && sorted[p]->bytes[depth] == byte)
            p++;
          spans[self->n_states].end = p;
          add_state (self, state, byte,
                     shortest->length == depth + 1 ? (guint32) (shortest - request->patterns)
                                                   : NONE);
        }
    }
  self->states[self->n_states].first_child = self->n_states;
}

/* The paper's algorithm 4: where goto fails, move as the failure state would. */
static void
eliminate_failures (Machine *self)
{
  for (guint32 state = ROOT + 1; state < self->n_states; state++)
    {
      memcpy (self->moves[state], self->moves[self->states[state].failure], sizeof (Moves));
      for (guint32 child = self->states[state].first_child;
           child < self->states[state + 1].first_child; child++)
        self->moves[state][self->labels[child]] = child;
    }
}

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  g_autofree const SearchPluginPattern **sorted = sort_patterns (request);
  guint64 n_states = count_states (sorted, request->n_patterns);
  gboolean is_dfa = g_str_equal (request->settings[0], "dfa");
  guint64 n_moves = is_dfa ? n_states : 1;
  guint64 table_bytes = n_states * (sizeof (State) + 1) + n_moves * sizeof (Moves);
  Machine *self;

  if (!search_plugin_check_table_size (request, table_bytes + n_states * sizeof (Span), 1, error))
    return NULL;

  self = g_new0 (Machine, 1);
  self->is_dfa = is_dfa;
  self->table_bytes = table_bytes;
  self->states = g_new0 (State, n_states + 1);
  self->labels = g_new0 (guint8, n_states);
  self->moves = g_new0 (Moves, n_moves);
  build_trie (self, request, sorted, n_states);
  if (is_dfa)
    eliminate_failures (self);
  return self;
}

static void
release (gpointer prepared)
{
  Machine *self = prepared;

  g_free (self->states);
  g_free (self->labels);
  g_free (self->moves);
  g_free (self);
}

static void
get_facts (gconstpointer prepared, SearchPluginFacts *facts)
{
  facts->table_bytes = ((const Machine *) prepared)->table_bytes;
}

static void
show_tables (const Machine *self, SearchObserver *observer)
{
  const char *table = _ ("By state, and the byte that leads to it");
  guint32 parent = ROOT;

  for (guint32 state = ROOT + 1; state < self->n_states && state <= observer->max_columns; state++)
    {
      ClassicLabel column = classic_position_label (state, self->labels[state]);
      guint32 output = self->states[state].output;

      while (state >= self->states[parent + 1].first_child)
        parent++;
      observer->cell (observer, table, _ ("parent"), column.text, parent);
      observer->cell (observer, table, _ ("failure"), column.text, self->states[state].failure);
      if (output != ROOT)
        observer->cell (observer, table, _ ("output"), column.text,
                        self->states[output].pattern + 1);
    }
}

/* Each try of the goto function is a look at the text, as each comparison is for KMP. */
CLASSIC_INLINE guint32
move (const Machine *self, guint32 state, const guint8 *text, gsize i, SearchObserver *observer)
{
  guint32 next;

  if (self->is_dfa)
    return self->moves[state][classic_read (observer, text, i)];

  while ((next = go_to (self, state, classic_read (observer, text, i))) == NONE)
    {
      state = (guint32) classic_note (observer, "failure", self->states[state].failure);
      classic_align (observer, i - self->states[state].depth);
    }
  return next;
}

CLASSIC_INLINE void
search (const Machine *self, SearchScan *scan, SearchObserver *observer)
{
  g_auto (StartOrder) order = { 0 };
  const State *states = self->states;
  const guint8 *text = scan->bytes;
  gsize n = scan->length;
  guint32 state = ROOT;

  for (gsize i = 0; i < n && classic_align (observer, i - states[state].depth); i++)
    {
      state = (guint32) classic_note (observer, "state", move (self, state, text, i, observer));
      for (guint32 s = states[state].output; s != ROOT; s = states[states[s].failure].output)
        {
          classic_note (observer, "output", states[s].pattern + 1);
          start_order_hold (
              &order, (Occurrence){ i + 1 - states[s].depth, states[s].depth, states[s].pattern });
        }
      /* Whatever is still to end starts within the bytes that the state stands for. */
      if (order.n_held > 0 && !start_order_report (&order, scan, i + 1 - states[state].depth))
        return;
    }
  start_order_report (&order, scan, n);
}

CLASSIC_DEFINE_SCANS (search, show_tables)

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPluginSetting settings[] = {
    { "form", N_ ("Follow failure links, or fold them into a table"), "links", "links|dfa" },
    { NULL },
  };
  static const SearchPlugin plugin = {
    CLASSIC_PLUGIN,
    .id = "aho-corasick",
    .name = N_ ("Aho–Corasick"),
    .summary = N_ ("Finds many patterns in one pass, with a trie"),
    .capabilities = SEARCH_CAPABILITY_INSTRUMENTED | SEARCH_CAPABILITY_MANY_PATTERNS,
    .settings = settings,
    .free = release,
    .get_facts = get_facts,
  };

  return &plugin;
}
