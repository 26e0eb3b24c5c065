/* What the files of the parser share. It reads PCRE2 10.42's syntax, and the later additions that
 * would be errors there. After a fault it runs to the end of the pattern, and its nodes mean
 * nothing. */
#pragma once

#include "../characters.h"
#include "pcre2-api.h"
#include "spelling.h"
#include "syntax.h"

/* What lasts to the end of a group. */
typedef struct
{
  guint is_caseless : 1;
  guint is_multiline : 1;
  guint dot_takes_all : 1;
  guint is_extended : 1;
  guint has_extended_classes : 1;
  guint is_ungreedy : 1;
  guint captures_only_names : 1;
  guint allows_same_names : 1;
  guint in_look_behind : 1;
} Scope;

typedef struct
{
  Syntax *syntax;
  Expression *expression;
  const guint8 *bytes;
  gsize length;
  gsize at;

  Scope scope;
  guint depth;
  guint n_opened_groups;
  gboolean in_quotation;
  gboolean has_capital;
  gboolean has_same_names;
  gboolean has_own_case_rules; /* As after (?r): PCRE2 must find the other cases. */
  gboolean has_own_words;      /* As after (?a). */

  GPtrArray *pending; /* Children of the nodes that are being read. */
  GArray *ranges;     /* Scratch. */
  gsize work;

  char *fault;
  SearchPluginError fault_code;
  gsize fault_offset;
} Parser;

/* What an escape or a POSIX class stands for: a set, or else a character. */
typedef struct
{
  const CharSet *set;
  const char *spelling; /* As the members of a class. */
  gunichar character;
} Member;

/* syntax.c */
Node *parser_add_node (Parser *self, NodeKind kind, gsize offset);
Node *parser_add_parent (Parser *self, NodeKind kind, gsize offset, Node *child);
/* Its children are the pending nodes from `first` on. */
Node *parser_gather (Parser *self, NodeKind kind, gsize offset, guint first);
const CharSet *parser_keep_set (Parser *self, CharSet set);
const char *parser_keep_text (Parser *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* From `start` to where the parser is. */
const char *parser_keep_source (Parser *self, gsize start);
/* Counts memory or time against the limit on size. */
void parser_spend (Parser *self, gsize amount);
/* Each returns an empty node. */
Node *parser_refuse (Parser *self, gsize offset, SearchPluginError code, char *reason);
Node *parser_fail (Parser *self, gsize offset, int pcre2_code);

/* parse.c */
void parse_expression (Parser *self);
Node *parse_branches (Parser *self, gboolean resets_numbers);
gboolean parser_is_at_counted_repeat (const Parser *self);
void parser_skip_blanks (Parser *self);
Node *parser_add_set (Parser *self, const CharSet *set, const char *spelling, gsize offset);
Node *parser_add_literal (Parser *self, gunichar character, gsize offset);
Node *parser_add_assertion (Parser *self, Assertion assertion, gsize offset);
Node *parser_add_word_look (Parser *self, gboolean is_behind, gboolean is_negated, gsize offset);
/* A CRLF, or else one of the set. */
Node *parser_add_line_end (Parser *self, const CharSet *set, const char *spelling, gsize offset);
/* A back-reference or a call, from `start` to where the parser is. */
Node *parser_add_reference (Parser *self, gsize start);

/* parse-escape.c; the parser is at the backslash. */
Node *parse_escape (Parser *self);
Member parse_member_escape (Parser *self);
Member parser_get_property (Parser *self, const char *name, gboolean is_negated);
Member parser_get_member (Parser *self, const CharSet *set, gboolean is_negated, const char *text);

/* parse-class.c and parse-group.c; it is at the opening bracket. */
Node *parse_class (Parser *self);
Node *parse_extended_class (Parser *self);
Node *parse_group (Parser *self);
void parse_leading_options (Parser *self);

static inline gboolean
parser_is_done (const Parser *self)
{
  return self->at >= self->length || self->fault != NULL;
}

static inline guint8
parser_peek (const Parser *self, gsize ahead)
{
  return self->at + ahead < self->length ? self->bytes[self->at + ahead] : '\0';
}

static inline gboolean
is_one_of (guint8 byte, const char *set)
{
  return byte != '\0' && strchr (set, byte) != NULL;
}

static inline gboolean
parser_is_at (const Parser *self, const char *text)
{
  return strlen (text) <= self->length - self->at &&
         memcmp (self->bytes + self->at, text, strlen (text)) == 0;
}

static inline gboolean
parser_skip (Parser *self, const char *text)
{
  if (!parser_is_at (self, text))
    return FALSE;
  self->at += strlen (text);
  return TRUE;
}

/* Goes past the next such byte; if there is none, fails with the code. */
static inline void
parser_skip_through (Parser *self, guint8 last, int pcre2_code)
{
  const guint8 *found = memchr (self->bytes + self->at, last, self->length - self->at);

  if (found == NULL)
    parser_fail (self, self->length, pcre2_code);
  else
    self->at = found + 1 - self->bytes;
}

/* Reads a character that stands for itself. */
static inline gunichar
parser_read_typed (Parser *self)
{
  gunichar character = read_character (self->bytes, &self->at, self->length);

  self->has_capital |= is_capital (character);
  return character;
}
