/* What starts with a parenthesis. */
#include "config.h"

#include "parser.h"

#include <glib/gi18n-lib.h>

#define MAX_NAME_LENGTH 128
#define MAX_GROUPS 65535

/* Each new name is compared with all the others. */
#define MAX_NAMES 10000

typedef struct
{
  const char *text;
  NodeKind kind;
  gboolean is_behind;
  gboolean is_negated;
} Opener;

static const Opener openers[] = {
  { "(?:", NODE_GROUP },
  { "(?|", NODE_GROUP },
  { "(?>", NODE_ATOMIC },
  { "(?=", NODE_LOOK },
  { "(?*", NODE_LOOK },
  { "(?!", NODE_LOOK, FALSE, TRUE },
  { "(?<=", NODE_LOOK, TRUE },
  { "(?<*", NODE_LOOK, TRUE },
  { "(?<!", NODE_LOOK, TRUE, TRUE },
  { "(*atomic:", NODE_ATOMIC },
  { "(*sr:", NODE_ATOMIC },
  { "(*asr:", NODE_ATOMIC },
  { "(*script_run:", NODE_ATOMIC },
  { "(*atomic_script_run:", NODE_ATOMIC },
  { "(*pla:", NODE_LOOK },
  { "(*napla:", NODE_LOOK },
  { "(*nla:", NODE_LOOK, FALSE, TRUE },
  { "(*plb:", NODE_LOOK, TRUE },
  { "(*naplb:", NODE_LOOK, TRUE },
  { "(*nlb:", NODE_LOOK, TRUE, TRUE },
  { "(*positive_lookahead:", NODE_LOOK },
  { "(*non_atomic_positive_lookahead:", NODE_LOOK },
  { "(*negative_lookahead:", NODE_LOOK, FALSE, TRUE },
  { "(*positive_lookbehind:", NODE_LOOK, TRUE },
  { "(*non_atomic_positive_lookbehind:", NODE_LOOK, TRUE },
  { "(*negative_lookbehind:", NODE_LOOK, TRUE, TRUE },
};

/* Reads up to the closing parenthesis, under `scope`. */
static Node *
parse_inside (Parser *self, Scope scope, gboolean resets_numbers)
{
  Scope outer = self->scope;
  Node *inside;

  if (self->depth == MAX_NESTING)
    return parser_refuse (
        self, self->at - 1, SEARCH_PLUGIN_ERROR_LIMIT,
        g_strdup_printf (_ ("groups are nested past the limit of %d"), MAX_NESTING));
  self->depth++;
  self->scope = scope;
  inside = parse_branches (self, resets_numbers);
  self->scope = outer;
  self->depth--;
  if (!parser_skip (self, ")"))
    parser_fail (self, self->at, PCRE2_ERROR_MISSING_CLOSING_PARENTHESIS);
  return inside;
}

static Node *
parse_opened (Parser *self, const Opener *opener, Scope scope, gsize start)
{
  Node *node;

  scope.in_look_behind |= opener->is_behind;
  self->expression->has_atomic_group |= opener->kind == NODE_ATOMIC;
  self->expression->n_look_behinds += opener->is_behind;
  node = parser_add_parent (self, opener->kind, start,
                            parse_inside (self, scope, g_str_equal (opener->text, "(?|")));
  node->spelling = opener->text;
  node->is_behind = opener->is_behind;
  node->is_negated = opener->is_negated;
  return node;
}

static Node *
parse_capture (Parser *self, const char *spelling, gsize start)
{
  guint number = ++self->n_opened_groups;
  Node *node;

  if (number > MAX_GROUPS)
    return parser_fail (self, start, PCRE2_ERROR_TOO_MANY_CAPTURES);
  node = parse_opened (self, &(Opener){ spelling, NODE_GROUP }, self->scope, start);
  node->number = number;
  return node;
}

/* Returns PCRE2's code for what is wrong with the name, or 0. */
static int
add_name (Parser *self, GroupName group)
{
  Expression *expression = self->expression;

  if (expression->names == NULL)
    expression->names = g_array_new (FALSE, FALSE, sizeof (GroupName));
  if (expression->names->len == MAX_NAMES)
    return PCRE2_ERROR_TOO_MANY_NAMED_SUBPATTERNS;
  parser_spend (self, expression->names->len);
  for (guint i = 0; i < expression->names->len; i++)
    {
      const GroupName *other = &g_array_index (expression->names, GroupName, i);
      gboolean is_same_name = g_str_equal (other->name, group.name);

      if (other->number == group.number)
        return is_same_name ? 0 : PCRE2_ERROR_SUBPATTERN_NAMES_MISMATCH;
      if (is_same_name && !self->scope.allows_same_names)
        return PCRE2_ERROR_DUPLICATE_SUBPATTERN_NAME;
    }
  g_array_append_val (expression->names, group);
  return 0;
}

static Node *
parse_named (Parser *self, const char *terminator, gsize start)
{
  GroupName group = { .number = self->n_opened_groups + 1 };
  gsize name_start = self->at;
  int code;

  for (gsize next = self->at; next < self->length; self->at = next)
    {
      gunichar character = read_character (self->bytes, &next, self->length);

      if (g_unichar_isdigit (character) && self->at == name_start)
        return parser_fail (self, self->at, PCRE2_ERROR_INVALID_SUBPATTERN_NAME);
      if (!g_unichar_isalpha (character) && !g_unichar_isdigit (character) && character != '_')
        break;
    }
  if (self->at == name_start)
    return parser_fail (self, self->at, PCRE2_ERROR_SUBPATTERN_NAME_EXPECTED);
  if (self->at - name_start > MAX_NAME_LENGTH)
    return parser_fail (self, self->at, PCRE2_ERROR_SUBPATTERN_NAME_TOO_LONG);

  group.name = parser_keep_source (self, name_start);
  if (!parser_skip (self, terminator))
    return parser_fail (self, self->at, PCRE2_ERROR_MISSING_NAME_TERMINATOR);
  code = add_name (self, group);
  if (code != 0)
    return parser_fail (self, name_start, code);
  return parse_capture (self, parser_keep_source (self, start), start);
}

static Node *
add_control (Parser *self, const char *spelling, gsize start)
{
  Node *node = parser_add_node (self, NODE_CONTROL, start);

  node->spelling = spelling;
  self->expression->is_opaque = TRUE;
  return node;
}

static Node *
parse_verb (Parser *self, gsize start)
{
  /* PCRE2 10.45's look at a group's text. */
  if (parser_skip (self, "(*scs:") || parser_skip (self, "(*scan_substring:"))
    {
      parser_skip_through (self, ')', PCRE2_ERROR_MISSING_CLOSING_PARENTHESIS);
      self->expression->is_opaque = TRUE;
      return parse_opened (self, &(Opener){ parser_keep_source (self, start), NODE_LOOK },
                           self->scope, start);
    }
  if (g_ascii_islower (parser_peek (self, 2)))
    return parser_fail (self, start + 2, PCRE2_ERROR_ALPHA_ASSERTION_UNKNOWN);
  if (parser_is_at (self, "(*COMMIT"))
    return parser_refuse (
        self, start, SEARCH_PLUGIN_ERROR_BAD_PATTERN,
        g_strdup_printf (_ ("%s is not supported in regular expressions"), "(*COMMIT)"));
  self->expression->has_skip |= parser_is_at (self, "(*SKIP");
  parser_skip_through (self, ')', PCRE2_ERROR_VERB_UNKNOWN);
  return add_control (self, parser_keep_source (self, start), start);
}

static Node *
parse_callout (Parser *self, gsize start)
{
  guint8 opener = parser_peek (self, 0);
  guint8 closer = opener == '{' ? '}' : opener;

  /* A closer that is doubled stands for itself. */
  for (gboolean goes_on = is_one_of (opener, "`'\"^%#${"); goes_on;
       goes_on = parser_peek (self, 0) == closer)
    {
      self->at++;
      parser_skip_through (self, closer, PCRE2_ERROR_CALLOUT_NO_STRING_DELIMITER);
    }
  while (g_ascii_isdigit (opener) && g_ascii_isdigit (parser_peek (self, 0)))
    self->at++;
  if (!parser_skip (self, ")"))
    return parser_fail (self, self->at, PCRE2_ERROR_MISSING_CALLOUT_CLOSING);

  /* Nothing listens to it, and it must not be taken for one of ours. */
  return add_control (self, "(?C)", start);
}

static Node *
parse_call (Parser *self, gsize start)
{
  gsize first = self->at;

  self->expression->calls_itself |= is_one_of (parser_peek (self, 0), "R0");
  parser_skip_through (self, ')', PCRE2_ERROR_MISSING_CLOSING_PARENTHESIS);

  /* From PCRE2 10.46 on it may list groups to keep. */
  if (memchr (self->bytes + first, '(', self->at - first) != NULL && !parser_skip (self, ")"))
    parser_fail (self, self->at, PCRE2_ERROR_MISSING_CLOSING_PARENTHESIS);
  return parser_add_reference (self, start);
}

/* The parser is at the second parenthesis of (?( */
static Node *
parse_condition (Parser *self, gsize start)
{
  guint first = self->pending->len;
  const char *spelling = "(?";
  Node *node;

  self->expression->has_references = TRUE;
  if (!is_one_of (parser_peek (self, 1), "?*"))
    {
      parser_skip_through (self, ')', PCRE2_ERROR_MISSING_CONDITION_CLOSING);
      spelling = parser_keep_source (self, start);
    }
  else
    {
      parser_skip_blanks (self);
      if (parser_skip (self, "(?C"))
        parse_callout (self, start);
      parser_skip_blanks (self);
      if (self->in_quotation || !parser_is_at (self, "(") || parser_is_at (self, "(?("))
        return parser_fail (self, self->at, PCRE2_ERROR_CONDITION_ASSERTION_EXPECTED);
      node = parse_group (self);
      if (node == NULL || node->kind != NODE_LOOK)
        return parser_fail (self, start + 2, PCRE2_ERROR_CONDITION_ASSERTION_EXPECTED);
      g_ptr_array_add (self->pending, node);
    }

  node = parse_inside (self, self->scope, FALSE);
  g_ptr_array_add (self->pending, node);
  node = parser_gather (self, NODE_CONDITION, start, first);
  node->spelling = spelling;
  return node;
}

/* Options that only later versions of PCRE2 have are added to `foreign`. */
static gboolean
apply_option (Parser *self, Scope *scope, gboolean is_on, GString *foreign)
{
  gsize start = self->at;

  switch (self->bytes[self->at++])
    {
    case 'i':
      scope->is_caseless = is_on;
      return TRUE;
    case 'm':
      scope->is_multiline = is_on;
      return TRUE;
    case 's':
      scope->dot_takes_all = is_on;
      return TRUE;
    case 'n':
      scope->captures_only_names = is_on;
      return TRUE;
    case 'U':
      scope->is_ungreedy = is_on;
      return TRUE;
    case 'J':
      scope->allows_same_names = is_on;
      self->has_same_names = TRUE;
      return TRUE;
    case 'x':
      scope->is_extended = is_on;
      scope->has_extended_classes = parser_skip (self, "x") && is_on;
      return TRUE;
    case 'a':
      self->at += is_one_of (parser_peek (self, 0), "DSWPT");
      self->has_own_words = TRUE;
      break;
    case 'r':
      self->has_own_case_rules = TRUE;
      break;
    default:
      return FALSE;
    }
  g_string_append_printf (foreign, "(?%s%s)", is_on ? "" : "-", parser_keep_source (self, start));
  self->expression->is_opaque = self->expression->has_options = TRUE;
  return TRUE;
}

/* The "i-x" of (?i-x) or (?i-x:…). */
static Node *
parse_options (Parser *self, gsize start)
{
  g_autoptr (GString) foreign = g_string_new (NULL);
  Scope scope = self->scope;
  gboolean may_turn_off = !parser_skip (self, "^");
  gboolean is_on = TRUE;

  if (!may_turn_off)
    scope = (Scope){ .is_ungreedy = scope.is_ungreedy,
                     .allows_same_names = scope.allows_same_names,
                     .in_look_behind = scope.in_look_behind };
  if (!may_turn_off && self->has_own_case_rules)
    g_string_append (foreign, "(?-r)");

  while (!is_one_of (parser_peek (self, 0), ":)"))
    if (parser_is_done (self))
      return parser_fail (self, self->at, PCRE2_ERROR_MISSING_CLOSING_PARENTHESIS);
    else if (parser_is_at (self, "-") && !may_turn_off)
      return parser_fail (self, self->at, PCRE2_ERROR_INVALID_HYPHEN_IN_OPTIONS);
    else if (parser_skip (self, "-"))
      is_on = may_turn_off = FALSE;
    else if (!apply_option (self, &scope, is_on, foreign))
      return parser_fail (self, self->at - 1, PCRE2_ERROR_INVALID_AFTER_PARENS_QUERY);

  if (self->bytes[self->at++] == ':')
    return parse_opened (self,
                         &(Opener){ parser_keep_text (self, "(?:%s", foreign->str), NODE_GROUP },
                         scope, start);
  self->scope = scope;
  return foreign->len > 0 ? add_control (self, parser_keep_text (self, "%s", foreign->str), start)
                          : NULL;
}

Node *
parse_group (Parser *self)
{
  gsize start = self->at;

  if (!parser_is_at (self, "(?") && (!parser_is_at (self, "(*") || parser_is_at (self, "(*)")))
    {
      self->at++;
      return self->scope.captures_only_names ? parse_opened (self, openers, self->scope, start)
                                             : parse_capture (self, "(", start);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (openers); i++)
    if (parser_skip (self, openers[i].text))
      return parse_opened (self, &openers[i], self->scope, start);
  if (parser_is_at (self, "(*"))
    return parse_verb (self, start);
  if (parser_is_at (self, "(?["))
    return parse_extended_class (self);

  self->at += strlen ("(?");
  if (parser_skip (self, "<") || parser_skip (self, "P<"))
    return parse_named (self, ">", start);
  if (parser_skip (self, "'"))
    return parse_named (self, "'", start);
  if (parser_skip (self, "C"))
    return parse_callout (self, start);
  if (parser_is_at (self, "("))
    return parse_condition (self, start);
  if (is_one_of (parser_peek (self, 0), "&+PR0123456789") ||
      (parser_is_at (self, "-") && g_ascii_isdigit (parser_peek (self, 1))))
    return parse_call (self, start);
  return parse_options (self, start);
}

static gboolean
is_at_leading_option (const Parser *self)
{
  static const char *const starts[] = {
    "(*ANY", "(*BSR_", "(*CASELESS_", "(*CR", "(*LF", "(*LIMIT_", "(*NO", "(*NUL", "(*TURKISH_",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (starts); i++)
    if (parser_is_at (self, starts[i]))
      return TRUE;
  return FALSE;
}

void
parse_leading_options (Parser *self)
{
  while (!parser_is_done (self))
    {
      if (parser_skip (self, "(*UTF)") || parser_skip (self, "(*UCP)"))
        continue;
      if (!is_at_leading_option (self))
        break;
      self->has_own_case_rules |= parser_is_at (self, "(*CA") || parser_is_at (self, "(*TU");
      self->expression->is_opaque = self->expression->has_options = TRUE;
      parser_skip_through (self, ')', PCRE2_ERROR_VERB_UNKNOWN);
    }
  self->expression->options = self->at > 0 ? parser_keep_source (self, 0) : "";
}
