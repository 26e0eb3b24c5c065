/* search-tool find: its command line. */
#include "config.h"

#include "tool-commands.h"
#include "tool-find-files.h"
#include "tool-output.h"

#include <glib/gi18n.h>

enum
{
  KEY_COUNT_MATCHES = TOOL_LONG_ONLY,
  KEY_JSON,
  KEY_COLOR,
};

static const ToolHelp help = {
  N_ ("find [OPTION…] PATTERN [FILE…]"),
  N_ ("Prints the lines that match PATTERN. With no FILE, or with -, reads standard input.\n"
      "The exit status is 0 if something was found, 1 if not, and 2 after an error."),
  N_ ("  search-tool find -n 'Sherlock Holmes' story.txt\n"
      "  search-tool find -r -i --ignore-accents coracao letters/\n"
      "  search-tool find -w -e cat -e dog --count-matches pets.txt\n"
      "  search-tool find -o -E '\\d{4}-\\d\\d-\\d\\d' diary.txt\n"
      "  search-tool find --max-edits 1 --json necessary essay.txt\n"),
};

static const ToolOption output_options[] = {
  { "invert-match", 'v', NULL, N_ ("select the lines that do not match") },
  { "max-count", 'm', "N", N_ ("stop after N selected lines of each file") },
  { "only-matching", 'o', NULL, N_ ("print each match instead of its line") },
  { "json", KEY_JSON, NULL, N_ ("print each match as a JSON object") },
  { "count", 'c', NULL, N_ ("print the number of selected lines") },
  { "count-matches", KEY_COUNT_MATCHES, NULL, N_ ("print the number of matches") },
  { "files-with-matches", 'l', NULL, N_ ("print the names of the files that match") },
  { "quiet", 'q', NULL, N_ ("print nothing, and stop at the first match") },
  { "line-number", 'n', NULL, N_ ("print line numbers") },
  { "byte-offset", 'b', NULL, N_ ("print byte offsets") },
  { "with-filename", 'H', NULL, N_ ("print file names, even for one file") },
  { "no-filename", 'h', NULL, N_ ("print no file names") },
  { "after-context", 'A', "N", N_ ("also print N lines after each") },
  { "before-context", 'B', "N", N_ ("also print N lines before each") },
  { "context", 'C', "N", N_ ("also print N lines on either side") },
  { "text", 'a', NULL, N_ ("print lines of binary files too") },
  { "color", KEY_COLOR, "[=WHEN]", N_ ("colour the output: auto, always or never") },
  { NULL },
};

typedef struct
{
  gboolean given[KEY_COLOR + 1];
  guint64 numbers[TOOL_LONG_ONLY]; /* By the option's letter. */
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
take_option (int key, const char *value, gpointer data, GError **error)
{
  Choices *choices = data;

  choices->given[key] = TRUE;
  if (key == KEY_COLOR)
    return parse_color (value, &choices->color, error);
  if (key == 'H' || key == 'h')
    choices->names = key == 'H' ? TOOL_NAMES_ALWAYS : TOOL_NAMES_NEVER;
  return value == NULL || tool_parse_number ((char[]){ '-', (char) key, '\0' }, value, 0,
                                             G_MAXUINT64, &choices->numbers[key], error);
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
    { 'q', TOOL_SHOW_NOTHING },    { 'l', TOOL_SHOW_NAME },
    { 'c', TOOL_SHOW_LINE_COUNT }, { KEY_COUNT_MATCHES, TOOL_SHOW_MATCH_COUNT },
    { KEY_JSON, TOOL_SHOW_JSON },  { 'o', TOOL_SHOW_MATCHES },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (by_precedence); i++)
    if (choices->given[by_precedence[i].key])
      return by_precedence[i].show;
  return TOOL_SHOW_LINES;
}

static ToolFormat
choose_format (const Choices *choices, const SearchQuery *query)
{
  const gboolean *given = choices->given;
  ToolFormat format = {
    .show = choose_show (choices),
    .invert = given['v'],
    .max_lines = given['m'] ? choices->numbers['m'] : G_MAXUINT64,
    .offsets = given['b'],
    .edits = (search_query_get_options (query) & SEARCH_OPTION_APPROXIMATE) != 0,
    .color = choices->color,
    .binary_as_text = given['a'],
  };

  format.numbers = format.show == TOOL_SHOW_JSON;
  if (tool_format_shows_text (&format))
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

static int
run (ToolSearch *search, int argc, char **argv)
{
  Choices choices = { .color = tool_output_wants_color () };
  const ToolOptionGroup groups[] = {
    { tool_pattern_options, tool_query_take_option, &search->query },
    { tool_matching_options, tool_query_take_option, &search->query },
    { output_options, take_option, &choices },
    { tool_reading_options, tool_reading_take_option, &search->reading, .comes_first = TRUE },
    { tool_strategy_options, tool_query_take_option, &search->query },
    { NULL },
  };
  g_autofree char *conflict = NULL;
  g_autoptr (GError) error = NULL;
  int status;
  char **operands = tool_options_parse (argc, argv, &help, groups, &status);

  if (operands == NULL)
    return status;
  operands = tool_query_take_pattern (&search->query, operands);
  if (operands == NULL)
    return tool_usage_error (argv[0], _ ("No pattern was given"));
  conflict = find_conflict (&choices);
  if (conflict != NULL)
    return tool_usage_error (argv[0], conflict);
  if (!search_query_check (search->query.query, &error))
    return tool_fail (error);

  search->format = choose_format (&choices, search->query.query);
  if (search->format.max_lines == 0)
    return TOOL_EXIT_NOT_FOUND;
  return tool_find_files (search, operands, choices.names);
}

int
tool_find (int argc, char **argv)
{
  g_autoptr (GString) unwritten = g_string_new (NULL);
  ToolSearch search = { .unwritten = unwritten };
  int status;

  tool_query_init (&search.query, TOOL_DEFAULT_OPTIONS);
  search.query.reading = &search.reading;
  status = run (&search, argc, argv);
  g_clear_object (&search.matcher);
  tool_query_clear (&search.query);
  return status;
}
