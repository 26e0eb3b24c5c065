#include "rewrite.h"

#include "../expression/clue.h"
#include "../expression/spelling.h"

/* PCRE2's ^, $ and \Z hold between the CR and the LF of a CRLF, so that \s+$ would eat the CR. */
#define NOT_INSIDE_CRLF "(?!(?<=\\r)\\n)"

/* Unless an expression names CR or LF, PCRE2 may or may not try it at the LF of a CRLF, depending
 * on where the scan began. This names one, and compiles to nothing. */
#define TRY_EVERY_POSITION "\\r{0}"

/* The \b of PCRE2 10.42 also reads past the end of a subject that ends in a stray byte. */
#define WORD "[" WORD_MEMBERS "]"
#define WORD_EDGE "(?(?<=" WORD ")(?!" WORD ")|" WORD ")"

#define CALLOUT(number) "(?C" G_STRINGIFY (number) ")"

/* A call of the whole expression takes in our callouts too. */
#define UNLESS_CALLED(text) "(?(R)|" text ")"

typedef struct
{
  GString *out;
  Variant variant;
  gboolean is_caseless;

  gsize wanted; /* An offset in the output, */
  gsize found;  /* and the node's that was written there. */
} Writer;

static const char *const assertions[] = {
  [ASSERT_LINE_START] = "^" NOT_INSIDE_CRLF,
  [ASSERT_LINE_END] = "$" NOT_INSIDE_CRLF,
  [ASSERT_TEXT_START] = "\\A",
  [ASSERT_TEXT_END] = "\\z",
  [ASSERT_LAST_LINE_END] = "\\Z" NOT_INSIDE_CRLF,
  [ASSERT_WORD_EDGE] = "(?=" WORD_EDGE ")",
  [ASSERT_NOT_WORD_EDGE] = "(?!" WORD_EDGE ")",
};

static void
emit (Writer *self, const char *text)
{
  g_string_append (self->out, text);
}

static void
mark (Writer *self, const Node *node)
{
  if (self->out->len <= self->wanted)
    self->found = node->offset;
}

/* A class has its other cases written out, so that \p{Lu} in it stays exact. */
static void
write_leaf (Writer *self, const Node *node)
{
  if (self->is_caseless != node->is_caseless)
    emit (self, node->is_caseless ? "(?i)" : "(?-i)");
  self->is_caseless = node->is_caseless;

  if (node->spelling != NULL)
    emit (self, node->spelling);
  else if (node->kind == NODE_ASSERTION)
    emit (self, assertions[node->assertion]);
  else if (node->is_literal)
    spell_character (self->out, node->character);
  else
    {
      emit (self, node->set->n > 0 ? "[" : "[^\\p{Any}");
      spell_ranges (self->out, node->set);
      emit (self, "]");
    }
}

static void write_node (Writer *self, const Node *node);

/* The JIT leaves set a group from a possessive repeat that it has backed out of. */
static void
write_repeat (Writer *self, const Node *node)
{
  gboolean is_atomic = node->greed == POSSESSIVE && node->children[0]->n_children > 0;

  if ((self->variant & VARIANT_POLLED) && node->max > node->min + 1)
    emit (self, CALLOUT (CALLOUT_POLL));
  emit (self, is_atomic ? "(?>" : "");
  write_node (self, node->children[0]);
  g_string_append_printf (self->out, node->max == UNBOUNDED ? "{%u,}" : "{%u,%u}", node->min,
                          node->max);
  emit (self, is_atomic ? ")" : node->greed == LAZY ? "?" : node->greed == POSSESSIVE ? "+" : "");
}

/* PCRE2 takes (?:a|^){0}b to be anchored. The groups keep their numbers, and may be called. */
static void
write_unused (Writer *self, const Node *node)
{
  gboolean was_caseless = self->is_caseless;

  emit (self, "(?(DEFINE)");
  write_node (self, node->children[0]);
  emit (self, ")");
  self->is_caseless = was_caseless;
}

static void
write_children (Writer *self, const Node *node, const char *separator)
{
  for (guint i = 0; i < node->n_children; i++)
    {
      emit (self, i > 0 ? separator : "");
      write_node (self, node->children[i]);
    }
}

static void
write_node (Writer *self, const Node *node)
{
  gboolean was_caseless = self->is_caseless;

  mark (self, node);
  switch (node->kind)
    {
    case NODE_SEQUENCE:
      write_children (self, node, "");
      break;
    case NODE_CHOICE:
      if (node->spelling != NULL)
        emit (self, node->spelling);
      else
        write_children (self, node, "|");
      break;
    case NODE_REPEAT:
      (node->max == 0 ? write_unused : write_repeat) (self, node);
      break;
    case NODE_GROUP:
    case NODE_LOOK:
    case NODE_ATOMIC:
    case NODE_CONDITION:
      emit (self, node->spelling);
      write_children (self, node, "");
      emit (self, ")");
      self->is_caseless = was_caseless;
      break;
    default:
      write_leaf (self, node);
    }
}

const Node *
find_leading_run (const Expression *expression)
{
  const Node *node = expression->root;

  if (expression->has_references || expression->is_opaque)
    return NULL;
  while ((node->kind == NODE_SEQUENCE || node->kind == NODE_GROUP) && node->n_children > 0)
    node = node->children[0];
  if (node->kind != NODE_REPEAT || node->max != UNBOUNDED)
    return NULL;
  return node->children[0]->kind == NODE_SET ? node->children[0] : NULL;
}

/* With verbs, only PCRE2 knows where to try next. So the filter is a first branch, which passes
 * over what no attempt could get past. It is short enough for a brisk attempt. */
static void
write_skipping_branch (Writer *self, const Expression *expression)
{
  ByteSet first = clue_list_first_bytes (expression->root);
  g_autoptr (GArray) useless = ranges_new ();
  CharSet set;

  for (guint byte = 0; byte < 0x80; byte++)
    if (!byteset_has (&first, byte))
      ranges_append (useless, byte, byte);
  if (first.words[3] == 0)
    ranges_append (useless, 0x80, LAST_CHARACTER);
  ranges_sort (useless);
  set = ranges_as_set (useless);
  if (set.n == 0)
    return;
  spell_ranges (g_string_append_c (self->out, '['), &set);
  emit (self, "]{1,1000}+(*SKIP)(*F)|");
}

static void
write_expression (Writer *self, const Expression *expression)
{
  const Node *run = self->variant & VARIANT_GUARDED ? NULL : find_leading_run (expression);

  emit (self, expression->options);
  if (expression->has_skip && !expression->has_options && !expression->calls_itself)
    write_skipping_branch (self, expression);
  if (run != NULL)
    {
      emit (self, "(?:\\G|(?<!");
      write_leaf (self, run);
      emit (self, "))");
      self->is_caseless = FALSE;
    }
  if (self->variant & VARIANT_POLLED)
    emit (self, CALLOUT (CALLOUT_POLL));
  if (self->variant & VARIANT_GUARDED)
    emit (self, expression->calls_itself ? UNLESS_CALLED (CALLOUT (CALLOUT_START))
                                         : CALLOUT (CALLOUT_START));

  emit (self, "(?:");
  write_node (self, expression->root);
  emit (self, ")");

  if (self->variant & VARIANT_GUARDED)
    emit (self,
          expression->calls_itself ? UNLESS_CALLED (CALLOUT (CALLOUT_END)) : CALLOUT (CALLOUT_END));
  emit (self, TRY_EVERY_POSITION);
}

GString *
rewrite (const Expression *expression, Variant variant)
{
  Writer writer = { g_string_new (NULL), variant };

  write_expression (&writer, expression);
  return writer.out;
}

gsize
rewrite_map_back (const Expression *expression, Variant variant, gsize offset)
{
  g_autoptr (GString) out = g_string_new (NULL);
  Writer writer = { out, variant, .wanted = offset };

  write_expression (&writer, expression);
  return writer.found;
}
