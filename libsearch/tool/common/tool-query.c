#include "config.h"

#include "tool-output.h"
#include "tool-query.h"
#include "tool-source.h"

#include <glib/gi18n.h>
#include <stdio.h>

enum
{
  KEY_FULL_CASE = TOOL_LONG_ONLY,
  KEY_IGNORE_ACCENTS,
  KEY_LOOSE,
  KEY_EXACT,
  KEY_OVERLAP,
  KEY_MAX_EDITS,
  KEY_CIRCULAR,
  KEY_BOTH_DIRECTIONS,
  KEY_STRATEGY,
  KEY_SET,
  KEY_EXPLAIN,
};

const ToolOption tool_pattern_options[] = {
  { "regexp", 'e', "PATTERN", N_ ("search for PATTERN; may be repeated") },
  { "file", 'f', "FILE", N_ ("take one pattern from each line of FILE") },
  { NULL },
};

const ToolOption tool_matching_options[] = {
  { "fixed-strings", 'F', NULL, N_ ("patterns are plain text (the default)") },
  { "extended-regexp", 'E', NULL, N_ ("patterns are PCRE2 regular expressions") },
  { "perl-regexp", 'P', NULL, N_ ("the same as -E"), TOOL_NEWER },
  { "ignore-case", 'i', NULL, N_ ("ignore case") },
  { "smart-case", 'S', NULL, N_ ("ignore case unless a pattern has a capital") },
  { "full-case", KEY_FULL_CASE, NULL, N_ ("ignore case, and let ß match ss") },
  { "ignore-accents", KEY_IGNORE_ACCENTS, NULL, N_ ("ignore accents") },
  { "loose", KEY_LOOSE, NULL, N_ ("ignore spacing, line wraps and typography"), TOOL_NEWER },
  { "exact", KEY_EXACT, NULL, N_ ("keep forms of accents, and line ends, apart") },
  { "word-regexp", 'w', NULL, N_ ("match whole words only") },
  { "line-regexp", 'x', NULL, N_ ("match whole lines only"), TOOL_NEWER },
  { "overlap", KEY_OVERLAP, NULL, N_ ("find overlapping matches too") },
  { "max-edits", KEY_MAX_EDITS, "N", N_ ("allow N wrong, missing or extra characters") },
  { "circular", KEY_CIRCULAR, NULL, N_ ("join the text’s end to its start") },
  { "both-directions", KEY_BOTH_DIRECTIONS, NULL, N_ ("also match patterns read backwards") },
  { NULL },
};

const ToolOption tool_strategy_options[] = {
  { "strategy", KEY_STRATEGY, "ID", N_ ("search with this strategy (default: auto)") },
  { "set", KEY_SET, "KEY=VALUE", N_ ("change one of the strategy’s settings") },
  { "explain", KEY_EXPLAIN, NULL, N_ ("say which strategy runs, and why") },
  { NULL },
};

static const struct
{
  int key;
  SearchOptions on;
  SearchOptions off;
} switches[] = {
  { 'F', SEARCH_OPTION_NONE, SEARCH_OPTION_REGEX },
  { 'E', SEARCH_OPTION_REGEX },
  { 'P', SEARCH_OPTION_REGEX },
  { 'x', SEARCH_OPTION_WHOLE_LINE },
  { 'i', SEARCH_OPTION_IGNORE_CASE, SEARCH_OPTION_SMART_CASE },
  { 'S', SEARCH_OPTION_SMART_CASE, SEARCH_OPTION_IGNORE_CASE },
  { 'w', SEARCH_OPTION_WHOLE_WORD },
  { KEY_FULL_CASE, SEARCH_OPTION_FULL_CASE },
  { KEY_IGNORE_ACCENTS, SEARCH_OPTION_IGNORE_ACCENTS },
  { KEY_LOOSE, SEARCH_OPTION_LOOSE },
  { KEY_EXACT, SEARCH_OPTION_NONE, TOOL_DEFAULT_OPTIONS },
  { KEY_OVERLAP, SEARCH_OPTION_OVERLAP },
  { KEY_MAX_EDITS, SEARCH_OPTION_APPROXIMATE },
  { KEY_CIRCULAR, SEARCH_OPTION_CIRCULAR },
  { KEY_BOTH_DIRECTIONS, SEARCH_OPTION_BOTH_DIRECTIONS },
};

/* Room for the most patterns that a query takes, each with a CRLF. */
#define MAX_PATTERN_FILE_LENGTH (SEARCH_MAX_PATTERNS_LENGTH + 2 * (gsize) SEARCH_MAX_PATTERNS)

/* Blank lines are passed over: lists of words often end in one, and no pattern may be empty. */
static gboolean
add_pattern_file (ToolQuery *self, const char *path, GError **error)
{
  const char *encoding = self->files != NULL && tool_files_are_raw (self->files) ? "none" : NULL;
  g_autoptr (GBytes) bytes = tool_read_start (path, encoding, MAX_PATTERN_FILE_LENGTH + 1, error);
  const guint8 *data;
  gsize length;
  gsize start = 0;

  if (bytes == NULL)
    return FALSE;
  data = g_bytes_get_data (bytes, &length);
  if (length > MAX_PATTERN_FILE_LENGTH)
    {
      g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT,
                   _ ("%s: The patterns are longer than the limit of 64 MiB in all"), path);
      return FALSE;
    }

  /* One pattern too many is enough for the query to be refused. */
  for (gsize i = 0; i <= length && search_query_get_n_patterns (self->query) <= SEARCH_MAX_PATTERNS;
       i++)
    if (i == length || data[i] == '\n' || data[i] == '\r')
      {
        if (i > start)
          search_query_add_bytes (self->query, data + start, i - start);
        start = i + 1;
      }
  return TRUE;
}

gboolean
tool_query_take_option (int key, const char *value, gpointer data, GError **error)
{
  ToolQuery *self = data;
  SearchOptions options = search_query_get_options (self->query);
  guint64 number;

  for (gsize i = 0; i < G_N_ELEMENTS (switches); i++)
    if (switches[i].key == key)
      search_query_set_options (self->query, (options | switches[i].on) & ~switches[i].off);

  switch (key)
    {
    case 'e':
      self->patterns_given = TRUE;
      search_query_add_pattern (self->query, value);
      break;
    case 'f':
      self->patterns_given = TRUE;
      return add_pattern_file (self, value, error);
    case KEY_MAX_EDITS:
      if (!tool_parse_number ("--max-edits", value, 0, SEARCH_MAX_PATTERN_LENGTH, &number, error))
        return FALSE;
      search_query_set_max_edits (self->query, (guint) number);
      break;
    case KEY_STRATEGY:
      search_query_set_strategy (self->query, value);
      break;
    case KEY_SET:
      search_query_add_setting (self->query, value);
      break;
    case KEY_EXPLAIN:
      self->explain = TRUE;
      break;
    default:
      break;
    }
  return TRUE;
}

void
tool_query_init (ToolQuery *self, SearchOptions options)
{
  *self = (ToolQuery){ .query = search_query_new (NULL, options) };
}

void
tool_query_clear (ToolQuery *self)
{
  g_clear_pointer (&self->query, search_query_free);
}

char **
tool_query_take_pattern (ToolQuery *self, char **operands)
{
  if (self->patterns_given)
    return operands;
  if (operands[0] == NULL)
    return NULL;
  search_query_add_pattern (self->query, operands[0]);
  return operands + 1;
}

void
tool_query_explain (ToolQuery *self, SearchMatcher *matcher)
{
  if (g_atomic_int_get (&self->explain) &&
      g_atomic_int_compare_and_exchange (&self->explain, TRUE, FALSE))
    {
      g_autofree char *explanation = search_matcher_explain (matcher);
      g_autoptr (GString) safe = g_string_new (NULL);

      tool_append_safe (safe, explanation, strlen (g_strchomp (explanation)));
      fprintf (stderr, "%s\n", safe->str);
    }
}

SearchMatcher *
tool_query_prepare (ToolQuery *self, SearchText *sample, GError **error)
{
  SearchMatcher *matcher = search_matcher_new (self->query, sample, NULL, error);

  if (matcher != NULL)
    tool_query_explain (self, matcher);
  return matcher;
}
