/* search-tool find: its command line. */
#include "config.h"

#include "libsearch/tool/common/tool-output.h"
#include "libsearch/tool/tool-commands.h"
#include "tool-find-files.h"

#include <glib/gi18n.h>

enum
{
  KEY_COUNT_MATCHES = TOOL_LONG_ONLY,
  KEY_JSON,
  KEY_VIMGREP,
  KEY_MAX_COLUMNS,
  KEY_BINARY_FILES,
  KEY_COLOR,
};

static const ToolHelp help = {
  N_ ("find [OPTION…] PATTERN [FILE…]"),
  N_ ("Prints the lines that match PATTERN. With no FILE, or with -, reads standard input.\n"
      "The exit status is 0 if something was found, 1 if not, and 2 after an error."),
  N_ ("  search-tool find -n 'Sherlock Holmes' story.txt\n"
      "  search-tool find -r -i --ignore-accents coracao letters/\n"
      "  search-tool find -rn --ignore-files --include '*.c' -w main\n"
      "  search-tool find -w -e cat -e dog --count-matches pets.txt\n"
      "  search-tool find -o -E '\\d{4}-\\d\\d-\\d\\d' diary.txt\n"
      "  search-tool find --max-edits 1 --json necessary essay.txt\n"),
};

static const ToolOption output_options[] = {
  { "invert-match", 'v', NULL, N_ ("select the lines that do not match") },
  { "max-count", 'm', "N", N_ ("stop after N selected lines of each file") },
  { "only-matching", 'o', NULL, N_ ("print each match instead of its line") },
  { "json", KEY_JSON, NULL, N_ ("print each match as a JSON object") },
  { "vimgrep", KEY_VIMGREP, NULL, N_ ("print FILE:LINE:COLUMN:TEXT for each match"), TOOL_NEWER },
  { "count", 'c', NULL, N_ ("print the number of selected lines") },
  { "count-matches", KEY_COUNT_MATCHES, NULL, N_ ("print the number of matches") },
  { "files-with-matches", 'l', NULL, N_ ("print the names of the files that match") },
  { "files-without-match", 'L', NULL, N_ ("print the names of the files that do not"), TOOL_NEWER },
  { "quiet", 'q', NULL, N_ ("print nothing, and stop at the first match") },
  { "line-number", 'n', NULL, N_ ("print line numbers") },
  { "byte-offset", 'b', NULL, N_ ("print byte offsets") },
  { "with-filename", 'H', NULL, N_ ("print file names, even for one file") },
  { "no-filename", 'h', NULL, N_ ("print no file names") },
  { "after-context", 'A', "N", N_ ("also print N lines after each") },
  { "before-context", 'B', "N", N_ ("also print N lines before each") },
  { "context", 'C', "N", N_ ("also print N lines on either side; -N says the same") },
  { "max-columns", KEY_MAX_COLUMNS, "N",
    N_ ("of a longer line, print N characters round the match"), TOOL_NEWER },
  { "text", 'a', NULL, N_ ("print lines of binary files too") },
  { "binary-files", KEY_BINARY_FILES, "TYPE", N_ ("binary, text (as -a) or without-match (as -I)"),
    TOOL_NEWER },
  { "color", KEY_COLOR, "[=WHEN]", N_ ("colour the output: auto, always or never") },
  { NULL },
};

typedef struct
{
  gboolean given[KEY_COLOR + 1];
  guint64 numbers[KEY_COLOR + 1];
  ToolNames names;
  gboolean color;
} Choices;

static gboolean
parse_color (const char *when, gboolean *color, GError **error)
{
  if (when == NULL || g_str_equal (when, "auto"))
    *color = tool_output_wants_color ();
  else if (g_str_equal (when, "always") || g_str_equal (when, "never"))
    *color = g_str_equal (when, "always");
  else
    {
      g_set_error (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                   _ ("--color takes auto, always or never, not “%s”"), when);
      return FALSE;
    }
  return TRUE;
}

static gboolean
parse_binary_files (const char *type, Choices *choices, GError **error)
{
  choices->given['a'] = g_str_equal (type, "text");
  choices->given['I'] = g_str_equal (type, "without-match");
  if (choices->given['a'] || choices->given['I'] || g_str_equal (type, "binary"))
    return TRUE;
  g_set_error (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
               _ ("--binary-files takes binary, text or without-match, not “%s”"), type);
  return FALSE;
}

static gboolean
take_option (int key, const char *value, gpointer data, GError **error)
{
  Choices *choices = data;
  char letter[] = { '-', (char) key, '\0' };

  if (key == 'l' || key == 'L')
    choices->given['l'] = choices->given['L'] = FALSE;
  choices->given[key] = TRUE;
  if (key == KEY_COLOR)
    return parse_color (value, &choices->color, error);
  if (key == KEY_BINARY_FILES)
    return parse_binary_files (value, choices, error);
  if (key == 'H' || key == 'h')
    choices->names = key == 'H' ? TOOL_NAMES_ALWAYS : TOOL_NAMES_NEVER;
  return value == NULL || tool_parse_number (key == KEY_MAX_COLUMNS ? "--max-columns" : letter,
                                             value, 0, G_MAXUINT64, &choices->numbers[key], error);
}

/* Returns what is wrong, if anything. Among grep's own flags one simply wins, as in grep. */
static char *
find_conflict (const Choices *choices)
{
  static const struct
  {
    int keys[2];
    const char *names[2];
  } conflicts[] = {
    { { KEY_JSON, 'v' }, { "--json", "-v" } },
    { { KEY_JSON, 'c' }, { "--json", "-c" } },
    { { KEY_JSON, 'l' }, { "--json", "-l" } },
    { { KEY_JSON, 'L' }, { "--json", "-L" } },
    { { KEY_JSON, KEY_VIMGREP }, { "--json", "--vimgrep" } },
    { { KEY_VIMGREP, 'v' }, { "--vimgrep", "-v" } },
    { { KEY_JSON, KEY_COUNT_MATCHES }, { "--json", "--count-matches" } },
    { { KEY_COUNT_MATCHES, 'v' }, { "--count-matches", "-v" } },
    { { KEY_COUNT_MATCHES, 'c' }, { "--count-matches", "-c" } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (conflicts); i++)
    if (choices->given[conflicts[i].keys[0]] && choices->given[conflicts[i].keys[1]])
      return g_strdup_printf (_ ("%s cannot be combined with %s"), conflicts[i].names[0],
                              conflicts[i].names[1]);
  return NULL;
}

static ToolShow
choose_show (const Choices *choices)
{
  static const struct
  {
    int key;
    ToolShow show;
  } by_precedence[] = {
    { 'q', TOOL_SHOW_NOTHING },
    { 'l', TOOL_SHOW_NAME },
    { 'L', TOOL_SHOW_NAME_IF_NONE },
    { 'c', TOOL_SHOW_LINE_COUNT },
    { KEY_COUNT_MATCHES, TOOL_SHOW_MATCH_COUNT },
    { KEY_JSON, TOOL_SHOW_JSON },
    { 'o', TOOL_SHOW_MATCHES },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (by_precedence); i++)
    if (choices->given[by_precedence[i].key])
      return by_precedence[i].show;
  return TOOL_SHOW_LINES;
}

static ToolFormat
choose_format (const Choices *choices, const SearchQuery *query, const ToolFiles *files)
{
  const gboolean *given = choices->given;
  ToolFormat format = {
    .show = choose_show (choices),
    .invert = given['v'],
    .max_lines = given['m'] ? choices->numbers['m'] : G_MAXUINT64,
    .max_columns = choices->numbers[KEY_MAX_COLUMNS],
    .names = choices->names,
    .ends_names_with_nul = files->ends_names_with_nul,
    .offsets = given['b'],
    .edits = (search_query_get_options (query) & SEARCH_OPTION_APPROXIMATE) != 0,
    .color = choices->color,
    .binary_as_text = given['a'],
  };

  format.numbers = format.show == TOOL_SHOW_JSON;
  if (tool_format_shows_text (&format) && given[KEY_VIMGREP])
    {
      format.line_per_match = format.numbers = TRUE;
      format.names = choices->names == TOOL_NAMES_NEVER ? TOOL_NAMES_NEVER : TOOL_NAMES_ALWAYS;
    }
  else if (tool_format_shows_text (&format))
    {
      format.numbers = given['n'];
      format.context = given['A'] || given['B'] || given['C'];
      format.after = choices->numbers[given['A'] ? 'A' : 'C'];
      format.before = choices->numbers[given['B'] ? 'B' : 'C'];
    }
  format.only_highlights = format.show == TOOL_SHOW_MATCHES && format.invert && format.context;
  if (format.only_highlights)
    format.show = TOOL_SHOW_LINES;
  return format;
}

int
tool_find (int argc, char **argv)
{
  Choices choices = { .color = tool_output_wants_color () };
  g_auto (ToolFiles) files = { 0 };
  g_auto (ToolQuery) query = { 0 };
  const ToolOptionGroup groups[] = {
    { tool_pattern_options, tool_query_take_option, &query },
    { tool_matching_options, tool_query_take_option, &query },
    { output_options, take_option, &choices, .number_key = 'C' },
    { tool_files_options, tool_files_take_option, &files, .comes_first = TRUE },
    { tool_strategy_options, tool_query_take_option, &query },
    { NULL },
  };
  g_autofree char *conflict = NULL;
  g_autoptr (GError) error = NULL;
  ToolFormat format;
  char **operands;
  int status;

  tool_query_init (&query, TOOL_DEFAULT_OPTIONS);
  query.files = &files;
  operands = tool_options_parse (argc, argv, &help, groups, &status);
  if (operands == NULL)
    return status;
  if (files.only_lists)
    return tool_files_list (&files, operands);
  operands = tool_query_take_pattern (&query, operands);
  if (operands == NULL)
    return tool_usage_error (argv[0], _ ("No pattern was given"));
  conflict = find_conflict (&choices);
  if (conflict != NULL)
    return tool_usage_error (argv[0], conflict);
  if (!search_query_check (query.query, &error))
    return tool_fail (error);

  if (choices.given['I'])
    files.flags |= SEARCH_FOLDER_SKIP_BINARY;
  else if (choices.given['a'] || choices.given[KEY_BINARY_FILES])
    files.flags &= ~SEARCH_FOLDER_SKIP_BINARY;
  format = choose_format (&choices, query.query, &files);
  if (format.max_lines == 0 && format.show != TOOL_SHOW_NAME_IF_NONE)
    return TOOL_EXIT_NOT_FOUND;
  return tool_find_files (&query, &files, &format, operands);
}
