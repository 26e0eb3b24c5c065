/* Owns the trees, and says what holds for all of a query's expressions. */
#include "config.h"

#include "parser.h"

#include <glib/gi18n-lib.h>

/* Some four million nodes: a few tenths of a second. */
#define MAX_SIZE_MIB 256

static gpointer
allocate (Parser *self, gsize size)
{
  gpointer block = g_malloc0 (MAX (size, 1));

  g_ptr_array_add (self->syntax->blocks, block);
  self->syntax->size += size;
  parser_spend (self, size);
  return block;
}

void
parser_spend (Parser *self, gsize amount)
{
  self->work += amount;
  if (self->work <= (gsize) MAX_SIZE_MIB << 20 || self->fault != NULL)
    return;
  self->fault = g_strdup_printf (_ ("parsing it passes the limit of %d MiB"), MAX_SIZE_MIB);
  self->fault_code = SEARCH_PLUGIN_ERROR_LIMIT;
  self->fault_offset = self->at;
}

Node *
parser_add_node (Parser *self, NodeKind kind, gsize offset)
{
  Node *node = allocate (self, sizeof (Node));

  node->kind = kind;
  node->offset = offset;
  return node;
}

Node *
parser_gather (Parser *self, NodeKind kind, gsize offset, guint first)
{
  Node *node = parser_add_node (self, kind, offset);

  node->n_children = self->pending->len - first;
  node->children = allocate (self, node->n_children * sizeof (Node *));
  for (guint i = 0; i < node->n_children; i++)
    node->children[i] = self->pending->pdata[first + i];
  g_ptr_array_set_size (self->pending, (int) first);
  return node;
}

Node *
parser_add_parent (Parser *self, NodeKind kind, gsize offset, Node *child)
{
  g_ptr_array_add (self->pending, child);
  return parser_gather (self, kind, offset, self->pending->len - 1);
}

const CharSet *
parser_keep_set (Parser *self, CharSet set)
{
  CharSet *kept = g_hash_table_lookup (self->syntax->sets, &set);
  CharRange *ranges;

  parser_spend (self, set.n * sizeof (CharRange));
  if (kept != NULL)
    return kept;
  kept = allocate (self, sizeof (CharSet) + set.n * sizeof (CharRange));
  ranges = (CharRange *) (kept + 1);
  for (guint i = 0; i < set.n; i++)
    ranges[i] = set.ranges[i];
  *kept = (CharSet){ ranges, set.n };
  g_hash_table_add (self->syntax->sets, kept);
  return kept;
}

const char *
parser_keep_text (Parser *self, const char *format, ...)
{
  g_autofree char *text = NULL;
  va_list arguments;

  va_start (arguments, format);
  text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  parser_spend (self, strlen (text));
  return g_string_chunk_insert (self->syntax->strings, text);
}

const char *
parser_keep_source (Parser *self, gsize start)
{
  const guint8 *nul = memchr (self->bytes + start, '\0', self->at - start);

  if (nul != NULL)
    parser_refuse (self, nul - self->bytes, SEARCH_PLUGIN_ERROR_BAD_PATTERN,
                   g_strdup (_ ("a NUL cannot stand here")));
  return parser_keep_text (self, "%.*s", (int) (self->at - start), self->bytes + start);
}

Node *
parser_refuse (Parser *self, gsize offset, SearchPluginError code, char *reason)
{
  if (self->fault == NULL)
    {
      self->fault = g_steal_pointer (&reason);
      self->fault_code = code;
      self->fault_offset = offset;
    }
  g_free (reason);
  self->at = self->length;
  return parser_add_node (self, NODE_SEQUENCE, offset);
}

Node *
parser_fail (Parser *self, gsize offset, int pcre2_code)
{
  return parser_refuse (self, offset, SEARCH_PLUGIN_ERROR_BAD_PATTERN,
                        describe_pcre2_error (pcre2_code));
}

void
syntax_set_error (const Syntax *self,
                  const Expression *expression,
                  gsize offset,
                  SearchPluginError code,
                  const char *reason,
                  GError **error)
{
  gulong column = 0;

  for (gsize at = 0; at <= offset && at < expression->pattern.length; column++)
    read_character (expression->pattern.bytes, &at, expression->pattern.length);
  g_set_error (error, SEARCH_PLUGIN_ERROR, code, _ ("Bad regular expression at character %lu: %s"),
               MAX (column, 1), reason);
  if (self->n_expressions > 1)
    g_prefix_error (error, _ ("Pattern %lu: "), (gulong) (expression - self->expressions) + 1);
}

static void
name_groups (Syntax *self, gboolean numbers_are_fixed)
{
  g_autoptr (GHashTable) known = g_hash_table_new (g_str_hash, g_str_equal);

  g_ptr_array_set_size (self->group_names, (int) self->n_numbered_groups);
  for (gsize e = 0; e < self->n_expressions; e++)
    {
      const GArray *names = self->expressions[e].names;

      for (guint i = 0; names != NULL && i < names->len; i++)
        {
          const GroupName *group = &g_array_index (names, GroupName, i);

          if (numbers_are_fixed)
            self->group_names->pdata[group->number - 1] = (char *) group->name;
          else if (g_hash_table_add (known, (char *) group->name))
            g_ptr_array_add (self->group_names, (char *) group->name);
        }
    }
}

static Syntax *
parse_all (const SearchPluginRequest *request,
           gboolean is_caseless,
           gboolean *has_capital,
           GError **error)
{
  g_autoptr (Syntax) self = g_new0 (Syntax, 1);
  g_autoptr (GPtrArray) pending = g_ptr_array_new ();
  g_autoptr (GArray) ranges = ranges_new ();
  Parser parser = { self, .pending = pending };

  self->expressions = g_new0 (Expression, request->n_patterns);
  self->n_expressions = request->n_patterns;
  self->whole_word = (request->flags & SEARCH_PLUGIN_WHOLE_WORD) != 0;
  self->group_names = g_ptr_array_new ();
  self->blocks = g_ptr_array_new_with_free_func (g_free);
  self->sets = g_hash_table_new (charset_hash, charset_equal);
  self->strings = g_string_chunk_new (256);

  for (gsize i = 0; i < self->n_expressions && parser.fault == NULL; i++)
    {
      Expression *expression = &self->expressions[i];

      expression->pattern = request->patterns[i];
      parser = (Parser){
        .syntax = self,
        .expression = expression,
        .bytes = expression->pattern.length > 0 ? expression->pattern.bytes : (const guint8 *) "",
        .length = expression->pattern.length,
        .scope = { .is_caseless = is_caseless, .is_multiline = TRUE },
        .pending = pending,
        .ranges = ranges,
        .work = parser.work,
      };
      parse_expression (&parser);
      g_ptr_array_add (pending, (Node *) expression->root);

      *has_capital |= parser.has_capital;
      self->is_opaque |= expression->is_opaque;
      self->leaves_line |= expression->leaves_line || expression->is_opaque;
      self->n_numbered_groups = MAX (self->n_numbered_groups, expression->n_groups);
    }
  self->root = parser_gather (&parser, NODE_CHOICE, 0, 0);

  if (parser.fault != NULL)
    {
      syntax_set_error (self, parser.expression, parser.fault_offset, parser.fault_code,
                        parser.fault, error);
      g_free (parser.fault);
      return NULL;
    }
  name_groups (self, self->n_expressions == 1 && !parser.has_same_names);
  return g_steal_pointer (&self);
}

Syntax *
syntax_parse (const SearchPluginRequest *request, GError **error)
{
  gboolean must_ignore_case = (request->flags & SEARCH_PLUGIN_IGNORE_CASE) != 0;
  gboolean may_ignore_case = must_ignore_case || (request->flags & SEARCH_PLUGIN_SMART_CASE);
  gboolean has_capital = FALSE;
  Syntax *self = parse_all (request, may_ignore_case, &has_capital, error);

  if (self == NULL || must_ignore_case || !may_ignore_case || !has_capital)
    return self;
  syntax_free (self);
  return parse_all (request, FALSE, &has_capital, error);
}

void
syntax_free (Syntax *self)
{
  for (gsize i = 0; i < self->n_expressions; i++)
    g_clear_pointer (&self->expressions[i].names, g_array_unref);
  g_free (self->expressions);
  g_ptr_array_unref (self->group_names);
  g_hash_table_unref (self->sets);
  g_ptr_array_unref (self->blocks);
  g_string_chunk_free (self->strings);
  g_free (self);
}

void
syntax_get_facts (const Syntax *self, SearchPluginFacts *facts)
{
  facts->table_bytes = self->size;
  facts->n_groups = self->group_names->len;
  facts->group_names = (const char *const *) self->group_names->pdata;
  facts->names_cr = self->names_cr;
  facts->stays_in_line = facts->ignores_other_lines = !self->leaves_line;
}

const Node *
node_unwrap (const Node *node)
{
  while (node->n_children == 1 && (node->kind == NODE_SEQUENCE || node->kind == NODE_CHOICE ||
                                   (node->kind == NODE_GROUP && node->number == 0)))
    node = node->children[0];
  return node;
}

gboolean
node_may_be_empty (const Node *node)
{
  switch (node->kind)
    {
    case NODE_SET:
      return FALSE;
    case NODE_SEQUENCE:
    case NODE_CHOICE:
      for (guint i = 0; i < node->n_children; i++)
        if (node_may_be_empty (node->children[i]) == (node->kind == NODE_CHOICE))
          return node->kind == NODE_CHOICE;
      return node->kind == NODE_SEQUENCE;
    case NODE_REPEAT:
      return node->min == 0 || node_may_be_empty (node->children[0]);
    case NODE_GROUP:
    case NODE_ATOMIC:
      return node_may_be_empty (node->children[0]);
    default:
      return TRUE;
    }
}
