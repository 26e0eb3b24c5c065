/* search-tool replace: its command line. */
#include "config.h"

#include "tool-commands.h"
#include "tool-output.h"
#include "tool-replace-file.h"
#include "tool-walk.h"

#include <glib/gi18n.h>

enum
{
  KEY_IN_PLACE = TOOL_LONG_ONLY,
  KEY_DRY_RUN,
  KEY_PRESERVE_CASE,
};

static const ToolHelp help = {
  N_ ("replace [OPTION…] PATTERN REPLACEMENT [FILE…]"),
  N_ ("Prints the text with every match replaced. With no FILE, or with -, reads standard input.\n"
      "With -E, REPLACEMENT knows $1, \\1, ${name}, $$, \\\\, \\n, \\t, \\U, \\L and \\E.\n"
      "The exit status is 0 if something was replaced, 1 if not, and 2 after an error."),
  N_ ("  search-tool replace colour color essay.txt\n"
      "  search-tool replace -i -w --preserve-case cat dog --in-place pets.txt\n"
      "  search-tool replace -E '_(\\w)' '\\U$1' -r --dry-run src/\n"),
};

static const ToolOption replace_options[] = {
  { "in-place", KEY_IN_PLACE, NULL, N_ ("save each file that matches; -r skips binary files") },
  { "dry-run", KEY_DRY_RUN, NULL, N_ ("only show the lines that would change") },
  { "preserve-case", KEY_PRESERVE_CASE, NULL,
    N_ ("follow each match: lower, Capitalised or UPPER") },
  { NULL },
};

static gboolean
take_option (int key, const char *value, gpointer data, GError **error)
{
  ToolReplace *self = data;

  self->in_place |= key == KEY_IN_PLACE;
  self->dry_run |= key == KEY_DRY_RUN;
  if (key == KEY_PRESERVE_CASE)
    self->flags |= SEARCH_REPLACE_PRESERVE_CASE;
  return TRUE;
}

static int
replace_in_files (ToolReplace *self, char **operands)
{
  /* A replacement in a repository's own records would corrupt it, and the way back with it. */
  static const char *const repositories[] = { ".bzr", ".git", ".hg", ".jj", ".svn", NULL };
  g_autoptr (ToolWalk) walk = tool_walk_new (operands, self->reading.recursive, repositories);
  g_auto (ToolEntry) entry = { 0 };
  g_autoptr (GError) error = NULL;
  gboolean failed = FALSE;

  while (tool_walk_next (walk, &entry))
    {
      if (entry.error == NULL && tool_replace_file (self, entry.path, &entry.error))
        continue;
      if (self->bad_query)
        return tool_fail (entry.error);
      if (self->reading.encoding == NULL &&
          g_error_matches (entry.error, SEARCH_ERROR, SEARCH_ERROR_ENCODING))
        tool_complain (_ ("%s: %s; --encoding says which encoding the file is in"),
                       tool_source_get_name (entry.path), entry.error->message);
      else
        tool_complain ("%s: %s", tool_source_get_name (entry.path), entry.error->message);
      failed = TRUE;
    }

  if (!tool_replace_check (self, &error))
    return tool_fail (error);
  if (failed)
    return TOOL_EXIT_ERROR;
  return self->found ? TOOL_EXIT_OK : TOOL_EXIT_NOT_FOUND;
}

/* The usual way to strip CRs would here join every line. */
static gboolean
has_lone_cr (const SearchQuery *query)
{
  SearchOptions options = search_query_get_options (query);

  for (guint i = 0; i < search_query_get_n_patterns (query); i++)
    {
      gsize length;
      const guint8 *pattern = search_query_get_pattern (query, i, &length);

      if (length == 1 && pattern[0] == '\r')
        return (options & SEARCH_OPTION_ANY_LINE_END) != 0;
    }
  return FALSE;
}

int
tool_replace (int argc, char **argv)
{
  g_auto (ToolReplace) self = { 0 };
  const ToolOptionGroup groups[] = {
    { replace_options, take_option, &self },
    { tool_pattern_options, tool_query_take_option, &self.query },
    { tool_matching_options, tool_query_take_option, &self.query },
    { tool_reading_options, tool_reading_take_option, &self.reading, .comes_first = TRUE },
    { tool_strategy_options, tool_query_take_option, &self.query },
    { NULL },
  };
  g_autoptr (GError) error = NULL;
  char **operands;
  int status;

  tool_replace_init (&self);
  operands = tool_options_parse (argc, argv, &help, groups, &status);
  if (operands == NULL)
    return status;
  operands = tool_query_take_pattern (&self.query, operands);
  if (operands == NULL)
    return tool_usage_error (argv[0], _ ("No pattern was given"));
  if (operands[0] == NULL)
    return tool_usage_error (argv[0], _ ("No replacement was given"));
  self.replacement = *operands++;

  /* Even with -r, a whole tree is rewritten only if it is named. */
  if (self.in_place &&
      (operands[0] == NULL || g_strv_contains ((const char *const *) operands, "-")))
    return tool_usage_error (argv[0], _ ("--in-place needs files, not standard input"));
  if (has_lone_cr (self.query.query))
    return tool_usage_error (argv[0],
                             _ ("A CR matches every line end; add --exact to replace only CRs"));
  if (!search_query_check (self.query.query, &error))
    return tool_fail (error);
  return replace_in_files (&self, operands);
}
