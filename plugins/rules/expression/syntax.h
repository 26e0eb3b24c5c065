/* A query's regular expressions, parsed once. What PCRE2 is given, what every match must contain,
 * whether a match stays in its line, and the automaton all come from these trees. */
#pragma once

#include <libsearch/search-plugin.h>

#include "unicode.h"

#define MAX_NESTING 250
#define UNBOUNDED G_MAXUINT32

/* Options such as (?i) and (?s) are already applied to the nodes. */
typedef enum
{
  NODE_SET,       /* One character. */
  NODE_ASSERTION, /* Depends on the character before and the one after. */
  NODE_KEEP,      /* \K */
  NODE_SEQUENCE,  /* Empty if it has no children. */
  NODE_CHOICE,
  NODE_REPEAT,
  NODE_GROUP,
  NODE_LOOK,

  /* Only PCRE2 runs these. */
  NODE_ATOMIC,    /* A group that matches less than its child does. */
  NODE_CONDITION, /* Its children are an assertion, perhaps, and the branches. */
  NODE_UNKNOWN,   /* Takes any amount of text: a back-reference, a call, \X. */
  NODE_CONTROL,   /* Takes none: a verb or a callout. */
} NodeKind;

typedef enum
{
  ASSERT_LINE_START,
  ASSERT_LINE_END,
  ASSERT_TEXT_START,
  ASSERT_TEXT_END,
  ASSERT_LAST_LINE_END, /* \Z */
  ASSERT_WORD_EDGE,
  ASSERT_NOT_WORD_EDGE,
  ASSERT_NOT_INSIDE_CRLF,

  /* The core's rule for whole words, which no expression can spell. */
  ASSERT_WHOLE_WORD_START,
  ASSERT_WHOLE_WORD_END,
} Assertion;

typedef enum
{
  GREEDY,
  LAZY,
  POSSESSIVE,
} Greed;

typedef struct Node Node;

struct Node
{
  NodeKind kind : 8;
  guint is_literal : 1;  /* A set that was typed as one character. */
  guint is_caseless : 1; /* PCRE2 has to ignore case in it. */
  guint is_behind : 1;
  guint is_negated : 1;
  guint32 offset; /* In the pattern. */

  /* For PCRE2: what opens a group of any kind, or all of another node. NULL where it follows from
   * the rest. */
  const char *spelling;

  Node **children;
  guint n_children;
  union
  {
    gunichar character;
    Assertion assertion;
    guint number; /* Of a group; 0 if it does not capture. */
    Greed greed;
  };
  union
  {
    const CharSet *set;
    struct
    {
      guint32 min;
      guint32 max;
    };
  };
};

typedef struct
{
  const char *name;
  guint number;
} GroupName;

/* One pattern. */
typedef struct
{
  SearchPluginPattern pattern;
  const Node *root;
  const char *options; /* Leading items such as (*NO_JIT). */

  guint n_groups;
  GArray *names; /* Of GroupName, or NULL. */
  guint n_look_behinds;

  gboolean leaves_line; /* It might match, or depend on, what is past a line end. */
  gboolean has_keep;
  gboolean has_skip;
  gboolean has_atomic_group; /* Or a possessive one. */
  gboolean has_references;   /* One part may depend on another, or be called. */
  gboolean calls_itself;

  /* It has verbs or options that change what the rest means, so the tree tells only how to spell
   * it. */
  gboolean is_opaque;
  gboolean has_options; /* Such options; with verbs alone, its sets are still true. */
} Expression;

typedef struct
{
  Expression *expressions;
  gsize n_expressions;
  const Node *root; /* A choice of them all. */
  gboolean whole_word;
  gboolean is_opaque;
  gboolean leaves_line;
  gboolean names_cr;

  /* Where a name may stand for more than one number, as it may among several patterns, the names
   * are given to further groups, after the numbered ones. */
  guint n_numbered_groups;
  GPtrArray *group_names; /* One for each group, of either kind. */

  gsize size;
  GPtrArray *blocks;
  GHashTable *sets;
  GStringChunk *strings;
} Syntax;

Syntax *syntax_parse (const SearchPluginRequest *request, GError **error);
void syntax_free (Syntax *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Syntax, syntax_free)

/* Sets all that the expressions alone decide. */
void syntax_get_facts (const Syntax *self, SearchPluginFacts *facts);

/* Says that `reason` is wrong with an expression, at this offset in it. */
void syntax_set_error (const Syntax *self,
                       const Expression *expression,
                       gsize offset,
                       SearchPluginError code,
                       const char *reason,
                       GError **error);

/* Passes through groups that do not capture, and sequences and choices of one. */
const Node *node_unwrap (const Node *node);

gboolean node_may_be_empty (const Node *node);
