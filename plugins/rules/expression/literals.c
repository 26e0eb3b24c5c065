#include "literals.h"

#include <string.h>

/* Beyond these, more and longer strings would rule out little more. */
#define MAX_PRODUCT 32
#define MAX_CLASS_SIZE 4

/* Sets of strings are arrays of GString. */
static void
string_free (gpointer string)
{
  g_string_free (string, TRUE);
}

static GPtrArray *
strings_new (void)
{
  return g_ptr_array_new_with_free_func (string_free);
}

static GPtrArray *
strings_new_empty_string (void)
{
  GPtrArray *self = strings_new ();

  g_ptr_array_add (self, g_string_new (NULL));
  return self;
}

static GPtrArray *
sets_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
}

static gsize
get_shortest (const GPtrArray *strings)
{
  gsize shortest = strings->len > 0 ? G_MAXSIZE : 0;

  for (guint i = 0; i < strings->len; i++)
    shortest = MIN (shortest, ((GString *) strings->pdata[i])->len);
  return shortest;
}

static void
deliver (const GPtrArray *strings, gboolean ignores_case, SearchLiteralsFunc func, gpointer data)
{
  g_autofree SearchPluginPattern *literals = g_new0 (SearchPluginPattern, strings->len);

  for (guint i = 0; i < strings->len; i++)
    {
      const GString *string = strings->pdata[i];

      literals[i] = (SearchPluginPattern){ (const guint8 *) string->str, string->len };
    }
  func (literals, strings->len, ignores_case, data);
}

/* Takes the strings, which may be NULL. */
static void
require (GPtrArray *sets, GPtrArray *strings)
{
  if (strings != NULL && get_shortest (strings) > 0)
    g_ptr_array_add (sets, strings);
  else if (strings != NULL)
    g_ptr_array_unref (strings);
}

/* `tails` is not empty. */
static void
multiply (GPtrArray *heads, const GPtrArray *tails)
{
  for (guint h = 0, n = heads->len; h < n; h++)
    for (guint t = tails->len; t-- > 0;)
      {
        GString *head = heads->pdata[h];
        const GString *tail = tails->pdata[t];

        if (t > 0)
          g_ptr_array_add (heads, head = g_string_new_len (head->str, (gssize) head->len));
        g_string_append_len (head, tail->str, (gssize) tail->len);
      }
}

static GPtrArray *
spell_set (const Node *node, gboolean *ignores_case)
{
  g_autoptr (GPtrArray) strings = strings_new ();
  CharRange one = { node->character, node->character };
  CharSet set = node->is_literal ? (CharSet){ &one, 1 } : *node->set;

  *ignores_case |= node->is_caseless;
  for (const CharRange *range = set.ranges; range < set.ranges + set.n; range++)
    for (gunichar character = range->first; character <= range->last; character++)
      {
        if (strings->len == MAX_CLASS_SIZE)
          return NULL;
        g_ptr_array_add (strings, g_string_append_unichar (g_string_new (NULL), character));
      }
  return set.n > 0 ? g_steal_pointer (&strings) : NULL;
}

/* Returns all the strings that the node can match, if they are few. Adds to `sets` what else it
 * requires. */
static GPtrArray *visit (const Node *node, GPtrArray *sets, gboolean *ignores_case);

static GPtrArray *
visit_sequence (const Node *node, GPtrArray *sets, gboolean *ignores_case)
{
  GPtrArray *heads = strings_new_empty_string ();
  gboolean is_whole = TRUE;

  for (guint i = 0; i < node->n_children; i++)
    {
      GPtrArray *tails = visit (node->children[i], sets, ignores_case);

      if (tails != NULL && (gsize) heads->len * tails->len <= MAX_PRODUCT)
        {
          multiply (heads, tails);
          g_ptr_array_unref (tails);
          continue;
        }
      is_whole = FALSE;
      require (sets, heads);
      heads = tails != NULL ? tails : strings_new_empty_string ();
    }
  if (!is_whole)
    require (sets, g_steal_pointer (&heads));
  return heads;
}

/* The best set of each branch goes into one. */
static GPtrArray *
visit_choice (const Node *node, GPtrArray *sets, gboolean *ignores_case)
{
  g_autoptr (GPtrArray) all = strings_new ();
  gboolean is_whole = TRUE;

  for (guint i = 0; i < node->n_children; i++)
    {
      g_autoptr (GPtrArray) own = sets_new ();
      GPtrArray *strings = visit (node->children[i], own, ignores_case);
      guint best = 0;

      is_whole &= strings != NULL;
      if (strings == NULL && own->len == 0)
        return NULL;
      for (guint s = 1; s < own->len; s++)
        if (get_shortest (own->pdata[s]) > get_shortest (own->pdata[best]))
          best = s;
      g_ptr_array_extend_and_steal (all, strings != NULL ? strings
                                                         : g_ptr_array_steal_index (own, best));
    }
  if (!is_whole)
    require (sets, g_steal_pointer (&all));
  return g_steal_pointer (&all);
}

static GPtrArray *
visit (const Node *node, GPtrArray *sets, gboolean *ignores_case)
{
  switch (node->kind)
    {
    case NODE_SET:
      return spell_set (node, ignores_case);
    case NODE_SEQUENCE:
      return visit_sequence (node, sets, ignores_case);
    case NODE_CHOICE:
      return visit_choice (node, sets, ignores_case);
    case NODE_GROUP:
    case NODE_ATOMIC:
      return visit (node->children[0], sets, ignores_case);
    case NODE_REPEAT:
      if (node->min > 0)
        require (sets, visit (node->children[0], sets, ignores_case));
      return NULL;
    case NODE_LOOK:
      if (!node->is_negated)
        require (sets, visit (node->children[0], sets, ignores_case));
      return strings_new_empty_string ();
    case NODE_ASSERTION:
    case NODE_KEEP:
      return strings_new_empty_string ();
    default:
      return NULL;
    }
}

void
literals_list_required (const Syntax *syntax, SearchLiteralsFunc func, gpointer data)
{
  g_autoptr (GPtrArray) sets = sets_new ();
  gboolean ignores_case = FALSE;

  if (!syntax->is_opaque)
    require (sets, visit (node_unwrap (syntax->root), sets, &ignores_case));
  for (guint i = 0; i < sets->len; i++)
    deliver (sets->pdata[i], ignores_case, func, data);
}

/* Which kinds of cased letter have been met. */
typedef struct
{
  gboolean has_caseless;
  gboolean has_exact;
} Cases;

/* All the cases of a letter are written as one of them. FALSE if the node is no literal. */
static gboolean
append_literal (GString *string, const Node *node, Cases *cases)
{
  node = node_unwrap (node);
  if (node->kind == NODE_SEQUENCE)
    {
      for (guint i = 0; i < node->n_children; i++)
        if (!append_literal (string, node->children[i], cases))
          return FALSE;
      return TRUE;
    }
  if (!node->is_literal)
    return FALSE;
  cases->has_caseless |= node->is_caseless;
  cases->has_exact |= !node->is_caseless && unicode_has_other_case (node->character);
  g_string_append_unichar (string, node->set->ranges->first);
  return TRUE;
}

static int
compare_strings (gconstpointer a, gconstpointer b)
{
  const GString *first = *(GString *const *) a;
  const GString *second = *(GString *const *) b;
  int order = memcmp (first->str, second->str, MIN (first->len, second->len));

  return order != 0 ? order : (first->len > second->len) - (first->len < second->len);
}

/* Of literals the longest wins, and of branches the first. So none may start another. */
static gboolean
has_prefix (GPtrArray *strings)
{
  g_ptr_array_sort (strings, compare_strings);
  for (guint i = 1; i < strings->len; i++)
    {
      const GString *first = strings->pdata[i - 1];
      const GString *second = strings->pdata[i];

      if (first->len < second->len && memcmp (first->str, second->str, first->len) == 0)
        return TRUE;
    }
  return FALSE;
}

static gboolean
add_branches (GPtrArray *strings, const Node *node, Cases *cases)
{
  gboolean is_choice = node->kind == NODE_CHOICE;

  for (guint i = 0; i < (is_choice ? node->n_children : 1); i++)
    {
      GString *string = g_string_new (NULL);

      g_ptr_array_add (strings, string);
      if (!append_literal (string, is_choice ? node->children[i] : node, cases) || string->len == 0)
        return FALSE;
    }
  return !has_prefix (strings);
}

void
literals_list_equivalent (const SearchPluginRequest *request,
                          SearchLiteralsFunc func,
                          gpointer data)
{
  g_autoptr (Syntax) syntax = syntax_parse (request, NULL);
  g_autoptr (GPtrArray) sets = sets_new ();
  Cases cases = { FALSE };

  if (syntax == NULL || syntax->is_opaque)
    return;
  for (gsize i = 0; i < syntax->n_expressions; i++)
    {
      g_ptr_array_add (sets, strings_new ());
      if (!add_branches (sets->pdata[i], node_unwrap (syntax->expressions[i].root), &cases))
        return;
    }
  for (guint i = 0; i < sets->len && !(cases.has_caseless && cases.has_exact); i++)
    deliver (sets->pdata[i], cases.has_caseless, func, data);
}
