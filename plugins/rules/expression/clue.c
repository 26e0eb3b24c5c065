#include "clue.h"

#include "../characters.h"

/* To find where a match starts, if that is not a fixed distance before the clue. */
#define RETREAT_NS 20.0

#define MAX_ESTIMATED_PROBES 3
#define MAX_DESCRIBED_TRACES 4

typedef struct
{
  Tracer tracer;
  const Odds *odds;
  double probe_ns;
  ByteSet any_text;
  guint look_depth;
} Chooser;

static guint32
saturate (guint64 length)
{
  return MIN (length, UNBOUNDED);
}

static void
span_append (Span *self, const Span *other)
{
  self->min = saturate ((guint64) self->min + other->min);
  self->max = saturate ((guint64) self->max + other->max);
  byteset_unite (&self->bytes, &other->bytes);
}

static void
span_unite (Span *self, const Span *other)
{
  self->min = MIN (self->min, other->min);
  self->max = MAX (self->max, other->max);
  byteset_unite (&self->bytes, &other->bytes);
}

static Span
measure (Chooser *self, const Node *node)
{
  Span span = { 0 };
  const Encoding *encoding;

  switch (node->kind)
    {
    case NODE_SET:
      encoding = tracer_encode (&self->tracer, node->set);
      if (encoding->lengths == 0)
        return span;
      return (Span){ __builtin_ctz (encoding->lengths), g_bit_storage (encoding->lengths) - 1,
                     encoding->all };
    case NODE_SEQUENCE:
    case NODE_GROUP:
    case NODE_ATOMIC:
    case NODE_CHOICE:
      for (guint i = 0; i < node->n_children; i++)
        {
          Span part = measure (self, node->children[i]);

          (node->kind == NODE_CHOICE && i > 0 ? span_unite : span_append) (&span, &part);
        }
      return span;
    case NODE_REPEAT:
      span = measure (self, node->children[0]);
      return (Span){ saturate ((guint64) span.min * node->min),
                     saturate ((guint64) span.max * node->max), span.bytes };
    case NODE_CONDITION:
    case NODE_UNKNOWN:
      return (Span){ 0, UNBOUNDED, self->any_text };
    default:
      return span;
    }
}

static double
estimate (const Chooser *self, const Clue *clue)
{
  double scanning = G_MAXDOUBLE;
  double hits = 0;
  Ranking ranking;

  ranking_init (&ranking, &clue->traces, self->odds);
  for (guint t = 0; t < ranking.n; t++)
    {
      double product = 1;

      for (guint i = 0; i < TRACE_LENGTH; i++)
        product *= ranking.passing[i][t];
      hits += product;
    }
  for (guint n_probes = 1; n_probes <= MAX_ESTIMATED_PROBES; n_probes++)
    {
      ranking_next (&ranking);
      scanning = MIN (scanning, n_probes * self->probe_ns + ranking.share * CANDIDATE_NS);
    }

  /* Words are far commoner than their letters promise, which the square root allows for. */
  hits = MAX (hits, 0.01 * __builtin_sqrt (hits));
  return scanning + hits * (ENGINE_NS + (clue->before.min < clue->before.max ? RETREAT_NS : 0));
}

static void
flatten (const Node *node, GPtrArray *items)
{
  if (node->kind == NODE_SEQUENCE || node->kind == NODE_GROUP || node->kind == NODE_ATOMIC ||
      (node->kind == NODE_CHOICE && node->n_children == 1))
    for (guint i = 0; i < node->n_children; i++)
      flatten (node->children[i], items);
  else
    g_ptr_array_add (items, (Node *) node);
}

/* Takes both; either may be NULL. */
static Clue *
keep_better (Clue *best, Clue *other)
{
  gboolean is_better = best == NULL || (other != NULL && other->cost < best->cost);

  g_free (is_better ? best : other);
  return is_better ? other : best;
}

static Clue *choose (Chooser *self, const Node *node, Span before);

/* Each branch has its own rarest part. */
static Clue *
choose_for_branches (Chooser *self, const Node *node, Span before)
{
  g_autofree Clue *all = choose (self, node->children[0], before);

  for (guint i = 1; i < node->n_children && all != NULL; i++)
    {
      g_autofree Clue *own = choose (self, node->children[i], before);

      if (own == NULL)
        return NULL;
      span_unite (&all->before, &own->before);
      traces_add (&all->traces, &own->traces);
    }
  if (all != NULL)
    all->cost = estimate (self, all);
  return g_steal_pointer (&all);
}

static Clue *
choose_inside (Chooser *self, const Node *item, Span before)
{
  Clue *clue = NULL;

  self->look_depth += item->kind == NODE_LOOK;
  if (item->kind == NODE_CHOICE)
    clue = choose_for_branches (self, item, before);
  else if ((item->kind == NODE_REPEAT && item->min > 0 && item->children[0]->kind != NODE_SET) ||
           (item->kind == NODE_LOOK && !item->is_behind && !item->is_negated))
    clue = choose (self, item->children[0], before);
  self->look_depth -= item->kind == NODE_LOOK;
  return clue;
}

static Clue *
choose (Chooser *self, const Node *node, Span before)
{
  g_autoptr (GPtrArray) list = g_ptr_array_new ();
  const Node *const *items;
  Clue *best = NULL;

  flatten (node, list);
  items = (const Node *const *) list->pdata;

  /* The end of a look-ahead is no point for a clue, so that one at a single character lies within
   * the match, or at its end. */
  for (guint point = 0; point < list->len + (self->look_depth == 0) && self->tracer.budget > 0;
       point++)
    {
      Clue *here = g_new (Clue, 1);
      Span span;

      here->before = before;
      tracer_draw (&self->tracer, items, list->len, point, &here->traces);
      here->cost = estimate (self, here);
      best = keep_better (best, here);
      if (point == list->len)
        break;

      best = keep_better (best, choose_inside (self, items[point], before));
      span = measure (self, items[point]);
      span_append (&before, &span);
    }
  return best;
}

Clue *
clue_choose (const Syntax *syntax, const Odds *odds, double probe_ns)
{
  Chooser self = { .odds = odds, .probe_ns = probe_ns, .any_text = ALL_BYTES };
  Clue *clue;

  if (syntax->is_opaque)
    return NULL;
  if (!syntax->leaves_line)
    self.any_text.words[0] &= ~(guint64) (1 << '\n' | 1 << '\r');
  tracer_init (&self.tracer);
  clue = choose (&self, syntax->root, (Span){ 0 });
  tracer_clear (&self.tracer);
  return clue;
}

ByteSet
clue_list_first_bytes (const Node *root)
{
  g_autofree Traces *traces = g_new (Traces, 1);
  ByteSet bytes = { { 0 } };
  Tracer tracer;

  tracer_init (&tracer);
  tracer_draw (&tracer, &root, 1, 0, traces);
  tracer_clear (&tracer);
  for (guint i = 0; i < traces->n; i++)
    byteset_unite (&bytes, &traces->traces[i].at[TRACE_BEHIND]);
  return bytes;
}

static void
describe_byte (GString *out, guint byte)
{
  if (byte == '\n' || byte == '\r' || byte == '\t')
    g_string_append (out, byte == '\n' ? "\\n" : byte == '\r' ? "\\r" : "\\t");
  else if (g_ascii_isprint (byte))
    g_string_append_c (out, (char) byte);
  else
    g_string_append_printf (out, "\\x%02X", byte);
}

static guint
count_bytes (const ByteSet *set)
{
  guint n = 0;

  for (guint i = 0; i < 4; i++)
    n += __builtin_popcountll (set->words[i]);
  return n;
}

/* Past a few, the bytes beyond ASCII are shown as an ellipsis. */
static void
describe_class (GString *out, const ByteSet *set)
{
  guint n_high = __builtin_popcountll (set->words[2]) + __builtin_popcountll (set->words[3] << 1);
  guint end = n_high > 4 ? 0x80 : NO_BYTE;

  g_string_append_c (out, '[');
  for (guint first = 0, last; first < end; first = last + 1)
    {
      for (last = first; byteset_has (set, first) && last + 1 < end && byteset_has (set, last + 1);)
        last++;
      if (byteset_has (set, first))
        describe_byte (out, first);
      if (last > first)
        describe_byte (last > first + 1 ? g_string_append_c (out, '-') : out, last);
    }
  g_string_append (out, n_high > 4 ? "…]" : "]");
}

static void
describe_trace (GString *out, const Trace *trace, const Odds *odds)
{
  guint8 bytes[TRACE_LENGTH] = { 0 };
  gsize first = TRACE_LENGTH;
  gsize end = 0;

  for (gsize i = 0; i < TRACE_LENGTH; i++)
    {
      while (count_bytes (&trace->at[i]) == 1 && !byteset_has (&trace->at[i], bytes[i]))
        bytes[i]++;
      if (odds_of_passing (odds, &trace->at[i]) < 0.8 || count_bytes (&trace->at[i]) < 4)
        {
          first = MIN (first, i);
          end = i + 1;
        }
    }
  for (gsize i = first, next; i < end; i = next)
    {
      gunichar character;

      next = i;
      character = read_character (bytes, &next, end);
      if (count_bytes (&trace->at[i]) > 128)
        g_string_append_c (out, '.');
      else if (count_bytes (&trace->at[i]) != 1)
        describe_class (out, &trace->at[i]);
      else if (character < 0x80 || is_stray (character))
        describe_byte (out, bytes[i]);
      else
        g_string_append_unichar (out, character);
    }
}

char *
clue_describe (const Clue *self, const Odds *odds)
{
  GString *out = g_string_new (NULL);

  for (guint i = 0; i < MIN (self->traces.n, MAX_DESCRIBED_TRACES); i++)
    describe_trace (g_string_append (out, i > 0 ? "|" : ""), &self->traces.traces[i], odds);
  if (self->traces.n > MAX_DESCRIBED_TRACES)
    g_string_append (out, "|…");
  return g_string_free (out, FALSE);
}
