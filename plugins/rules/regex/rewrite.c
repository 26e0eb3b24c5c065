#include "rewrite.h"

#include "../characters.h"

#define ANY_LINE_END "(?>\\r\\n?|\\n)"

/* PCRE2's ^, $ and \Z hold between the CR and the LF of a CRLF, so that \s+$ would eat the CR. */
#define NOT_INSIDE_CRLF "(?!(?<=\\r)\\n)"

/* Unless an expression names CR or LF, PCRE2 may or may not try it at the LF of a CRLF, depending
 * on where the scan began. This names one, and compiles to nothing. */
#define TRY_EVERY_POSITION "\\r{0}"

/* To PCRE2 10.42 a mark is no part of a word, which would split Hindi and decomposed letters. Its
 * \b also reads past the end of a subject that ends in a stray byte. */
#define WORD_MEMBERS "\\w\\p{M}\\p{Pc}"
#define OTHER_MEMBERS "\\p{Z}\\p{S}\\p{C}\\p{Pd}\\p{Ps}\\p{Pe}\\p{Pi}\\p{Pf}\\p{Po}"
#define WORD "[" WORD_MEMBERS "]"
#define WORD_EDGE "(?(?<=" WORD ")(?!" WORD ")|" WORD ")"

/* Escapes for letters that neither match a line end nor depend on where the text ends. */
#define IN_LINE_ESCAPES "bBdEghkKNSVw"

typedef struct
{
  gboolean in_look_behind;
  gboolean extended; /* (?x): white space and comments mean nothing. */
} Scope;

typedef struct
{
  Rewriting *result;
  const guint8 *bytes;
  gsize length;
  gsize at;
  Scope scope;
  GArray *outer_scopes;
  guint n_leading_groups;
  gboolean has_branch_or_reference;
  gboolean has_options_or_calls; /* Or verbs, or conditions: one part may depend on another. */
} Reader;

static guint8
peek (const Reader *reader, gsize ahead)
{
  return reader->at + ahead < reader->length ? reader->bytes[reader->at + ahead] : '\0';
}

static gboolean
is_one_of (guint8 byte, const char *set)
{
  return byte != '\0' && strchr (set, byte) != NULL;
}

static gboolean
looking_at (const Reader *reader, const char *text)
{
  gsize length = strlen (text);

  return length <= reader->length - reader->at &&
         memcmp (reader->bytes + reader->at, text, length) == 0;
}

static void
emit (Reader *reader, const char *text)
{
  g_string_append (reader->result->body, text);
}

static void
copy (Reader *reader, gsize length)
{
  length = MIN (length, reader->length - reader->at);
  g_string_append_len (reader->result->body, (const char *) reader->bytes + reader->at, length);
  reader->at += length;
}

static gboolean
copy_if (Reader *reader, const char *text)
{
  if (!looking_at (reader, text))
    return FALSE;
  copy (reader, strlen (text));
  return TRUE;
}

static void
copy_through (Reader *reader, guint8 last)
{
  const guint8 *start = reader->bytes + reader->at;
  const guint8 *found = memchr (start, last, reader->length - reader->at);

  copy (reader, found != NULL ? (gsize) (found - start) + 1 : G_MAXSIZE);
}

/* Copies a name or number in brackets of any kind, if one starts here. */
static gboolean
copy_bracketed (Reader *reader, const char *openers)
{
  guint8 opener = peek (reader, 0);

  if (!is_one_of (opener, openers))
    return FALSE;
  copy (reader, 1);
  copy_through (reader, opener == '{' ? '}' : opener == '<' ? '>' : opener);
  return TRUE;
}

static void
copy_literal (Reader *reader)
{
  gsize end = reader->at;
  gunichar character = read_character (reader->bytes, &end, reader->length);

  reader->result->has_capital |= is_capital (character);
  /* In a class, a control character may start a range that holds the line ends. */
  reader->result->leaves_line |= character <= '\r';
  copy (reader, end - reader->at);
}

/* Replaces a line break typed into the pattern, if one starts here. */
static gboolean
rewrite_line_break (Reader *reader, const char *replacement)
{
  if (!is_line_end (peek (reader, 0)) || reader->scope.in_look_behind)
    return FALSE;
  reader->at += looking_at (reader, "\r\n") ? 2 : 1;
  reader->result->leaves_line = TRUE;
  emit (reader, replacement);
  return TRUE;
}

static void
read_quotation (Reader *reader, gboolean in_class)
{
  while (reader->at < reader->length && !looking_at (reader, "\\E"))
    if (in_class || !rewrite_line_break (reader, "\\E" ANY_LINE_END "\\Q"))
      copy_literal (reader);
  if (!copy_if (reader, "\\E"))
    emit (reader, "\\E");
}

static void
copy_escape_argument (Reader *reader, guint8 letter)
{
  if (letter == 'c')
    copy (reader, 1);
  else if (is_one_of (letter, "pP") && !copy_bracketed (reader, "{"))
    copy (reader, 1);
  else if (is_one_of (letter, "gk"))
    copy_bracketed (reader, "{<'");
  else if (letter == 'N' && looking_at (reader, "{U+"))
    reader->result->leaves_line |= copy_bracketed (reader, "{");
  else if (letter == 'x' && !copy_bracketed (reader, "{"))
    for (int i = 0; i < 2 && g_ascii_isxdigit (peek (reader, 0)); i++)
      copy (reader, 1);
}

/* What stands for an escape, or NULL if it stays. */
static const char *
respell (const Reader *reader, guint8 letter, gboolean in_class)
{
  switch (letter)
    {
    case 'n':
      return in_class || reader->scope.in_look_behind ? NULL : ANY_LINE_END;
    case 'w':
      return in_class ? WORD_MEMBERS : WORD;
    case 'W':
      return in_class ? OTHER_MEMBERS : "[^" WORD_MEMBERS "]";
    case 'b':
      return in_class ? NULL : "(?=" WORD_EDGE ")";
    case 'B':
      return in_class ? NULL : "(?!" WORD_EDGE ")";
    default:
      return NULL;
    }
}

static void
read_escape (Reader *reader, gboolean in_class)
{
  Rewriting *result = reader->result;
  guint8 letter = peek (reader, 1);

  if (copy_if (reader, "\\Q"))
    {
      read_quotation (reader, in_class);
      return;
    }
  if (!g_ascii_isalnum (letter))
    {
      copy (reader, 1);
      if (reader->at < reader->length)
        copy_literal (reader);
      return;
    }

  /* In a class \b is a backspace, and it or a tab may start a range that holds the line ends. */
  result->leaves_line |= !is_one_of (letter, in_class ? "dhSw" : IN_LINE_ESCAPES "t");
  if (respell (reader, letter, in_class) != NULL)
    {
      reader->at += 2;
      emit (reader, respell (reader, letter, in_class));
      return;
    }
  copy (reader, 2);
  copy_escape_argument (reader, letter);
  result->has_keep |= letter == 'K';
  reader->has_branch_or_reference |= is_one_of (letter, "123456789gk");
  if (letter == 'Z')
    emit (reader, NOT_INSIDE_CRLF);
  if (letter == 'G')
    result->unsupported = "\\G";
}

static gboolean
copy_posix_class (Reader *reader)
{
  gsize length = peek (reader, 2) == '^' ? 3 : 2;

  if (!looking_at (reader, "[:"))
    return FALSE;
  while (g_ascii_islower (peek (reader, length)))
    length++;
  if (peek (reader, length) != ':' || peek (reader, length + 1) != ']')
    return FALSE;
  reader->result->leaves_line = TRUE;
  if (looking_at (reader, "[:word:]"))
    emit (reader, WORD_MEMBERS);
  copy (reader, length + 2);
  return TRUE;
}

static void
read_member (Reader *reader)
{
  if (peek (reader, 0) == '\\')
    read_escape (reader, TRUE);
  else if (!copy_posix_class (reader))
    copy_literal (reader);
}

/* Ignoring case, the JIT of PCRE2 10.42 lets [^k] take a stray byte, and then reads past the end of
 * the subject. It does so for any letter with three cases, and not for [^kk]. */
static void
double_lone_letter (Reader *reader)
{
  gsize start = reader->at;
  guint8 first = peek (reader, 0);

  if (first < 0x80 && !g_ascii_isalpha (first) &&
      !(first == '\\' && is_one_of (peek (reader, 1), "xNQ")))
    return;
  read_member (reader);
  if (peek (reader, 0) == ']')
    reader->at = start;
}

static void
read_class (Reader *reader)
{
  gboolean is_negated = FALSE;

  if (looking_at (reader, "[[:<:]]") || looking_at (reader, "[[:>:]]"))
    {
      emit (reader,
            peek (reader, 3) == '<' ? "(?<!" WORD ")(?=" WORD ")" : "(?<=" WORD ")(?!" WORD ")");
      reader->at += strlen ("[[:<:]]");
      return;
    }
  copy (reader, 1);
  /* A bracket that comes first is a member, even after an empty quotation. */
  while (copy_if (reader, "\\E") || copy_if (reader, "\\Q\\E") ||
         (!is_negated && (is_negated = copy_if (reader, "^"))))
    ;
  reader->result->leaves_line |= is_negated;
  if (!copy_if (reader, "]") && is_negated)
    double_lone_letter (reader);

  while (reader->at < reader->length && !copy_if (reader, "]"))
    read_member (reader);
}

static void
open_scope (Reader *reader)
{
  g_array_append_val (reader->outer_scopes, reader->scope);
}

static void
close_scope (Reader *reader)
{
  GArray *outer = reader->outer_scopes;

  if (outer->len == 0)
    return;
  reader->scope = g_array_index (outer, Scope, outer->len - 1);
  g_array_set_size (outer, outer->len - 1);
}

static gboolean
read_look_behind (Reader *reader)
{
  static const char *const openers[] = {
    "(?<=",
    "(?<!",
    "(?<*",
    "(*plb:",
    "(*nlb:",
    "(*naplb:",
    "(*positive_lookbehind:",
    "(*negative_lookbehind:",
    "(*non_atomic_positive_lookbehind:",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (openers); i++)
    if (copy_if (reader, openers[i]))
      {
        open_scope (reader);
        reader->scope.in_look_behind = TRUE;
        reader->result->n_look_behinds++;
        return TRUE;
      }
  return FALSE;
}

static void
read_verb (Reader *reader)
{
  if (g_ascii_islower (peek (reader, 2)))
    {
      open_scope (reader);
      copy_through (reader, ':');
      return;
    }
  if (looking_at (reader, "(*COMMIT"))
    reader->result->unsupported = "(*COMMIT)";
  reader->result->has_skip |= looking_at (reader, "(*SKIP");
  reader->result->leaves_line = TRUE;
  copy_through (reader, ')');
}

/* Reads the "i-x" of (?i-x) or (?i-x:…), or the "R" or "-1" of a recursion. */
static void
read_options (Reader *reader)
{
  gboolean extended = reader->scope.extended;
  gboolean is_on = TRUE;

  for (guint8 byte; byte = peek (reader, 0), g_ascii_isalnum (byte) || is_one_of (byte, "^+-");)
    {
      is_on &= byte != '-';
      if (byte == 'x' || byte == '^')
        extended = is_on && byte == 'x';
      /* Dots take line ends under s, and without m the anchors mean the ends of the text. */
      reader->result->leaves_line |= is_one_of (byte, "sm^");
      copy (reader, 1);
    }
  if (!copy_if (reader, ")"))
    open_scope (reader);
  reader->scope.extended = extended;
}

static void
read_callout (Reader *reader)
{
  while (copy_bracketed (reader, "`'\"^%#${"))
    ;
  copy_through (reader, ')');
}

static void
read_group_start (Reader *reader)
{
  if (read_look_behind (reader))
    return;

  reader->result->may_look_ahead |=
      looking_at (reader, "(?=") || looking_at (reader, "(?*") || looking_at (reader, "(*");
  reader->has_options_or_calls |=
      looking_at (reader, "(*") ||
      (looking_at (reader, "(?") && !is_one_of (peek (reader, 2), ":=!<>"));
  if (looking_at (reader, "(*"))
    read_verb (reader);
  else if (copy_if (reader, "(?C"))
    read_callout (reader);
  else if (copy_if (reader, "(?#") || copy_if (reader, "(?&") || copy_if (reader, "(?P=") ||
           copy_if (reader, "(?P>"))
    copy_through (reader, ')');
  else if (!copy_if (reader, "(?P") && !copy_if (reader, "(?"))
    {
      open_scope (reader);
      copy (reader, 1);
    }
  else if (copy_bracketed (reader, "<'"))
    open_scope (reader);
  else if (peek (reader, 0) == '(')
    {
      /* A condition is an assertion, which is read like any group, or else a name. */
      open_scope (reader);
      if (!is_one_of (peek (reader, 1), "?*"))
        copy_through (reader, ')');
    }
  else
    read_options (reader);
}

/* Comments are dropped, lest one swallow what is put after the expression. */
static gboolean
skip_comment (Reader *reader)
{
  if (!reader->scope.extended || !is_one_of (peek (reader, 0), "#\r\n"))
    return FALSE;
  while (reader->at < reader->length && !is_line_end (reader->bytes[reader->at++]))
    ;
  emit (reader, " ");
  return TRUE;
}

static void
mark_tail (Reader *reader)
{
  reader->result->tail = reader->result->body->len + (is_one_of (peek (reader, 1), "?+") ? 2 : 1);
}

static void
read_item (Reader *reader)
{
  if (skip_comment (reader) || rewrite_line_break (reader, ANY_LINE_END))
    return;

  switch (peek (reader, 0))
    {
    case '\\':
      read_escape (reader, FALSE);
      break;
    case '[':
      read_class (reader);
      break;
    case '(':
      read_group_start (reader);
      break;
    case ')':
      close_scope (reader);
      copy (reader, 1);
      break;
    case '.':
      copy (reader, 1);
      if (reader->outer_scopes->len == 0 && is_one_of (peek (reader, 0), "*+"))
        mark_tail (reader);
      break;
    case '^':
    case '$':
      copy (reader, 1);
      emit (reader, NOT_INSIDE_CRLF);
      break;
    default:
      reader->has_branch_or_reference |=
          peek (reader, 0) == '|' && reader->outer_scopes->len <= reader->n_leading_groups;
      copy_literal (reader);
    }
}

static gboolean
looking_at_leading_option (const Reader *reader)
{
  static const char *const starts[] = { "(*ANY", "(*BSR_", "(*CR",  "(*LF", "(*LIMIT_",
                                        "(*NO",  "(*NUL",  "(*UCP", "(*UTF" };

  for (gsize i = 0; i < G_N_ELEMENTS (starts); i++)
    if (looking_at (reader, starts[i]))
      return TRUE;
  return FALSE;
}

/* Reads the first item, and any plain groups that open before it. */
static gboolean
read_leading_run (Reader *reader)
{
  for (; peek (reader, 0) == '(' && !is_one_of (peek (reader, 1), "?*"); reader->n_leading_groups++)
    read_item (reader);
  if (reader->at == reader->length || peek (reader, 0) == '(')
    return FALSE;
  read_item (reader);
  return is_one_of (peek (reader, 0), "*+");
}

void
rewriting_init (Rewriting *self, const guint8 *pattern, gsize length)
{
  g_autoptr (GArray) outer_scopes = g_array_new (FALSE, FALSE, sizeof (Scope));
  Reader reader = { self, pattern, length, .outer_scopes = outer_scopes };

  *self = (Rewriting){ .body = g_string_new (NULL) };
  while (looking_at_leading_option (&reader))
    read_verb (&reader);
  self->options = self->body;
  self->body = g_string_sized_new (length);
  self->starts_with_run = read_leading_run (&reader);
  while (reader.at < length)
    read_item (&reader);
  self->starts_with_run &= !reader.has_branch_or_reference;
  if (reader.has_branch_or_reference || reader.has_options_or_calls)
    self->tail = 0;
}

void
rewriting_clear (Rewriting *self)
{
  g_string_free (self->options, TRUE);
  g_string_free (self->body, TRUE);
}

GString *
rewriting_get_source (const Rewriting *self, Variant variant)
{
  GString *source = g_string_new_len (self->options->str, self->options->len);
  gsize start = variant == VARIANT_TAIL ? self->tail : 0;

  if (variant == VARIANT_GUARDED)
    g_string_append (source, "(?C" G_STRINGIFY (CALLOUT_START) ")(?:");
  g_string_append_len (source, self->body->str + start, self->body->len - start);
  if (variant == VARIANT_GUARDED)
    g_string_append (source, ")(?C" G_STRINGIFY (CALLOUT_END) ")");
  return g_string_append (source, TRY_EVERY_POSITION);
}
