#include "config.h"

#include "search-template-private.h"

#include <glib/gi18n-lib.h>

#include "libsearch/match/search-matcher-private.h"
#include "libsearch/search-error.h"
#include "search-case-private.h"

#define DIGITS "0123456789"

typedef enum
{
  PART_LITERAL,    /* The value is how many bytes to take next from `literals`. */
  PART_GROUP,      /* The value is its number, or 0 for the whole match. */
  PART_CASE,       /* The value is the SearchCase of what follows. */
  PART_LINE_BREAK, /* No value. */
} PartKind;

typedef struct
{
  PartKind kind;
  gsize value;
} Part;

struct _SearchTemplate
{
  GArray *parts;
  GString *literals;
  guint n_groups;
  gboolean has_groups;
  gboolean has_line_break;
  gboolean keeps_line_ends;
};

static void
add_part (SearchTemplate *self, PartKind kind, gsize value)
{
  Part part = { kind, value };

  g_array_append_val (self->parts, part);
  self->has_groups |= kind == PART_GROUP && value > 0;
  self->has_line_break |= kind == PART_LINE_BREAK;
}

static void
add_byte (SearchTemplate *self, char byte)
{
  if (self->parts->len == 0 ||
      g_array_index (self->parts, Part, self->parts->len - 1).kind != PART_LITERAL)
    add_part (self, PART_LITERAL, 0);
  g_array_index (self->parts, Part, self->parts->len - 1).value++;
  g_string_append_c (self->literals, byte);
}

/* `reference` is a group's number or name. */
static gboolean
add_group (SearchTemplate *self,
           SearchMatcher *matcher,
           const char *reference,
           gsize length,
           GError **error)
{
  g_autofree char *name = g_utf8_make_valid (reference, length);
  guint64 number;

  if (g_ascii_string_to_unsigned (name, 10, 0, self->n_groups, &number, NULL))
    {
      add_part (self, PART_GROUP, number);
      return TRUE;
    }
  for (guint group = 1; group <= self->n_groups; group++)
    if (g_strcmp0 (search_matcher_get_group_name (matcher, group), name) == 0)
      {
        add_part (self, PART_GROUP, group);
        return TRUE;
      }
  g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_TEMPLATE,
               _ ("The replacement refers to group “%s”, which the pattern does not have"), name);
  return FALSE;
}

static const char *
refuse (GError **error, const char *message)
{
  g_set_error_literal (error, SEARCH_ERROR, SEARCH_ERROR_BAD_TEMPLATE, message);
  return NULL;
}

/* These two take what follows the sign, and return where the next part starts, or NULL. */

static const char *
parse_dollar (SearchTemplate *self, SearchMatcher *matcher, const char *at, GError **error)
{
  gsize n_digits = strspn (at, DIGITS);
  const char *close;

  if (*at == '$')
    {
      add_byte (self, '$');
      return at + 1;
    }
  if (*at == '&')
    {
      add_part (self, PART_GROUP, 0);
      return at + 1;
    }
  if (n_digits > 0)
    return add_group (self, matcher, at, n_digits, error) ? at + n_digits : NULL;
  if (*at != '{')
    return refuse (error, _ ("In the replacement, “$” must be followed by a group, as in $1 or "
                             "${name}; write $$ for a dollar sign"));
  close = strchr (at, '}');
  if (close == NULL)
    return refuse (error, _ ("In the replacement, “${” has no closing “}”"));
  return add_group (self, matcher, at + 1, close - at - 1, error) ? close + 1 : NULL;
}

static const char *
refuse_escape (const char *at, GError **error)
{
  g_autofree char *rest = g_utf8_make_valid (at, -1);

  *g_utf8_next_char (rest) = '\0';
  g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_TEMPLATE,
               _ ("In the replacement, “\\%s” means nothing; write \\\\ for a backslash"), rest);
  return NULL;
}

static const char *
parse_escape (SearchTemplate *self, SearchMatcher *matcher, const char *at, GError **error)
{
  switch (*at)
    {
    case '\0':
      return refuse (error, _ ("The replacement ends in “\\”; write \\\\ for a backslash"));
    case '0' ... '9':
      return add_group (self, matcher, at, 1, error) ? at + 1 : NULL;
    case '\\':
    case '$':
      add_byte (self, *at);
      break;
    case 't':
      add_byte (self, '\t');
      break;
    case 'r':
      add_byte (self, '\r');
      if (!g_str_has_prefix (at, "r\\n"))
        break;
      add_byte (self, '\n');
      return at + strlen ("r\\n");
    case 'n':
      if (self->keeps_line_ends)
        add_byte (self, '\n');
      else
        add_part (self, PART_LINE_BREAK, 0);
      break;
    case 'u':
      add_part (self, PART_CASE, SEARCH_CASE_FIRST_CAPITAL);
      break;
    case 'l':
      add_part (self, PART_CASE, SEARCH_CASE_FIRST_SMALL);
      break;
    case 'U':
      add_part (self, PART_CASE, SEARCH_CASE_UPPER);
      break;
    case 'L':
      add_part (self, PART_CASE, SEARCH_CASE_LOWER);
      break;
    case 'E':
      add_part (self, PART_CASE, SEARCH_CASE_AS_IS);
      break;
    default:
      return refuse_escape (at, error);
    }
  return at + 1;
}

/* Whoever searches for one exact kind of line end means the kind in the replacement too. */
static gboolean
names_line_ends (SearchMatcher *matcher)
{
  const SearchQuery *query = search_matcher_get_query (matcher);

  if (search_query_get_options (query) & (SEARCH_OPTION_ANY_LINE_END | SEARCH_OPTION_LOOSE))
    return FALSE;
  if (search_query_get_options (query) & SEARCH_OPTION_REGEX)
    return search_matcher_names_cr (matcher);

  for (guint i = 0; i < search_query_get_n_patterns (query); i++)
    {
      gsize length;
      const guint8 *pattern = search_query_get_pattern (query, i, &length);

      if (memchr (pattern, '\n', length) != NULL || memchr (pattern, '\r', length) != NULL)
        return TRUE;
    }
  return FALSE;
}

SearchTemplate *
search_template_new (const char *source, SearchMatcher *matcher, GError **error)
{
  g_autoptr (SearchTemplate) self = g_new0 (SearchTemplate, 1);
  SearchOptions options = search_query_get_options (search_matcher_get_query (matcher));
  gboolean is_literal = !(options & SEARCH_OPTION_REGEX);

  self->parts = g_array_new (FALSE, FALSE, sizeof (Part));
  self->literals = g_string_new (NULL);
  self->keeps_line_ends = names_line_ends (matcher);
  self->n_groups = search_matcher_get_n_groups (matcher);

  for (const char *at = source; *at != '\0';)
    {
      char byte = *at++;

      if ((byte == '\n' || byte == '\r') && !self->keeps_line_ends)
        {
          add_part (self, PART_LINE_BREAK, 0);
          at += byte == '\r' && *at == '\n';
        }
      else if (byte == '$' && !is_literal)
        at = parse_dollar (self, matcher, at, error);
      else if (byte == '\\' && !is_literal)
        at = parse_escape (self, matcher, at, error);
      else
        add_byte (self, byte);

      if (at == NULL)
        return NULL;
    }
  return g_steal_pointer (&self);
}

void
search_template_free (SearchTemplate *self)
{
  g_array_unref (self->parts);
  g_string_free (self->literals, TRUE);
  g_free (self);
}

gboolean
search_template_has_groups (const SearchTemplate *self)
{
  return self->has_groups;
}

gboolean
search_template_has_line_break (const SearchTemplate *self)
{
  return self->has_line_break;
}

static void
append_group (
    const SearchTemplate *self, const SearchBatch *batch, gsize index, gsize group, GString *result)
{
  SearchRange range = { batch->matches[index].start, batch->matches[index].end };

  if (group > 0)
    range = batch->groups[index * self->n_groups + group - 1];
  if (range.start < range.end)
    g_string_append_len (result, (const char *) batch->bytes + (range.start - batch->offset),
                         range.end - range.start);
}

/* The changes of case that wait for the text from `start` on. */
typedef struct
{
  SearchCase all;
  SearchCase first;
  gsize start;
} Casing;

/* A change to the first character outlasts any parts that are empty, and wins over one to all. */
static void
settle_case (Casing *self, GString *result)
{
  if (result->len == self->start)
    return;
  search_case_apply (self->all, result, self->start);
  search_case_apply (self->first, result, self->start);
  *self = (Casing){ self->all, SEARCH_CASE_AS_IS, result->len };
}

void
search_template_expand (const SearchTemplate *self,
                        const SearchBatch *batch,
                        gsize index,
                        const char *line_end,
                        GString *result)
{
  const char *literals = self->literals->str;
  Casing casing = { .start = result->len };

  for (guint i = 0; i < self->parts->len; i++)
    {
      const Part *part = &g_array_index (self->parts, Part, i);

      switch (part->kind)
        {
        case PART_LITERAL:
          g_string_append_len (result, literals, part->value);
          literals += part->value;
          break;
        case PART_GROUP:
          append_group (self, batch, index, part->value, result);
          break;
        case PART_CASE:
          settle_case (&casing, result);
          *(part->value >= SEARCH_CASE_FIRST_SMALL ? &casing.first : &casing.all) = part->value;
          break;
        case PART_LINE_BREAK:
          g_string_append (result, line_end);
          break;
        }
    }
  settle_case (&casing, result);
}
