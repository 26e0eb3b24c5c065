#include "config.h"

#include "nfa.h"

#include <glib/gi18n-lib.h>

/* Each thread of a match has its own copy of the groups. */
#define MAX_SAVED_POSITIONS (32 << 20)

typedef struct
{
  GArray *code;
  guint32 pattern;
  gboolean is_backward;
} Compiler;

/* Whether all that a look-around asks is about the characters next to it. */
static gboolean
looks_only_next_door (const Node *node)
{
  node = node_unwrap (node);
  for (guint i = 0; i < node->n_children && node->kind == NODE_CHOICE; i++)
    if (!looks_only_next_door (node->children[i]))
      return FALSE;
  return node->kind == NODE_SET || node->kind == NODE_ASSERTION || node->kind == NODE_CHOICE;
}

/* At least the number of instructions. Sets `obstacle` to a node that has none. */
static guint64
measure (const Node *node, guint loop_depth, const Node **obstacle)
{
  gboolean is_possible = node->kind < NODE_ATOMIC;
  guint64 size = 2;

  if (node->kind == NODE_LOOK)
    is_possible = looks_only_next_door (node->children[0]);
  if (node->kind == NODE_REPEAT)
    {
      loop_depth += node->max == UNBOUNDED && node_may_be_empty (node->children[0]);
      is_possible =
          loop_depth <= MAX_LOOP_DEPTH &&
          (node->greed != POSSESSIVE || node_unwrap (node->children[0])->kind == NODE_SET);
    }
  if (!is_possible && *obstacle == NULL)
    *obstacle = node;

  if (node->kind == NODE_SET)
    return 1;
  for (guint i = 0; i < node->n_children; i++)
    size += measure (node->children[i], loop_depth, obstacle) + (node->kind == NODE_CHOICE);
  if (node->kind == NODE_REPEAT)
    size = 3 + (size - 1) * MAX (node->max != UNBOUNDED ? node->max : node->min, 1);
  return MIN (size, MAX_INSTRUCTIONS + 1);
}

gboolean
nfa_check (const Syntax *syntax, GError **error)
{
  guint64 size = 0;

  for (const Expression *expression = syntax->expressions;
       expression < syntax->expressions + syntax->n_expressions; expression++)
    {
      const Node *obstacle = NULL;

      size += measure (expression->root, 0, &obstacle) + 3;
      if (obstacle == NULL &&
          (expression->is_opaque || (expression->has_keep && syntax->whole_word)))
        obstacle = expression->root;
      if (obstacle != NULL)
        {
          syntax_set_error (syntax, expression, obstacle->offset, SEARCH_PLUGIN_ERROR_BAD_PATTERN,
                            _ ("an automaton cannot match this; the “regex” strategy can"), error);
          return FALSE;
        }
    }
  if (size <= MAX_INSTRUCTIONS && size * syntax->n_numbered_groups <= MAX_SAVED_POSITIONS)
    return TRUE;
  g_set_error_literal (error, SEARCH_PLUGIN_ERROR, SEARCH_PLUGIN_ERROR_LIMIT,
                       _ ("The regular expression is too large for an automaton"));
  return FALSE;
}

static guint32
emit (Compiler *self, Instruction instruction)
{
  instruction.pattern = self->pattern;
  g_array_append_val (self->code, instruction);
  return self->code->len - 1;
}

static guint32
emit_split (Compiler *self, guint32 first, guint32 second)
{
  return emit (self, (Instruction){ OP_SPLIT, .next = first, .other = second });
}

static guint32
emit_save (Compiler *self, guint32 slot, guint32 next)
{
  return self->is_backward ? next
                           : emit (self, (Instruction){ OP_SAVE, .next = next, .slot = slot });
}

static guint32
emit_assertion (Compiler *self, Assertion assertion, guint32 next)
{
  return emit (self, (Instruction){ OP_ASSERT, .next = next, .assertion = assertion });
}

/* Each of these returns where to enter code that goes on to `next`. */
static guint32 compile (Compiler *self, const Node *node, guint32 next);

/* One of the branches must hold; or with negation, each must fail. */
static guint32
compile_look (Compiler *self, const Node *look, const Node *node, guint32 next)
{
  Instruction test = { OP_LOOK, look->is_behind, look->is_negated, .next = next };
  guint32 entry = next;

  node = node_unwrap (node);
  if (node->kind == NODE_SET)
    test.set = node->set;
  else if (node->kind == NODE_ASSERTION)
    {
      test.op = OP_ASSERT;
      test.assertion = node->assertion;
    }
  if (node->kind != NODE_CHOICE)
    return emit (self, test);

  for (guint i = 0; i < node->n_children; i++)
    {
      guint32 branch =
          compile_look (self, look, node->children[i], look->is_negated ? entry : next);

      entry = look->is_negated || i == 0 ? branch : emit_split (self, entry, branch);
    }
  return entry;
}

static guint32
emit_option (Compiler *self, const Node *repeat, guint32 more, guint32 enough)
{
  return repeat->greed == LAZY ? emit_split (self, enough, more) : emit_split (self, more, enough);
}

/* Once or more. */
static guint32
compile_loop (Compiler *self, const Node *repeat, guint32 next)
{
  const Node *body = repeat->children[0];
  gboolean is_watched = !self->is_backward && node_may_be_empty (body);
  guint32 again = emit_split (self, next, next);
  guint32 entry = again;
  Instruction *split;

  if (is_watched)
    entry = emit (self, (Instruction){ OP_LEAVE, .next = again, .other = next });
  entry = compile (self, body, entry);
  if (is_watched)
    entry = emit (self, (Instruction){ OP_ENTER, .next = entry });

  split = &g_array_index (self->code, Instruction, again);
  *(repeat->greed == LAZY ? &split->other : &split->next) = entry;
  return entry;
}

/* A possessive repeat of one character stops short only where that does not follow. */
static guint32
compile_stop (Compiler *self, const Node *repeat, guint32 next)
{
  if (repeat->greed != POSSESSIVE)
    return next;
  return compile_look (self, &(Node){ .is_negated = TRUE }, repeat->children[0], next);
}

static guint32
compile_copies (Compiler *self, const Node *node, guint32 n, guint32 next)
{
  while (n-- > 0)
    next = compile (self, node, next);
  return next;
}

/* Read backwards, the stop comes first; without it, the repeat took all that it might. */
static guint32
compile_possessive_backward (Compiler *self, const Node *repeat, guint32 next)
{
  Node greedy = *repeat;
  guint32 entry;

  greedy.greed = GREEDY;
  entry = compile_stop (self, repeat, compile (self, &greedy, next));
  if (repeat->max == UNBOUNDED)
    return entry;
  return emit_split (self, entry, compile_copies (self, repeat->children[0], repeat->max, next));
}

static guint32
compile_repeat (Compiler *self, const Node *repeat, guint32 next)
{
  const Node *body = repeat->children[0];
  guint32 stop;
  guint32 entry = next;

  if (repeat->greed == POSSESSIVE && self->is_backward)
    return compile_possessive_backward (self, repeat, next);

  stop = compile_stop (self, repeat, next);
  if (repeat->max == UNBOUNDED)
    {
      entry = compile_loop (self, repeat, stop);
      return repeat->min == 0 ? emit_option (self, repeat, entry, stop)
                              : compile_copies (self, body, repeat->min - 1, entry);
    }
  for (guint32 count = repeat->min; count < repeat->max; count++)
    entry = emit_option (self, repeat, compile (self, body, entry), stop);
  return compile_copies (self, body, repeat->min, entry);
}

static guint32
compile (Compiler *self, const Node *node, guint32 next)
{
  guint32 entry = next;
  guint last = node->n_children - 1;

  switch (node->kind)
    {
    case NODE_SET:
      return emit (self, (Instruction){ OP_TAKE, .next = next, .set = node->set });
    case NODE_ASSERTION:
      return emit_assertion (self, node->assertion, next);
    case NODE_KEEP:
      return emit_save (self, 0, next);
    case NODE_SEQUENCE:
      for (guint i = 0; i < node->n_children; i++)
        entry = compile (self, node->children[self->is_backward ? i : last - i], entry);
      return entry;
    case NODE_CHOICE:
      entry = compile (self, node->children[last], next);
      for (guint i = last; i-- > 0;)
        entry = emit_split (self, compile (self, node->children[i], next), entry);
      return entry;
    case NODE_REPEAT:
      return compile_repeat (self, node, next);
    case NODE_GROUP:
      if (node->number == 0)
        return compile (self, node->children[0], next);
      entry = compile (self, node->children[0], emit_save (self, 2 * node->number + 1, next));
      return emit_save (self, 2 * node->number, entry);
    case NODE_LOOK:
      return compile_look (self, node, node->children[0], next);
    default:
      g_assert_not_reached ();
    }
}

void
nfa_init (Nfa *self, const Syntax *syntax, gboolean is_backward)
{
  static const Assertion edges[] = { ASSERT_WHOLE_WORD_START, ASSERT_WHOLE_WORD_END };
  Compiler compiler = { g_array_new (FALSE, FALSE, sizeof (Instruction)), 0, is_backward };

  self->is_backward = is_backward;
  self->n_patterns = syntax->n_expressions;
  self->n_slots = 2 * (syntax->n_numbered_groups + 1);
  self->entries = g_new (guint32, self->n_patterns);
  for (; compiler.pattern < self->n_patterns; compiler.pattern++)
    {
      guint32 entry = emit (&compiler, (Instruction){ OP_MATCH });

      if (syntax->whole_word)
        entry = emit_assertion (&compiler, edges[!is_backward], entry);
      entry = compile (&compiler, syntax->expressions[compiler.pattern].root, entry);
      if (syntax->whole_word)
        entry = emit_assertion (&compiler, edges[is_backward], entry);
      self->entries[compiler.pattern] = entry;
    }
  self->length = compiler.code->len;
  self->code = (Instruction *) g_array_free (compiler.code, FALSE);
}

void
nfa_clear (Nfa *self)
{
  g_free (self->code);
  g_free (self->entries);
}
