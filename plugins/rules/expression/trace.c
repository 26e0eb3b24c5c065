#include "trace.h"

/* In steps of some tens of nanoseconds. */
#define BUDGET 20000

/* Among the ends, every distance past the trace. */
#define BEYOND (1U << TRACE_AHEAD)

static const ByteSet line_edge = { { 1 << '\n' | 1 << '\r', 0, 0,
                                     G_GUINT64_CONSTANT (1) << NO_BYTE % 64 } };

void
tracer_init (Tracer *self)
{
  *self = (Tracer){ g_hash_table_new_full (NULL, NULL, NULL, g_free), BUDGET };
}

void
tracer_clear (Tracer *self)
{
  g_hash_table_unref (self->encodings);
}

/* All of the range takes `length` bytes. */
static void
encode_range (Encoding *self, guint length, gunichar first, gunichar last)
{
  self->lengths |= 1U << length;
  for (guint place = 0; place < length; place++)
    {
      guint shift = 6 * (length - 1 - place);
      guint low = first >> shift;
      guint high = last >> shift;
      guint lead = length > 1 ? (0xFF00U >> length) & 0xFF : 0;

      if (place > 0 && self->at[length][place].words[2] == G_MAXUINT64)
        continue;
      for (guint value = low; value <= MIN (high, low + 127); value++)
        byteset_add (&self->at[length][place], place == 0 ? lead | value : 0x80 | (value & 0x3F));
    }
}

const Encoding *
tracer_encode (Tracer *self, const CharSet *set)
{
  static const gunichar firsts[] = { 0, 0, 0x80, 0x800, 0x10000, LAST_CHARACTER + 1 };
  Encoding *encoding = g_hash_table_lookup (self->encodings, set);

  if (encoding != NULL)
    return encoding;
  encoding = g_new0 (Encoding, 1);
  g_hash_table_insert (self->encodings, (gpointer) set, encoding);

  for (const CharRange *range = set->ranges; range < set->ranges + set->n; range++)
    for (guint length = 1; length <= 4; length++)
      if (range->first < firsts[length + 1] && range->last >= firsts[length])
        encode_range (encoding, length, MAX (range->first, firsts[length]),
                      MIN (range->last, firsts[length + 1] - 1));
  for (guint length = 1; length <= 4; length++)
    for (guint place = 0; place < length; place++)
      byteset_unite (&encoding->all, &encoding->at[length][place]);
  return encoding;
}

/* What the byte next to the point can be, on one side, if a node that takes no text holds. */
static ByteSet
get_neighbour (Tracer *self, const Node *node, gboolean is_behind)
{
  ByteSet set = ALL_BYTES;
  const Encoding *encoding;
  const Node *inside;

  if (node->kind == NODE_ASSERTION && is_behind)
    return node->assertion == ASSERT_LINE_START || node->assertion == ASSERT_TEXT_START ? line_edge
                                                                                        : set;
  if (node->kind == NODE_ASSERTION)
    return node->assertion == ASSERT_LINE_END || node->assertion == ASSERT_TEXT_END ||
                   node->assertion == ASSERT_LAST_LINE_END
               ? line_edge
               : set;
  if (node->kind != NODE_LOOK || node->is_behind != (guint) is_behind ||
      (inside = node_unwrap (node->children[0]))->kind != NODE_SET)
    return set;

  encoding = tracer_encode (self, inside->set);
  for (guint i = 0; i < 2; i++)
    set.words[i] = encoding->at[1][0].words[i] ^ (node->is_negated ? G_MAXUINT64 : 0);
  if (!node->is_negated)
    byteset_intersect (&set, &encoding->all);
  return set;
}

static void
lay_over (Trace *self, const Trace *other)
{
  for (guint i = 0; i < TRACE_LENGTH; i++)
    byteset_unite (&self->at[i], &other->at[i]);
  byteset_unite (&self->next, &other->next);
  self->ends |= other->ends;
}

void
traces_add (Traces *self, const Traces *others)
{
  for (const Trace *other = others->traces; other < others->traces + others->n; other++)
    if (self->n < MAX_TRACES)
      self->traces[self->n++] = *other;
    else
      {
        const guint64 *words = other->at[TRACE_BEHIND].words;

        /* Those that start alike lose least by it. */
        lay_over (&self->traces[(words[0] ^ words[1] ^ words[2] ^ words[3]) % 37 % MAX_TRACES],
                  other);
      }
}

/* From its nearest end on, anything may stand. */
static void
close_trace (Trace *self)
{
  guint end = self->ends != 0 ? __builtin_ctz (self->ends) : TRACE_AHEAD;

  for (guint i = end; i < TRACE_AHEAD; i++)
    byteset_unite (&self->at[TRACE_BEHIND + i], i == end ? &self->next : &ALL_BYTES);
  self->ends = BEYOND;
}

static void
draw_character (Trace *self, const Encoding *encoding)
{
  guint32 ends = self->ends & BEYOND;

  for (guint32 left = self->ends & ~BEYOND; left != 0; left &= left - 1)
    for (guint lengths = encoding->lengths; lengths != 0; lengths &= lengths - 1)
      {
        guint start = __builtin_ctz (left);
        guint length = __builtin_ctz (lengths);

        for (guint place = 0; place < length && start + place < TRACE_AHEAD; place++)
          byteset_unite (&self->at[TRACE_BEHIND + start + place], &encoding->at[length][place]);
        ends |= 1U << MIN (start + length, TRACE_AHEAD);
      }
  self->ends = ends;
  self->next = ALL_BYTES;
}

static gboolean
is_finished (const Trace *traces, guint n)
{
  for (guint i = 0; i < n; i++)
    if ((traces[i].ends & ~BEYOND) != 0)
      return FALSE;
  return TRUE;
}

/* Draws the node after each of `n` traces, which may grow to `room`. Returns how many there are. */
static guint draw (Tracer *self, const Node *node, Trace *traces, guint n, guint room);

static guint
draw_choice (Tracer *self, const Node *node, Trace *traces, guint n, guint room)
{
  g_autofree Trace *before = g_memdup2 (traces, n * sizeof *traces);
  g_autofree Trace *branch = g_new (Trace, room);
  guint share = room / (n * node->n_children);
  guint total = 0;

  for (guint b = 0; b < node->n_children; b++)
    {
      guint n_drawn;

      memcpy (branch, before, n * sizeof *traces);
      n_drawn = draw (self, node->children[b], branch, n, n * MAX (share, 1));
      for (guint i = 0; i < n_drawn; i++, total++)
        if (total < room)
          traces[total] = branch[i];
        else
          lay_over (&traces[total % room], &branch[i]);
    }
  return MIN (total, room);
}

static guint
draw_repeat (Tracer *self, const Node *node, Trace *traces, guint n, guint room)
{
  guint count = 0;

  for (; count < node->min && !is_finished (traces, n); count++)
    n = draw (self, node->children[0], traces, n, room);

  /* With a trace of its own for each way, what follows an optional part stays sharp. */
  if (node->max == node->min + 1 && 2 * n <= room && !is_finished (traces, n))
    {
      memcpy (traces + n, traces, n * sizeof *traces);
      return n + draw (self, node->children[0], traces + n, n, room - n);
    }

  for (Trace *trace = traces; trace < traces + n; trace++)
    for (guint32 more = count, ends = 0; more < node->max && ends != trace->ends; more++)
      {
        Trace longer = *trace;

        ends = trace->ends;
        draw (self, node->children[0], &longer, 1, 1);
        lay_over (trace, &longer);
      }
  return n;
}

static guint
draw (Tracer *self, const Node *node, Trace *traces, guint n, guint room)
{
  ByteSet neighbour;

  if (is_finished (traces, n))
    return n;
  self->budget -= n;
  switch (self->budget > 0 ? node->kind : NODE_UNKNOWN)
    {
    case NODE_SET:
      for (guint i = 0; i < n; i++)
        draw_character (&traces[i], tracer_encode (self, node->set));
      return n;
    case NODE_SEQUENCE:
    case NODE_GROUP:
    case NODE_ATOMIC:
      for (guint i = 0; i < node->n_children && !is_finished (traces, n); i++)
        n = draw (self, node->children[i], traces, n, room);
      return n;
    case NODE_CHOICE:
      return draw_choice (self, node, traces, n, room);
    case NODE_REPEAT:
      return draw_repeat (self, node, traces, n, room);
    case NODE_ASSERTION:
    case NODE_LOOK:
    case NODE_KEEP:
      neighbour = get_neighbour (self, node, FALSE);
      for (guint i = 0; i < n; i++)
        byteset_intersect (&traces[i].next, &neighbour);
      return n;
    default:
      for (guint i = 0; i < n; i++)
        close_trace (&traces[i]);
      return n;
    }
}

/* Narrows the bytes before at[*end] by the node that ends there. FALSE if it cannot tell where the
 * node starts. */
static gboolean
draw_behind (Tracer *self, const Node *node, ByteSet *at, guint *end)
{
  const Encoding *encoding;
  ByteSet set;
  guint shortest;

  if (*end == 0 || --self->budget <= 0)
    return FALSE;
  switch (node->kind)
    {
    case NODE_SET:
      encoding = tracer_encode (self, node->set);
      shortest = encoding->lengths != 0 ? __builtin_ctz (encoding->lengths) : 0;
      for (guint back = 1; back <= shortest && *end > 0; back++)
        {
          set = (ByteSet){ { 0 } };
          for (guint length = shortest; length <= 4; length++)
            byteset_unite (&set, &encoding->at[length][length - back]);
          byteset_intersect (&at[--*end], &set);
        }
      return encoding->lengths == 1U << shortest;
    case NODE_SEQUENCE:
    case NODE_GROUP:
    case NODE_ATOMIC:
      for (guint i = node->n_children; i-- > 0;)
        if (!draw_behind (self, node->children[i], at, end))
          return FALSE;
      return TRUE;
    case NODE_REPEAT:
      for (guint count = 0; count < node->min; count++)
        if (!draw_behind (self, node->children[0], at, end))
          return FALSE;
      return node->min == node->max;
    case NODE_ASSERTION:
    case NODE_LOOK:
    case NODE_KEEP:
      set = get_neighbour (self, node, TRUE);
      byteset_intersect (&at[*end - 1], &set);
      if (node->is_behind && !node->is_negated)
        draw_behind (self, node->children[0], at, &(guint){ *end });
      return TRUE;
    default:
      return FALSE;
    }
}

void
tracer_draw (Tracer *self, const Node *const *items, guint n_items, guint point, Traces *traces)
{
  Trace *first = traces->traces;
  guint end = TRACE_BEHIND;

  *first = (Trace){ .ends = 1, .next = ALL_BYTES };
  for (guint i = 0; i < TRACE_BEHIND; i++)
    first->at[i] = ALL_BYTES;
  for (guint i = point; i > 0 && draw_behind (self, items[i - 1], first->at, &end);)
    i--;

  traces->n = 1;
  for (guint i = point; i < n_items && !is_finished (first, traces->n); i++)
    traces->n = draw (self, items[i], first, traces->n, MAX_TRACES);
  for (guint i = 0; i < traces->n; i++)
    close_trace (&first[i]);
  self->budget -= TRACE_LENGTH * traces->n / 4;
}

void
ranking_init (Ranking *self, const Traces *traces, const Odds *odds)
{
  self->n = traces->n;
  self->share = (float) traces->n;
  for (guint t = 0; t < traces->n; t++)
    {
      self->left[t] = 1;
      for (guint i = 0; i < TRACE_LENGTH; i++)
        self->passing[i][t] = odds_of_passing (odds, &traces->traces[t].at[i]);
    }
}

guint
ranking_next (Ranking *self)
{
  guint best = TRACE_LENGTH;

  for (guint i = 0; i < TRACE_LENGTH; i++)
    {
      float share = 0;

      for (guint t = 0; t < self->n; t++)
        share += self->left[t] * self->passing[i][t];
      if (share < self->share)
        {
          self->share = share;
          best = i;
        }
    }
  for (guint t = 0; t < self->n && best < TRACE_LENGTH; t++)
    {
      self->left[t] *= self->passing[best][t];
      self->passing[best][t] = 1;
    }
  return best;
}
