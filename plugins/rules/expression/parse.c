/* Branches, sequences, repeats, and the items that need no more than a character. */
#include "config.h"

#include "parser.h"

#include <glib/gi18n-lib.h>

#define MAX_REPEAT_COUNT 65535

Node *
parser_add_set (Parser *self, const CharSet *set, const char *spelling, gsize offset)
{
  Node *node = parser_add_node (self, NODE_SET, offset);

  node->set = set;
  node->spelling = spelling;
  self->expression->leaves_line |= charset_contains (set, '\n') || charset_contains (set, '\r');
  return node;
}

Node *
parser_add_literal (Parser *self, gunichar character, gsize offset)
{
  const CharSet *set;
  Node *node;

  ranges_append (g_array_set_size (self->ranges, 0), character, character);
  if (self->scope.is_caseless)
    unicode_add_other_cases (self->ranges);
  set = parser_keep_set (self, ranges_as_set (self->ranges));

  node = parser_add_set (self, set, NULL, offset);
  self->syntax->names_cr |= character == '\r';
  node->is_literal = TRUE;
  node->is_caseless =
      self->scope.is_caseless && (unicode_has_other_case (character) || self->has_own_case_rules);
  node->character = character;
  return node;
}

Node *
parser_add_assertion (Parser *self, Assertion assertion, gsize offset)
{
  Node *node = parser_add_node (self, NODE_ASSERTION, offset);

  node->assertion = assertion;
  self->expression->leaves_line |= assertion == ASSERT_TEXT_START || assertion == ASSERT_TEXT_END ||
                                   assertion == ASSERT_LAST_LINE_END;
  return node;
}

Node *
parser_add_word_look (Parser *self, gboolean is_behind, gboolean is_negated, gsize offset)
{
  static const char *const openers[] = { "(?=", "(?!", "(?<=", "(?<!" };
  Node *word = parser_add_set (self, &unicode_word, "[" WORD_MEMBERS "]", offset);
  Node *node = parser_add_parent (self, NODE_LOOK, offset, word);

  node->is_behind = is_behind;
  node->is_negated = is_negated;
  node->spelling = openers[2 * is_behind + is_negated];
  return node;
}

static Node *
add_pair (Parser *self, NodeKind kind, Node *first, Node *second)
{
  g_ptr_array_add (self->pending, first);
  g_ptr_array_add (self->pending, second);
  return parser_gather (self, kind, first->offset, self->pending->len - 2);
}

Node *
parser_add_line_end (Parser *self, const CharSet *set, const char *spelling, gsize offset)
{
  Node *crlf = add_pair (self, NODE_SEQUENCE, parser_add_set (self, &unicode_cr, NULL, offset),
                         parser_add_set (self, &unicode_lf, NULL, offset));
  Node *single = add_pair (self, NODE_SEQUENCE, parser_add_set (self, set, NULL, offset),
                           parser_add_assertion (self, ASSERT_NOT_INSIDE_CRLF, offset));
  Node *node = add_pair (self, NODE_CHOICE, crlf, single);

  node->spelling = spelling;
  return node;
}

Node *
parser_add_reference (Parser *self, gsize start)
{
  Node *node = parser_add_node (self, NODE_UNKNOWN, start);

  /* The comment keeps a digit from joining it, and makes every version's error point into it. */
  node->spelling = parser_keep_text (self, "%s(?#)", parser_keep_source (self, start));
  node->is_caseless = self->scope.is_caseless;
  self->expression->has_references = TRUE;
  return node;
}

static gboolean
skip_extended_blank (Parser *self)
{
  gsize end = self->at;
  gunichar character = read_character (self->bytes, &end, self->length);

  if (character == '#')
    while (end < self->length && !is_line_end (self->bytes[end]))
      end++;
  else if (character != ' ' && character != '\t' && character != 0x200E && character != 0x200F &&
           !charset_contains (&unicode_vertical_space, character))
    return FALSE;
  self->at = end;
  return TRUE;
}

void
parser_skip_blanks (Parser *self)
{
  while (!parser_is_done (self))
    if (parser_skip (self, "\\E"))
      self->in_quotation = FALSE;
    else if (self->in_quotation)
      return;
    else if (parser_skip (self, "\\Q"))
      self->in_quotation = TRUE;
    else if (parser_skip (self, "(?#"))
      parser_skip_through (self, ')', PCRE2_ERROR_MISSING_COMMENT_CLOSING);
    else if (!self->scope.is_extended || !skip_extended_blank (self))
      return;
}

gboolean
parser_is_at_counted_repeat (const Parser *self)
{
  gsize ahead = 1;

  if (parser_peek (self, 0) != '{' || !g_ascii_isdigit (parser_peek (self, 1)))
    return FALSE;
  while (g_ascii_isdigit (parser_peek (self, ahead)))
    ahead++;
  ahead += parser_peek (self, ahead) == ',';
  while (g_ascii_isdigit (parser_peek (self, ahead)))
    ahead++;
  return parser_peek (self, ahead) == '}';
}

static gboolean
is_at_repeat (const Parser *self)
{
  return !parser_is_done (self) && !self->in_quotation &&
         (is_one_of (parser_peek (self, 0), "*+?") || parser_is_at_counted_repeat (self));
}

static guint32
read_count (Parser *self)
{
  guint32 count = 0;

  while (g_ascii_isdigit (parser_peek (self, 0)))
    {
      count = 10 * count + (self->bytes[self->at++] - '0');
      if (count > MAX_REPEAT_COUNT)
        parser_fail (self, self->at, PCRE2_ERROR_QUANTIFIER_TOO_BIG);
    }
  return count;
}

static Node *
parse_repeat (Parser *self, Node *item)
{
  Node *node = parser_add_parent (self, NODE_REPEAT, self->at, item);
  guint8 sign = self->bytes[self->at++];

  node->min = sign == '+';
  node->max = sign == '?' ? 1 : UNBOUNDED;
  if (sign == '{')
    {
      node->min = node->max = read_count (self);
      if (parser_skip (self, ","))
        node->max = parser_is_at (self, "}") ? UNBOUNDED : read_count (self);
      if (node->max < node->min)
        return parser_fail (self, self->at, PCRE2_ERROR_QUANTIFIER_OUT_OF_ORDER);
      parser_skip (self, "}");
    }

  parser_skip_blanks (self);
  if (!self->in_quotation && parser_skip (self, "+"))
    node->greed = POSSESSIVE;
  else if ((!self->in_quotation && parser_skip (self, "?")) != self->scope.is_ungreedy)
    node->greed = LAZY;
  self->expression->has_atomic_group |= node->greed == POSSESSIVE && item->n_children > 0;
  return node;
}

static Node *
parse_typed (Parser *self)
{
  gsize start = self->at;

  if (!is_line_end (parser_peek (self, 0)) || self->scope.in_look_behind)
    return parser_add_literal (self, parser_read_typed (self), start);
  self->at += parser_is_at (self, "\r\n") ? 2 : 1;
  return parser_add_line_end (self, &unicode_line_end, "(?>\\r\\n?|\\n)", start);
}

/* NULL for an option setting. */
static Node *
parse_item (Parser *self)
{
  Scope scope = self->scope;

  if (is_at_repeat (self))
    return parser_fail (self, self->at, PCRE2_ERROR_QUANTIFIER_INVALID);
  switch (self->in_quotation ? '\0' : parser_peek (self, 0))
    {
    case '\\':
      return parse_escape (self);
    case '[':
      return parse_class (self);
    case '(':
      return parse_group (self);
    case '.':
      return scope.dot_takes_all ? parser_add_set (self, &unicode_any, ".", self->at++)
                                 : parser_add_set (self, &unicode_not_line_end, "\\N", self->at++);
    case '^':
      return parser_add_assertion (self, scope.is_multiline ? ASSERT_LINE_START : ASSERT_TEXT_START,
                                   self->at++);
    case '$':
      return parser_add_assertion (
          self, scope.is_multiline ? ASSERT_LINE_END : ASSERT_LAST_LINE_END, self->at++);
    default:
      return parse_typed (self);
    }
}

static gboolean
can_repeat (const Node *node)
{
  if (node->kind == NODE_CONTROL)
    return g_str_has_prefix (node->spelling, "(*ACCEPT");
  return node->kind != NODE_ASSERTION && node->kind != NODE_KEEP;
}

/* Whether the first character that it takes, or the last, is certain to be a word's. */
static gboolean
has_word_at (const Node *node, gboolean is_end)
{
  switch (node->kind)
    {
    case NODE_SET:
      return charset_is_within (node->set, &unicode_word);
    case NODE_SEQUENCE:
      return node->n_children > 0 &&
             has_word_at (node->children[is_end ? node->n_children - 1 : 0], is_end);
    case NODE_CHOICE:
      for (guint i = 0; i < node->n_children; i++)
        if (!has_word_at (node->children[i], is_end))
          return FALSE;
      return TRUE;
    case NODE_REPEAT:
      return node->min > 0 && has_word_at (node->children[0], is_end);
    case NODE_GROUP:
      return has_word_at (node->children[0], is_end);
    default:
      return FALSE;
    }
}

/* Beside a letter, \b has only its other side to look at, and a filter can look there too. */
static void
simplify_word_edges (Parser *self, Node *sequence)
{
  Node **items = sequence->children;

  for (guint i = 0; i < sequence->n_children; i++)
    {
      if (items[i]->kind != NODE_ASSERTION || items[i]->assertion != ASSERT_WORD_EDGE ||
          self->has_own_words)
        continue;
      if (i + 1 < sequence->n_children && has_word_at (items[i + 1], FALSE))
        items[i] = parser_add_word_look (self, TRUE, TRUE, items[i]->offset);
      else if (i > 0 && has_word_at (items[i - 1], TRUE))
        items[i] = parser_add_word_look (self, FALSE, TRUE, items[i]->offset);
    }
}

static Node *
parse_sequence (Parser *self)
{
  guint first = self->pending->len;
  gsize start = self->at;
  Node *sequence;

  for (parser_skip_blanks (self);
       !parser_is_done (self) && (self->in_quotation || !is_one_of (parser_peek (self, 0), "|)"));
       parser_skip_blanks (self))
    {
      Node *item = parse_item (self);

      if (item == NULL)
        continue;
      parser_skip_blanks (self);
      if (is_at_repeat (self) && can_repeat (item))
        item = parse_repeat (self, item);
      g_ptr_array_add (self->pending, item);
    }
  sequence = parser_gather (self, NODE_SEQUENCE, start, first);
  simplify_word_edges (self, sequence);
  return sequence;
}

Node *
parse_branches (Parser *self, gboolean resets_numbers)
{
  guint first = self->pending->len;
  guint first_number = self->n_opened_groups;
  guint last_number = first_number;
  gsize start = self->at;

  do
    {
      Node *branch;

      if (resets_numbers)
        self->n_opened_groups = first_number;
      branch = parse_sequence (self);
      g_ptr_array_add (self->pending, branch);
      last_number = MAX (last_number, self->n_opened_groups);
    }
  while (!parser_is_done (self) && parser_skip (self, "|"));

  self->n_opened_groups = last_number;
  if (self->pending->len == first + 1)
    return g_ptr_array_steal_index (self->pending, first);
  return parser_gather (self, NODE_CHOICE, start, first);
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (((const GroupName *) a)->name, ((const GroupName *) b)->name);
}

void
parse_expression (Parser *self)
{
  Expression *expression = self->expression;

  for (gsize start = 0, end = 0; start < self->length && self->fault == NULL; start = end)
    if (is_stray (read_character (self->bytes, &end, self->length)))
      parser_refuse (self, start, SEARCH_PLUGIN_ERROR_BAD_PATTERN,
                     g_strdup (_ ("this byte is not UTF-8")));

  parse_leading_options (self);
  expression->root = parse_branches (self, FALSE);
  expression->n_groups = self->n_opened_groups;
  if (!parser_is_done (self))
    parser_fail (self, self->at, PCRE2_ERROR_UNMATCHED_CLOSING_PARENTHESIS);
  if (expression->names != NULL)
    g_array_sort (expression->names, compare_names);
}
