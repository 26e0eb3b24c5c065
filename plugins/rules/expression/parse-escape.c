/* What follows a backslash. */
#include "config.h"

#include "parser.h"

#include <glib/gi18n-lib.h>

static Member
fail (Parser *self, gsize offset, int pcre2_code)
{
  parser_fail (self, offset, pcre2_code);
  return (Member){ NULL };
}

Member
parser_get_member (Parser *self, const CharSet *set, gboolean is_negated, const char *text)
{
  g_autoptr (GArray) ranges = NULL;

  if (!is_negated)
    return (Member){ set, text };
  ranges = ranges_new ();
  ranges_unite (ranges, set);
  ranges_invert (ranges);
  return (Member){ parser_keep_set (self, ranges_as_set (ranges)), text };
}

Member
parser_get_property (Parser *self, const char *name, gboolean is_negated)
{
  g_autoptr (GArray) category = unicode_list_category (name);
  const char *spelling = parser_keep_text (self, "\\%c{%s}", is_negated ? 'P' : 'p', name);
  const CharSet *set;
  int code = 0;

  if (category != NULL)
    set = parser_keep_set (self, ranges_as_set (category));
  else
    set = unicode_ask_pcre2 (parser_keep_text (self, "\\p{%s}", name), &code);
  if (set == NULL)
    return fail (self, self->at - 1, code);
  return parser_get_member (self, set, is_negated, spelling);
}

static Member
read_property (Parser *self, gboolean is_negated)
{
  g_autoptr (GString) name = g_string_new (NULL);

  if (g_ascii_isalpha (parser_peek (self, 0)))
    g_string_append_c (name, (char) self->bytes[self->at++]);
  else if (!parser_skip (self, "{"))
    return fail (self, self->at, PCRE2_ERROR_MALFORMED_UNICODE_PROPERTY);
  else
    for (is_negated ^= parser_skip (self, "^"); !parser_skip (self, "}"); self->at++)
      {
        guint8 byte = parser_peek (self, 0);

        if (g_ascii_isalnum (byte) || is_one_of (byte, "&:="))
          g_string_append_c (name, g_ascii_tolower ((char) byte));
        else if (!g_ascii_isspace (byte) && !is_one_of (byte, "_-\v"))
          return fail (self, self->at, PCRE2_ERROR_MALFORMED_UNICODE_PROPERTY);
      }
  return parser_get_property (self, name->str, is_negated);
}

/* Anything too large reads as just past the last character. */
static gunichar
read_number (Parser *self, int base, gsize most_digits)
{
  gunichar number = 0;

  for (int digit; most_digits-- > 0 &&
                  (digit = g_ascii_xdigit_value (parser_peek (self, 0))) >= 0 && digit < base;
       self->at++)
    number = MIN (number * base + digit, LAST_CHARACTER + 1);
  return number;
}

static Member
check_code_point (Parser *self, gunichar character)
{
  if (character > LAST_CHARACTER)
    return fail (self, self->at - 1, PCRE2_ERROR_CODE_POINT_TOO_BIG);
  if (character >= FIRST_SURROGATE && character <= LAST_SURROGATE)
    return fail (self, self->at - 1, PCRE2_ERROR_UNICODE_DISALLOWED_CODE_POINT);
  return (Member){ .character = character };
}

/* The opening brace has been read. */
static Member
read_braced_code_point (Parser *self, int base)
{
  gunichar character;

  if (parser_is_done (self) || parser_is_at (self, "}"))
    return fail (self, self->at, PCRE2_ERROR_MISSING_OCTAL_OR_HEX_DIGITS);
  character = read_number (self, base, G_MAXSIZE);
  if (!parser_skip (self, "}"))
    return fail (self, self->at,
                 base == 8 ? PCRE2_ERROR_INVALID_OCTAL : PCRE2_ERROR_INVALID_HEXADECIMAL);
  return check_code_point (self, character);
}

static gboolean
read_four_digits (Parser *self, gunichar *unit)
{
  gsize start = self->at;

  *unit = read_number (self, 16, 4);
  return self->at == start + 4;
}

/* \u00e9, \u{1F600} and \uD83D\uDE00, as JavaScript writes them. */
static Member
read_utf16 (Parser *self)
{
  gunichar high;
  gunichar low;

  if (parser_skip (self, "{"))
    return read_braced_code_point (self, 16);
  if (!read_four_digits (self, &high))
    {
      parser_refuse (self, self->at, SEARCH_PLUGIN_ERROR_BAD_PATTERN,
                     g_strdup (_ ("\\u must be followed by four hexadecimal digits")));
      return (Member){ NULL };
    }
  if (high >> 10 == FIRST_SURROGATE >> 10 && parser_skip (self, "\\u") &&
      read_four_digits (self, &low) && low >> 10 == LAST_SURROGATE >> 10)
    return (Member){ .character = 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF)) };
  return check_code_point (self, high);
}

static Member
read_control (Parser *self)
{
  if (parser_is_done (self))
    return fail (self, self->at, PCRE2_ERROR_END_BACKSLASH_C);
  if (!g_ascii_isprint (parser_peek (self, 0)))
    return fail (self, self->at, PCRE2_ERROR_BACKSLASH_C_SYNTAX);
  return (Member){ .character = g_ascii_toupper ((char) self->bytes[self->at++]) ^ 0x40 };
}

static Member
get_named_set (Parser *self, guint8 letter)
{
  gboolean is_negated = g_ascii_isupper (letter);
  const char *spelling = parser_keep_text (self, "\\%c", letter);

  switch (g_ascii_tolower ((char) letter))
    {
    case 'd':
      return parser_get_member (self, &unicode_digit, is_negated, spelling);
    case 's':
      return parser_get_member (self, &unicode_space, is_negated, spelling);
    case 'h':
      return parser_get_member (self, &unicode_horizontal_space, is_negated, spelling);
    case 'v':
      return parser_get_member (self, &unicode_vertical_space, is_negated, spelling);
    default:
      if (!self->has_own_words)
        spelling = is_negated ? OTHER_MEMBERS : WORD_MEMBERS;
      return parser_get_member (self, &unicode_word, is_negated, spelling);
    }
}

Member
parse_member_escape (Parser *self)
{
  static const char control_letters[] = "abefnrt";
  guint8 letter = parser_peek (self, 1);

  if (++self->at == self->length)
    return fail (self, self->at, PCRE2_ERROR_END_BACKSLASH);
  if (!g_ascii_isalnum (letter) || is_one_of (letter, "89g"))
    return (Member){ .character = parser_read_typed (self) };
  if (g_ascii_isdigit (letter))
    return (Member){ .character = read_number (self, 8, 3) };

  self->at++;
  if (is_one_of (letter, control_letters))
    return (Member){ .character =
                         "\a\b\033\f\n\r\t"[strchr (control_letters, letter) - control_letters] };
  if (is_one_of (letter, "dDsShHvVwW"))
    return get_named_set (self, letter);
  switch (letter)
    {
    case 'p':
    case 'P':
      return read_property (self, letter == 'P');
    case 'c':
      return read_control (self);
    case 'u':
      return read_utf16 (self);
    case 'x':
      return parser_skip (self, "{") ? read_braced_code_point (self, 16)
                                     : (Member){ .character = read_number (self, 16, 2) };
    case 'o':
      return parser_skip (self, "{") ? read_braced_code_point (self, 8)
                                     : fail (self, self->at, PCRE2_ERROR_BACKSLASH_O_MISSING_BRACE);
    case 'N':
      return parser_skip (self, "{U+")
                 ? read_braced_code_point (self, 16)
                 : fail (self, self->at - 1, PCRE2_ERROR_BACKSLASH_N_IN_CLASS);
    default:
      return fail (self, self->at - 1,
                   is_one_of (letter, "ABCGKRXZkz") ? PCRE2_ERROR_ESCAPE_INVALID_IN_CLASS
                   : is_one_of (letter, "FLUl")     ? PCRE2_ERROR_UNSUPPORTED_ESCAPE_SEQUENCE
                                                    : PCRE2_ERROR_UNKNOWN_ESCAPE);
    }
}

/* \12 is a character in octal, unless twelve groups have opened. */
static gboolean
skip_group_number (Parser *self)
{
  gsize start = self->at++;
  gunichar number = read_number (self, 10, G_MAXSIZE);

  if (number < 10 || number <= self->n_opened_groups || self->bytes[start + 1] >= '8')
    return TRUE;
  self->at = start;
  return FALSE;
}

/* After \g or \k. */
static Node *
parse_reference (Parser *self, guint8 letter, gsize start)
{
  int code = letter == 'g' ? PCRE2_ERROR_BACKSLASH_G_SYNTAX : PCRE2_ERROR_BACKSLASH_K_SYNTAX;
  guint8 opener = parser_peek (self, 0);

  if (is_one_of (opener, "{<'"))
    {
      self->at++;
      self->expression->calls_itself |= parser_peek (self, 0) == '0';
      parser_skip_through (self, opener == '{' ? '}' : opener == '<' ? '>' : opener, code);
      return parser_add_reference (self, start);
    }
  self->at += is_one_of (opener, "+-");
  if (letter == 'k' || !g_ascii_isdigit (parser_peek (self, 0)))
    return parser_fail (self, self->at, code);
  read_number (self, 10, G_MAXSIZE);
  return parser_add_reference (self, start);
}

static Node *
add_spelt (Parser *self, NodeKind kind, gsize start)
{
  Node *node = parser_add_node (self, kind, start);

  node->spelling = parser_keep_source (self, start);
  return node;
}

static Node *
parse_word_edge (Parser *self, Assertion assertion, gsize start)
{
  Node *node = parser_add_assertion (self, assertion, start);

  if (self->has_own_words)
    node->spelling = parser_keep_source (self, start);
  return node;
}

/* The escapes that mean something else in a class, or nothing. NULL for the others. */
static Node *
parse_outside_class (Parser *self, guint8 letter, gsize start)
{
  switch (letter)
    {
    case 'A':
      return parser_add_assertion (self, ASSERT_TEXT_START, start);
    case 'z':
      return parser_add_assertion (self, ASSERT_TEXT_END, start);
    case 'Z':
      return parser_add_assertion (self, ASSERT_LAST_LINE_END, start);
    case 'b':
      return parse_word_edge (self, ASSERT_WORD_EDGE, start);
    case 'B':
      return parse_word_edge (self, ASSERT_NOT_WORD_EDGE, start);
    case 'K':
      self->expression->has_keep = TRUE;
      return add_spelt (self, NODE_KEEP, start);
    case 'X':
      self->expression->leaves_line = TRUE;
      return add_spelt (self, NODE_UNKNOWN, start);
    case 'R':
      return parser_add_line_end (self, &unicode_vertical_space, "\\R", start);
    case 'n':
      return self->scope.in_look_behind
                 ? NULL
                 : parser_add_line_end (self, &unicode_line_end, "(?>\\r\\n?|\\n)", start);
    case 'N':
      if (parser_is_at (self, "{") && !parser_is_at_counted_repeat (self))
        return parser_is_at (self, "{U+")
                   ? NULL
                   : parser_fail (self, self->at, PCRE2_ERROR_UNSUPPORTED_ESCAPE_SEQUENCE);
      return parser_add_set (self, &unicode_not_line_end, "\\N", start);
    case 'g':
    case 'k':
      return parse_reference (self, letter, start);
    case 'C':
    case 'G':
      return parser_refuse (self, start, SEARCH_PLUGIN_ERROR_BAD_PATTERN,
                            g_strdup_printf (_ ("%s is not supported in regular expressions"),
                                             letter == 'C' ? "\\C" : "\\G"));
    default:
      return NULL;
    }
}

Node *
parse_escape (Parser *self)
{
  gsize start = self->at;
  guint8 letter = parser_peek (self, 1);
  Member member;
  Node *node;

  if (is_one_of (letter, "123456789") && skip_group_number (self))
    return parser_add_reference (self, start);

  self->at = MIN (start + 2, self->length);
  node = parse_outside_class (self, letter, start);
  if (node != NULL)
    return node;

  self->at = start;
  member = parse_member_escape (self);
  if (member.set == NULL)
    return parser_add_literal (self, member.character, start);
  if (letter == 'W' && !self->has_own_words)
    return parser_add_set (self, member.set, "[^" WORD_MEMBERS "]", start);
  return parser_add_set (
      self, member.set,
      letter == 'w' ? parser_keep_text (self, "[%s]", member.spelling) : member.spelling, start);
}
