/* Random expressions against a plain backtracking matcher that shares nothing with PCRE2. */
#include "harness.h"

#define MAX_PATTERNS 3

typedef enum
{
  NODE_CLASS,
  NODE_LINE_END,
  NODE_ASSERTION,
  NODE_SEQUENCE,
  NODE_CHOICE,
  NODE_GREEDY_STAR,
  NODE_LAZY_STAR,
  NODE_AHEAD,
  NODE_NOT_AHEAD,
  NODE_BEHIND,
  N_NODE_KINDS,
} NodeKind;

typedef struct
{
  const char *source;
  const char *members; /* Of the characters that the texts are made of. */
} Class;

static const char *const characters[] = { "a",  "a",    "b", "é",    " ",   "\n",
                                          "\r", "\r\n", "😀", "\377", "\223" };
static const Class classes[] = {
  { "a", "a" },     { "b", "b" },       { "é", "é" },           { "[ab]", "ab" }, { "\\w", "abé" },
  { ".", "abé 😀" }, { "\\s", " \n\r" }, { "[^a]", "bé 😀\n\r" }, { "\\r", "\r" },
};
static const char *const assertions[] = { "^", "$", "\\b", "\\A", "\\z" };

typedef struct Node Node;

struct Node
{
  NodeKind kind;
  const Class *class;
  const char *assertion;
  Node *first;
  Node *second;
};

/* What is left to match. */
typedef struct Rest Rest;

struct Rest
{
  const Node *node;
  const Rest *next;
};

typedef struct
{
  const char *text;
  GArray *offsets;
  gsize limit;
  gboolean whole_word;
  gsize barred_end;
  gsize end;
} Attempt;

static Node *
make_node (GRand *random, GPtrArray *pool, NodeKind kind, int depth)
{
  Node *node = g_new0 (Node, 1);
  NodeKind n_kinds = depth > 0 ? N_NODE_KINDS : NODE_SEQUENCE;

  g_ptr_array_add (pool, node);
  *node = (Node){ kind, &PICK (random, classes), PICK (random, assertions) };
  if (kind < NODE_SEQUENCE || kind == NODE_BEHIND)
    return node;
  node->first = make_node (random, pool, g_rand_int_range (random, 0, n_kinds), depth - 1);
  node->second = make_node (
      random, pool, g_rand_boolean (random) ? NODE_CLASS : g_rand_int_range (random, 0, n_kinds),
      depth - 1);
  if (kind == NODE_GREEDY_STAR || kind == NODE_LAZY_STAR)
    node->first->kind = g_rand_int_range (random, 0, 4) > 0 ? NODE_CLASS : NODE_LINE_END;
  return node;
}

static char *
spell (const Node *node)
{
  g_autofree char *first = node->first != NULL ? spell (node->first) : NULL;
  g_autofree char *second = node->second != NULL ? spell (node->second) : NULL;

  switch (node->kind)
    {
    case NODE_CLASS:
      return g_strdup (node->class->source);
    case NODE_LINE_END:
      return g_strdup ("\\n");
    case NODE_ASSERTION:
      return g_strdup (node->assertion);
    case NODE_SEQUENCE:
      return g_strconcat (first, second, NULL);
    case NODE_CHOICE:
      return g_strconcat ("(", first, "|", second, ")", NULL);
    case NODE_GREEDY_STAR:
      return g_strconcat (first, "*", NULL);
    case NODE_LAZY_STAR:
      return g_strconcat (first, "*?", NULL);
    case NODE_AHEAD:
      return g_strconcat ("(?=", first, ")", NULL);
    case NODE_NOT_AHEAD:
      return g_strconcat ("(?!", first, ")", NULL);
    default:
      return g_strconcat ("(?<=", node->class->source, ")", NULL);
    }
}

/* Positions below count characters. */

static gsize
offset_of (const Attempt *attempt, gsize at)
{
  return g_array_index (attempt->offsets, gsize, at);
}

static gboolean
is_among (const Attempt *attempt, gsize at, const char *members)
{
  return at < attempt->offsets->len - 1 &&
         memmem (members, strlen (members), attempt->text + offset_of (attempt, at),
                 offset_of (attempt, at + 1) - offset_of (attempt, at)) != NULL;
}

static gboolean
is_inside_crlf (const Attempt *attempt, gsize at)
{
  return is_among (attempt, at - 1, "\r") && is_among (attempt, at, "\n");
}

static gboolean
holds (const Attempt *attempt, const char *assertion, gsize at)
{
  gboolean at_end = at == attempt->offsets->len - 1;

  switch (assertion[strlen (assertion) - 1])
    {
    case '^':
      return (at == 0 || is_among (attempt, at - 1, "\r\n")) && !is_inside_crlf (attempt, at);
    case '$':
      return (at_end || is_among (attempt, at, "\r\n")) && !is_inside_crlf (attempt, at);
    case 'b':
      return is_among (attempt, at - 1, "abé") != is_among (attempt, at, "abé");
    case 'A':
      return at == 0;
    default:
      return at_end;
    }
}

static gboolean match (Attempt *attempt, const Node *node, const Rest *rest, gsize at);

static gboolean
go_on (Attempt *attempt, const Rest *rest, gsize at)
{
  if (rest != NULL)
    return match (attempt, rest->node, rest->next, at);
  attempt->end = at;
  return offset_of (attempt, at) <= attempt->limit && at != attempt->barred_end &&
         (!attempt->whole_word || is_word_edge (attempt->text, offset_of (attempt, at), TRUE));
}

static gboolean
match (Attempt *attempt, const Node *node, const Rest *rest, gsize at)
{
  Attempt free_attempt = { attempt->text, attempt->offsets, G_MAXSIZE, FALSE, G_MAXSIZE };
  Rest again = { node, rest };

  switch (node->kind)
    {
    case NODE_CLASS:
      return is_among (attempt, at, node->class->members) && go_on (attempt, rest, at + 1);
    case NODE_LINE_END:
      return is_among (attempt, at, "\r\n") &&
             go_on (attempt, rest, at + 1 + is_inside_crlf (attempt, at + 1));
    case NODE_ASSERTION:
      return holds (attempt, node->assertion, at) && go_on (attempt, rest, at);
    case NODE_SEQUENCE:
      return match (attempt, node->first, &(Rest){ node->second, rest }, at);
    case NODE_CHOICE:
      return match (attempt, node->first, rest, at) || match (attempt, node->second, rest, at);
    case NODE_GREEDY_STAR:
      return match (attempt, node->first, &again, at) || go_on (attempt, rest, at);
    case NODE_LAZY_STAR:
      return go_on (attempt, rest, at) || match (attempt, node->first, &again, at);
    case NODE_AHEAD:
    case NODE_NOT_AHEAD:
      return match (&free_attempt, node->first, NULL, at) == (node->kind == NODE_AHEAD) &&
             go_on (attempt, rest, at);
    default:
      return is_among (attempt, at - 1, node->class->members) && go_on (attempt, rest, at);
    }
}

static gboolean
bars_empty (const Attempt *attempt, gsize at)
{
  return is_inside_crlf (attempt, at) ||
         (at == attempt->offsets->len - 1 && is_among (attempt, at - 1, "\r\n"));
}

static char *
list_by_reference (Node **trees, guint n_trees, const char *text, SearchRange range, gboolean word)
{
  g_autoptr (GArray) offsets = list_offsets (text);
  Attempt attempt = { text, offsets, range.end, word };
  GString *list = g_string_new (NULL);
  gsize last_end = G_MAXSIZE;

  for (gsize at = 0; at < offsets->len && offset_of (&attempt, at) <= range.end;)
    {
      SearchMatch best = { offset_of (&attempt, at), .pattern = G_MAXUINT32 };
      gsize next = at + 1;

      attempt.barred_end = at == last_end || bars_empty (&attempt, at) ? at : G_MAXSIZE;
      for (guint i = 0; i < n_trees; i++)
        if (best.start >= range.start && (!word || is_word_edge (text, best.start, FALSE)) &&
            match (&attempt, trees[i], NULL, at) &&
            (best.pattern == G_MAXUINT32 || attempt.end > last_end))
          {
            last_end = attempt.end;
            best.end = offset_of (&attempt, last_end);
            best.pattern = i;
            next = MAX (next, last_end);
          }
      if (best.pattern != G_MAXUINT32)
        describe_match (list, &best);
      at = next;
    }
  return g_string_free (list, FALSE);
}

static void
run_round (GRand *random)
{
  g_autoptr (GPtrArray) pool = g_ptr_array_new_with_free_func (g_free);
  gboolean word = g_rand_int_range (random, 0, 4) == 0;
  g_autoptr (SearchQuery) query =
      search_query_new (NULL, SEARCH_OPTION_REGEX | (word ? SEARCH_OPTION_WHOLE_WORD : 0));
  g_autoptr (GString) text = g_string_new (NULL);
  g_autofree char *expected = NULL;
  guint n_trees = g_rand_boolean (random) ? 1 : g_rand_int_range (random, 1, MAX_PATTERNS + 1);
  gboolean has_range = g_rand_int_range (random, 0, 3) == 0;
  Node *trees[MAX_PATTERNS];
  SearchRange range;

  for (guint i = 0; i < n_trees; i++)
    {
      g_autofree char *source = NULL;

      trees[i] = make_node (random, pool, NODE_SEQUENCE, g_rand_int_range (random, 0, 4));
      source = spell (trees[i]);
      search_query_add_pattern (query, source);
    }
  for (int n = g_rand_int_range (random, 0, 40); n > 0; n--)
    g_string_append (text, PICK (random, characters));

  range = has_range ? pick_range (random, text->str) : (SearchRange){ 0, text->len };
  expected = list_by_reference (trees, n_trees, text->str, range, word);
  assert_matches (query, text->str, has_range ? &range : NULL, expected);
}

static void
test_against_reference (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int round = 0; round < ROUNDS (3000); round++)
    run_round (random);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/regex/against-reference", test_against_reference);
  return g_test_run ();
}
