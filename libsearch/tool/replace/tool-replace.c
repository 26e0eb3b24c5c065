/* search-tool replace: its command line. */
#include "config.h"

#include "libsearch/tool/common/tool-output.h"
#include "libsearch/tool/tool-commands.h"
#include "tool-replace-file.h"

#include <glib/gi18n.h>

enum
{
  KEY_IN_PLACE = TOOL_LONG_ONLY,
  KEY_DRY_RUN,
  KEY_DIFF,
  KEY_PRESERVE_CASE,
};

static const ToolHelp help = {
  N_ ("replace [OPTION…] PATTERN REPLACEMENT [FILE…]"),
  N_ ("Prints the text with every match replaced. With no FILE, or with -, reads standard input.\n"
      "With -E, REPLACEMENT knows $1, \\1, ${name}, $&, $$, \\$, \\\\, \\n, \\r, \\t,\n"
      "\\U, \\L, \\E, \\u and \\l.\n"
      "The exit status is 0 if something was replaced, 1 if not, and 2 after an error."),
  N_ ("  search-tool replace colour color essay.txt\n"
      "  search-tool replace -i -w --preserve-case cat dog --in-place pets.txt\n"
      "  search-tool replace -E '_(\\w)' '\\U$1' -r --dry-run src/\n"),
};

static const ToolOption replace_options[] = {
  { "in-place", KEY_IN_PLACE, NULL, N_ ("save each file that matches; -r skips binary files") },
  { "dry-run", KEY_DRY_RUN, NULL, N_ ("only show the lines that would change") },
  { "diff", KEY_DIFF, NULL, N_ ("only print a diff, for “git apply” or “patch -p1”"), TOOL_NEWER },
  { "preserve-case", KEY_PRESERVE_CASE, NULL,
    N_ ("follow each match: lower, Capitalised or UPPER") },
  { NULL },
};

static gboolean
take_option (int key, const char *value, gpointer data, GError **error)
{
  ToolReplace *self = data;

  self->in_place |= key == KEY_IN_PLACE;
  self->dry_run |= key == KEY_DRY_RUN || key == KEY_DIFF;
  self->as_diff |= key == KEY_DIFF;
  if (key == KEY_PRESERVE_CASE)
    self->flags |= SEARCH_REPLACE_PRESERVE_CASE;
  return TRUE;
}

typedef struct
{
  ToolReplace *replace;
  GPtrArray *paths; /* Of the files that may have something to replace. */
  gboolean matches;
  GError *error; /* The query's own. */
} Round;

static gboolean
replace_in_file (const char *path, const GError *unlisted, gpointer user_data)
{
  Round *round = user_data;
  ToolReplace *self = round->replace;
  const char *name = tool_files_get_name (&self->files, path);
  g_autoptr (GError) error = NULL;

  if (unlisted != NULL)
    tool_files_complain (&self->files, path, unlisted);
  if (unlisted != NULL || tool_replace_file (self, path, &error))
    return TRUE;

  self->files.failed = TRUE;
  if (self->bad_query)
    round->error = g_steal_pointer (&error);
  else if (self->files.encoding == NULL &&
           g_error_matches (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING))
    tool_complain (_ ("%s: %s; --encoding says which encoding the file is in"), name,
                   error->message);
  /* Not even -s hides a file that is there and was left unchanged. */
  else if (!self->files.is_silent || !g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
    tool_complain ("%s: %s", name, error->message);
  return !self->bad_query;
}

static gboolean
count_part (SearchPart *part, gpointer user_data, GError **error)
{
  return search_part_count_matches (part, error);
}

static gboolean
keep_if_matching (const SearchOutcome *outcome, gpointer user_data)
{
  Round *round = user_data;
  ToolFiles *files = &round->replace->files;

  round->matches |= outcome->count > 0;
  if (!outcome->is_last)
    return TRUE;
  if (outcome->error != NULL)
    tool_files_complain (files, outcome->path, outcome->error);
  else if (round->matches)
    g_ptr_array_add (round->paths, g_strdup (outcome->path));
  else if (outcome->guess != NULL && !outcome->is_binary)
    tool_files_note_guess (files, outcome->path, outcome->guess, FALSE);
  round->matches = FALSE;
  return TRUE;
}

/* Few files of a tree have a match, so all cores look for those before any is changed. */
static void
replace_in_tree (Round *round, SearchFolder *folder)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  round->paths = paths;
  if (search_folder_scan (folder, round->replace->query.query,
                          SEARCH_SCAN_PIECES | SEARCH_SCAN_NO_LINES, 0, count_part, NULL,
                          keep_if_matching, round, NULL, &round->error))
    for (guint i = 0; i < paths->len && replace_in_file (paths->pdata[i], NULL, round);)
      i++;
}

static gboolean
can_be_read_twice (ToolReplace *self, char **operands)
{
  for (char **path = operands; *path != NULL; path++)
    if (g_file_test (*path, G_FILE_TEST_EXISTS) &&
        !g_file_test (*path, G_FILE_TEST_IS_REGULAR | G_FILE_TEST_IS_DIR))
      return FALSE;
  return !tool_files_include_stdin (&self->files, operands);
}

static int
replace_in_files (ToolReplace *self, char **operands)
{
  g_autoptr (SearchFolder) folder = tool_files_choose (&self->files, operands);
  Round round = { self };
  int status;

  if (self->files.recursive && (self->in_place || self->dry_run) &&
      can_be_read_twice (self, operands))
    replace_in_tree (&round, folder);
  else
    search_folder_list (folder, replace_in_file, &round, NULL, NULL);
  tool_files_finish (&self->files);

  if (round.error != NULL || !tool_replace_check (self, &round.error))
    status = tool_fail (round.error);
  else if (self->files.failed)
    status = TOOL_EXIT_ERROR;
  else
    status = self->found ? TOOL_EXIT_OK : TOOL_EXIT_NOT_FOUND;
  g_clear_error (&round.error);
  return status;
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
    { tool_files_options, tool_files_take_option, &self.files, .comes_first = TRUE },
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
  /* A replacement in a repository's own records would corrupt it, and the way back with it. */
  if (self.files.recursive)
    self.files.flags |= SEARCH_FOLDER_SKIP_VERSION_CONTROL | SEARCH_FOLDER_SKIP_BINARY;
  if (self.files.only_lists)
    return tool_files_list (&self.files, operands);
  operands = tool_query_take_pattern (&self.query, operands);
  if (operands == NULL)
    return tool_usage_error (argv[0], _ ("No pattern was given"));
  if (operands[0] == NULL)
    return tool_usage_error (argv[0], _ ("No replacement was given"));
  self.replacement = *operands++;

  /* Even with -r, a whole tree is rewritten only if it is named. */
  if (self.in_place &&
      (operands[0] == NULL || g_strv_contains ((const char *const *) operands, "-")))
    return tool_usage_error (argv[0],
                             _ ("--in-place needs files, or with -r a folder such as “.”"));
  if (has_lone_cr (self.query.query))
    return tool_usage_error (argv[0],
                             _ ("A CR matches every line end; add --exact to replace only CRs"));
  if (!search_query_check (self.query.query, &error))
    return tool_fail (error);
  return replace_in_files (&self, operands);
}
