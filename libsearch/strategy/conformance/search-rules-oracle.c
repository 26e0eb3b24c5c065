#include "search-rules-oracle-private.h"

#include "libsearch/text/search-utf8-private.h"

/* Both references try every start. */
#define MAX_TEXT 1000

#define TOO_FAR G_MAXUINT

SearchRuleMatch
search_rule_match_make (gsize start, gsize end, guint32 pattern, guint32 edits)
{
  SearchRuleMatch match = { start, end, pattern, edits };

  for (gsize i = 0; i < G_N_ELEMENTS (match.groups); i++)
    match.groups[i] = SEARCH_GROUP_UNSET;
  return match;
}

gboolean
search_rules_oracle_is_word_edge (const SearchCase *input, gsize offset, gboolean is_end)
{
  gunichar outside = ' ';

  if (is_end && offset < input->text_length)
    search_utf8_decode (input->text + offset, input->text + input->text_length, &outside);
  else if (!is_end && offset > 0)
    search_utf8_decode_before (input->text, input->text + offset, &outside);
  return !g_unichar_isalnum (outside) && !g_unichar_ismark (outside) && outside != '_';
}

static gboolean
ignores_case (const SearchCase *input, gboolean has_escapes)
{
  const guint8 *end = input->bytes + input->offsets[input->n_patterns];
  gboolean has_capital = FALSE;
  gunichar before = 0;
  gunichar character;

  for (const guint8 *at = input->bytes; at < end; before = character)
    {
      at += search_utf8_decode (at, end, &character);
      has_capital |= g_unichar_isupper (character) && !(has_escapes && before == '\\');
    }
  return (input->flags & SEARCH_PLUGIN_IGNORE_CASE) ||
         ((input->flags & SEARCH_PLUGIN_SMART_CASE) && !has_capital);
}

/* Regular expressions: GRegex, tried at each character in turn, with no optimisation. */

#define OUTSIDE_CRLF "(?!(?<=\\r)\\n)"

static GRegex *
compile (const SearchCase *input, gsize index)
{
  SearchPluginPattern pattern = search_case_get_pattern (input, index);
  gboolean whole_word = (input->flags & SEARCH_PLUGIN_WHOLE_WORD) != 0;
  g_autoptr (GString) source = g_string_new ("(*NO_START_OPT)(*NO_AUTO_POSSESS)");
  gboolean in_class = FALSE;

  if (!g_utf8_validate_len ((const char *) pattern.bytes, pattern.length, NULL))
    return NULL;

  g_string_append (source, whole_word ? "(?<!\\w)(?:" : "(?:");
  for (gsize i = 0; i < pattern.length; i++)
    {
      const char *at = (const char *) pattern.bytes + i;
      gboolean is_escape = *at == '\\' && i + 1 < pattern.length;

      if (!in_class && is_escape && at[1] == 'n')
        g_string_append (source, "(?>\\r\\n|\\r|\\n)");
      else if (!in_class && *at == '.')
        g_string_append (source, "[^\\r\\n]");
      else if (!in_class && *at == '^')
        g_string_append (source, "(?<![^\\r\\n])" OUTSIDE_CRLF);
      else if (!in_class && *at == '$')
        g_string_append (source, "(?![^\\r\\n])" OUTSIDE_CRLF);
      else
        g_string_append_len (source, at, 1 + is_escape);
      in_class = in_class ? *at != ']' : *at == '[';
      i += is_escape;
    }
  g_string_append (source, whole_word ? ")(?!\\w)" : ")");
  return g_regex_new (source->str, ignores_case (input, TRUE) ? G_REGEX_CASELESS : 0, 0, NULL);
}

typedef struct
{
  const SearchCase *input;
  GPtrArray *expressions;
  gboolean is_unsure;
} Expressions;

static gboolean
match_at (Expressions *self, guint index, gsize at, GRegexMatchFlags flags, SearchRuleMatch *match)
{
  g_autoptr (GMatchInfo) info = NULL;
  g_autoptr (GError) error = NULL;
  int start;
  int end;

  if (!g_regex_match_full (self->expressions->pdata[index], (const char *) self->input->text,
                           (gssize) self->input->text_length, (int) at,
                           G_REGEX_MATCH_ANCHORED | flags, &info, &error))
    {
      self->is_unsure |= error != NULL;
      return FALSE;
    }
  g_match_info_fetch_pos (info, 0, &start, &end);
  *match = search_rule_match_make (start, end, index, 0);
  for (gsize i = 0; i < SEARCH_RULE_MATCH_GROUPS; i++)
    if ((int) i + 1 < g_match_info_get_match_count (info) &&
        g_match_info_fetch_pos (info, (int) i + 1, &start, &end) && start >= 0)
      {
        match->groups[2 * i] = start;
        match->groups[2 * i + 1] = end;
      }
  return TRUE;
}

/* Engines differ on whether an empty match that does not count gives way to a longer one. */
static gboolean
match_longest_at (Expressions *self, gsize at, gboolean bars_empty, SearchRuleMatch *best)
{
  gboolean found = FALSE;

  for (guint i = 0; i < self->expressions->len; i++)
    {
      SearchRuleMatch match;
      SearchRuleMatch longer;

      if (!match_at (self, i, at, 0, &match))
        continue;
      if (match.end == at)
        self->is_unsure |= match_at (self, i, at, G_REGEX_MATCH_NOTEMPTY, &longer);
      if ((match.end > at || !bars_empty) && (!found || match.end > best->end))
        {
          *best = match;
          found = TRUE;
        }
    }
  return found;
}

GArray *
search_rules_oracle_find_regex (const SearchCase *input)
{
  g_autoptr (GPtrArray) expressions = g_ptr_array_new_with_free_func ((GFreeFunc) g_regex_unref);
  g_autoptr (GArray) matches = g_array_new (FALSE, FALSE, sizeof (SearchRuleMatch));
  Expressions self = { input, expressions };
  const guint8 *text = input->text;
  gsize length = input->text_length;
  gsize last_end = G_MAXSIZE;

  if (length > MAX_TEXT || !g_utf8_validate_len ((const char *) text, length, NULL))
    return NULL;
  for (gsize i = 0; i < input->n_patterns; i++)
    {
      GRegex *regex = compile (input, i);

      if (regex == NULL)
        return NULL;
      g_ptr_array_add (expressions, regex);
    }

  for (gsize at = 0; at <= length;)
    {
      guint8 before = at > 0 ? text[at - 1] : 0;
      gboolean bars_empty = at == last_end || (at < length ? before == '\r' && text[at] == '\n'
                                                           : before == '\r' || before == '\n');
      gsize next = at + (at < length ? g_utf8_skip[text[at]] : 1);
      SearchRuleMatch match;

      if (match_longest_at (&self, at, bars_empty, &match))
        {
          g_array_append_val (matches, match);
          last_end = match.end;
          next = MAX (next, last_end);
        }
      at = next;
    }
  return self.is_unsure ? NULL : g_steal_pointer (&matches);
}

/* Approximate patterns: the edit distance of every stretch, and then the best first. */

typedef struct
{
  gunichar characters[MAX_TEXT];
  gsize offsets[MAX_TEXT + 1];
  gsize length;
} Decoded;

static Decoded *
decode (const guint8 *bytes, gsize length, gboolean ignore_case)
{
  Decoded *self = g_new0 (Decoded, 1);

  for (gsize at = 0; at < length; self->offsets[++self->length] = at)
    {
      gunichar character;

      at += search_utf8_decode (bytes + at, bytes + length, &character);
      self->characters[self->length] = ignore_case ? g_unichar_tolower (character) : character;
    }
  return self;
}

/* Gives edits[end] for each stretch from `start` that could be a match, and TOO_FAR for the rest. */
static void
measure_from (
    const SearchCase *input, const Decoded *text, const Decoded *pattern, gsize start, guint *edits)
{
  g_autofree guint *column = g_new (guint, pattern->length + 1);

  for (gsize end = 0; end <= text->length; end++)
    edits[end] = TOO_FAR;
  for (guint row = 0; row <= pattern->length; row++)
    column[row] = row;

  for (gsize at = start; at < text->length; at++)
    {
      gunichar character = text->characters[at];
      guint diagonal = column[0]++;

      if (character == '\n' || character == '\r')
        break;
      for (gsize row = 1; row <= pattern->length; row++)
        {
          guint substituted = diagonal + (pattern->characters[row - 1] != character);

          diagonal = column[row];
          column[row] = MIN (substituted, MIN (column[row], column[row - 1]) + 1);
        }
      if (column[pattern->length] <= input->max_edits &&
          (!(input->flags & SEARCH_PLUGIN_WHOLE_WORD) ||
           (search_rules_oracle_is_word_edge (input, text->offsets[start], FALSE) &&
            search_rules_oracle_is_word_edge (input, text->offsets[at + 1], TRUE))))
        edits[at + 1] = column[pattern->length];
    }
}

/* A stretch is left out if it does as well without a space or punctuation at one end. */
static void
add_stretches (GArray *stretches, const SearchCase *input, const Decoded *text, guint32 index)
{
  SearchPluginPattern source = search_case_get_pattern (input, index);
  g_autofree Decoded *pattern = decode (source.bytes, source.length, ignores_case (input, FALSE));
  guint edits[MAX_TEXT + 1];
  guint next_edits[MAX_TEXT + 1];

  for (gsize start = 0; start < text->length; start++)
    {
      measure_from (input, text, pattern, start, edits);
      measure_from (input, text, pattern, start + 1, next_edits);
      for (gsize end = start + 1; end <= text->length; end++)
        if (edits[end] != TOO_FAR &&
            (g_unichar_isalnum (text->characters[start]) || edits[end] < next_edits[end]) &&
            (g_unichar_isalnum (text->characters[end - 1]) || edits[end] < edits[end - 1]))
          {
            SearchRuleMatch stretch = search_rule_match_make (
                text->offsets[start], text->offsets[end], index, edits[end]);

            g_array_append_val (stretches, stretch);
          }
    }
}

static int
compare_starts (gconstpointer a, gconstpointer b)
{
  return (int) (((const SearchRuleMatch *) a)->start - ((const SearchRuleMatch *) b)->start);
}

static int
compare_merit (gconstpointer a, gconstpointer b)
{
  const SearchRuleMatch *first = a;
  const SearchRuleMatch *second = b;

  return ((int) (first->edits - second->edits)
              ?: compare_starts (a, b)
              ?: (int) (second->end - first->end)
              ?: (int) (first->pattern - second->pattern));
}

GArray *
search_rules_oracle_find_approximate (const SearchCase *input)
{
  g_autoptr (GArray) stretches = g_array_new (FALSE, FALSE, sizeof (SearchRuleMatch));
  g_autofree Decoded *text = NULL;
  guint8 is_taken[MAX_TEXT] = { 0 };
  GArray *matches;

  if (input->text_length > MAX_TEXT || input->offsets[input->n_patterns] > MAX_TEXT)
    return NULL;
  text = decode (input->text, input->text_length, ignores_case (input, FALSE));
  for (guint32 i = 0; i < input->n_patterns; i++)
    add_stretches (stretches, input, text, i);
  g_array_sort (stretches, compare_merit);

  matches = g_array_new (FALSE, FALSE, sizeof (SearchRuleMatch));
  for (guint i = 0; i < stretches->len; i++)
    {
      const SearchRuleMatch *stretch = &g_array_index (stretches, SearchRuleMatch, i);

      if (memchr (is_taken + stretch->start, 1, stretch->end - stretch->start) != NULL)
        continue;
      memset (is_taken + stretch->start, 1, stretch->end - stretch->start);
      g_array_append_vals (matches, stretch, 1);
    }
  g_array_sort (matches, compare_starts);
  return matches;
}
