/* Classes. Ignoring case applies to their characters and ranges, and never to a property. */
#include "parser.h"

typedef struct
{
  GArray *typed;     /* The characters and ranges. */
  GArray *named;     /* The rest, */
  GString *spelling; /* and how PCRE2 is told of those. */
} Class;

/* Where the :] of [:name:] is, or 0 if none starts here. [.a.] and [=a=] are read alike. */
static gsize
find_posix_end (const Parser *self)
{
  guint8 sign = parser_peek (self, 1);

  if (parser_peek (self, 0) != '[' || !is_one_of (sign, ":.="))
    return 0;
  for (const guint8 *at = self->bytes + self->at + 2; at + 1 < self->bytes + self->length; at++)
    if (at[0] == '\\' && is_one_of (at[1], "]\\"))
      at++;
    else if (at[0] == ']' || (at[0] == '[' && at[1] == sign))
      break;
    else if (at[0] == sign && at[1] == ']')
      return at - self->bytes;
  return 0;
}

/* Spelt out, since PCRE2's versions disagree on some. */
static Member
get_plain_member (Parser *self, CharSet set, gboolean is_negated)
{
  g_autoptr (GString) spelling = g_string_new (NULL);
  Member member = parser_get_member (self, parser_keep_set (self, set), is_negated, NULL);

  spell_ranges (spelling, member.set);
  member.spelling = parser_keep_text (self, "%s", spelling->str);
  return member;
}

static Member
get_posix_member (Parser *self, const char *name, gboolean is_negated, gsize start)
{
  static const char *const properties[][2] = {
    { "alpha", "L" },  { "lower", "Ll" }, { "upper", "Lu" },
    { "digit", "Nd" }, { "cntrl", "Cc" }, { "alnum", "Xan" },
  };
  static const CharRange ascii[] = { { 0, 0x7F } };
  static const CharRange hexadecimal[] = { { '0', '9' }, { 'A', 'F' }, { 'a', 'f' } };
  const CharSet *set = NULL;
  int code = PCRE2_ERROR_UNKNOWN_POSIX_CLASS;

  if (self->has_own_words)
    return (Member){ &unicode_any, parser_keep_source (self, start) };
  for (gsize i = 0; i < G_N_ELEMENTS (properties); i++)
    if (g_str_equal (name, properties[i][0]))
      return parser_get_property (self, properties[i][1], is_negated);
  if (g_str_equal (name, "word"))
    return parser_get_member (self, &unicode_word, is_negated,
                              is_negated ? OTHER_MEMBERS : WORD_MEMBERS);
  if (g_str_equal (name, "space"))
    return parser_get_member (self, &unicode_space, is_negated, is_negated ? "\\S" : "\\s");
  if (g_str_equal (name, "blank"))
    return get_plain_member (self, unicode_horizontal_space, is_negated);
  if (g_str_equal (name, "ascii"))
    return get_plain_member (self, (CharSet) CHARSET_OF (ascii), is_negated);
  if (g_str_equal (name, "xdigit"))
    return get_plain_member (self, (CharSet) CHARSET_OF (hexadecimal), is_negated);

  if (g_str_equal (name, "graph") || g_str_equal (name, "print") || g_str_equal (name, "punct"))
    set = unicode_ask_pcre2 (parser_keep_text (self, "[:%s:]", name), &code);
  if (set != NULL)
    return parser_get_member (self, set, is_negated, parser_keep_source (self, start));
  parser_fail (self, start, code);
  return (Member){ NULL };
}

static Member
read_member (Parser *self)
{
  gsize start = self->at;
  gsize end = self->in_quotation ? 0 : find_posix_end (self);
  gboolean is_negated = parser_peek (self, 2) == '^';
  g_autofree char *name = NULL;

  if (end == 0 && !self->in_quotation && parser_is_at (self, "\\"))
    return parse_member_escape (self);
  if (end == 0)
    return (Member){ .character = parser_read_typed (self) };
  if (parser_peek (self, 1) != ':')
    {
      parser_fail (self, start, PCRE2_ERROR_POSIX_NO_SUPPORT_COLLATING);
      return (Member){ NULL };
    }
  name =
      g_strndup ((const char *) self->bytes + start + 2 + is_negated, end - start - 2 - is_negated);
  self->at = end + 2;
  return get_posix_member (self, name, is_negated, start);
}

static void
skip_blanks (Parser *self)
{
  while (!parser_is_done (self))
    if (parser_skip (self, "\\E"))
      self->in_quotation = FALSE;
    else if (self->in_quotation)
      return;
    else if (parser_skip (self, "\\Q"))
      self->in_quotation = TRUE;
    else if (self->scope.has_extended_classes && is_one_of (parser_peek (self, 0), " \t"))
      self->at++;
    else
      return;
}

static gboolean
is_at_sign (Parser *self, const char *sign)
{
  skip_blanks (self);
  return !self->in_quotation && parser_is_at (self, sign);
}

static void
add_named (Parser *self, Class *class, Member member)
{
  if (parser_is_at (self, "-") && self->at + 1 < self->length && !parser_is_at (self, "-]"))
    parser_fail (self, self->at, PCRE2_ERROR_CLASS_INVALID_RANGE);
  ranges_unite (class->named, member.set);
  g_string_append (class->spelling, member.spelling);
  parser_spend (self, class->named->len * sizeof (CharRange));
}

static void
read_item (Parser *self, Class *class)
{
  Member first = read_member (self);
  Member last = first;

  if (first.set != NULL)
    {
      add_named (self, class, first);
      return;
    }
  if (is_at_sign (self, "-"))
    {
      self->at++;
      if (is_at_sign (self, "]") || parser_is_done (self))
        ranges_append (class->typed, '-', '-');
      else
        last = read_member (self);
    }

  self->syntax->names_cr |= first.character == '\r';
  if (last.set != NULL)
    parser_fail (self, self->at - 1, PCRE2_ERROR_CLASS_INVALID_RANGE);
  else if (last.character < first.character)
    parser_fail (self, self->at - 1, PCRE2_ERROR_CLASS_RANGE_ORDER);
  else
    ranges_append (class->typed, first.character, last.character);
}

static Node *
finish_class (Parser *self, Class *class, gboolean is_negated, gsize start)
{
  const char *spelling = NULL;
  CharSet typed;
  Node *node;

  ranges_sort (class->typed);
  if (self->scope.is_caseless && !self->has_own_case_rules)
    {
      for (guint i = 0; i < class->typed->len; i++)
        {
          CharRange range = g_array_index (class->typed, CharRange, i);

          parser_spend (self,
                        MIN (range.last - range.first, unicode_n_case_links) * sizeof (CaseLink));
        }
      unicode_add_other_cases (class->typed);
    }
  typed = ranges_as_set (class->typed);

  if (class->spelling->len > 0 || self->has_own_case_rules)
    {
      spell_ranges (class->spelling, &typed);
      spelling = parser_keep_text (self, "[%s%s]", is_negated ? "^" : "", class->spelling->str);
    }
  ranges_unite (class->named, &typed);
  if (is_negated)
    ranges_invert (class->named);

  node =
      parser_add_set (self, parser_keep_set (self, ranges_as_set (class->named)), spelling, start);
  node->is_caseless = self->scope.is_caseless && self->has_own_case_rules;
  return node;
}

/* [[:<:]] is \b(?=\w), so a repeat applies to its second half. */
static Node *
parse_word_end (Parser *self, gboolean is_end)
{
  gsize start = self->at - strlen ("[[:<:]]");
  Node *edge = parser_add_assertion (self, ASSERT_WORD_EDGE, start);

  g_ptr_array_add (self->pending, edge);
  return parser_add_word_look (self, is_end, FALSE, start);
}

Node *
parse_class (Parser *self)
{
  g_autoptr (GArray) typed = ranges_new ();
  g_autoptr (GArray) named = ranges_new ();
  g_autoptr (GString) spelling = g_string_new (NULL);
  Class class = { typed, named, spelling };
  gsize start = self->at;
  gboolean is_negated;

  if (parser_skip (self, "[[:<:]]") || parser_skip (self, "[[:>:]]"))
    return parse_word_end (self, self->bytes[start + 3] == '>');
  if (find_posix_end (self) != 0)
    return parser_fail (self, start,
                        parser_peek (self, 1) == ':' ? PCRE2_ERROR_POSIX_CLASS_NOT_IN_CLASS
                                                     : PCRE2_ERROR_POSIX_NO_SUPPORT_COLLATING);

  self->at++;
  is_negated = is_at_sign (self, "^");
  self->at += is_negated;
  skip_blanks (self);

  /* A bracket that comes first is a member. */
  do
    {
      if (parser_is_done (self))
        return parser_fail (self, self->at, PCRE2_ERROR_MISSING_SQUARE_BRACKET);
      read_item (self, &class);
    }
  while (!is_at_sign (self, "]"));
  self->at++;
  return finish_class (self, &class, is_negated, start);
}

/* PCRE2 10.45's (?[ … ]) is passed on with our \w in it. */
Node *
parse_extended_class (Parser *self)
{
  g_autoptr (GString) spelling = g_string_new ("(?");
  Node *node = parser_add_node (self, NODE_UNKNOWN, self->at);
  guint depth = 0;

  self->at += spelling->len;
  do
    {
      gsize start = self->at;

      if (parser_is_done (self))
        return parser_fail (self, self->at, PCRE2_ERROR_MISSING_SQUARE_BRACKET);
      if (parser_is_at (self, "\\"))
        {
          Member member = parse_member_escape (self);

          if (member.set == NULL)
            g_string_append_printf (spelling, "\\x{%x}", member.character);
          else
            g_string_append_printf (spelling, depth > 1 ? "%s" : "[%s]", member.spelling);
          continue;
        }
      depth += parser_is_at (self, "[") - parser_is_at (self, "]");
      parser_read_typed (self);
      g_string_append (spelling, parser_keep_source (self, start));
    }
  while (depth > 0);

  if (!parser_skip (self, ")"))
    return parser_fail (self, self->at, PCRE2_ERROR_MISSING_CLOSING_PARENTHESIS);
  node->spelling = parser_keep_text (self, "%s)", spelling->str);
  node->is_caseless = self->scope.is_caseless;
  self->expression->leaves_line = TRUE;
  return node;
}
