#include "config.h"

#include "libsearch/tool/tool-commands.h"
#include "tool-options.h"
#include "tool-output.h"

#include <getopt.h>
#include <glib/gi18n.h>
#include <stdio.h>

#define HELP_COLUMN 30

/* getopt_long() gives back one number for an option: here its group and its key. */
#define CODES_PER_GROUP 1024
#define CODE_HELP (CODES_PER_GROUP - 1)

static gboolean
is_optional (const ToolOption *option)
{
  return option->argument != NULL && option->argument[0] == '[';
}

static void
print_option (const ToolOption *option)
{
  g_autoptr (GString) line = g_string_new ("      ");

  if (option->key < TOOL_LONG_ONLY)
    g_string_printf (line, "  -%c, ", option->key);
  g_string_append_printf (line, "--%s", option->name);
  if (option->argument != NULL)
    g_string_append_printf (line, "%s%s", is_optional (option) ? "" : " ", option->argument);
  printf ("%-*s %s\n", HELP_COLUMN - 1, line->str, _ (option->help));
}

static void
print_help (const ToolHelp *help, const ToolOptionGroup *groups)
{
  printf ("%s search-tool %s\n%s\n", _ ("Usage:"), _ (help->usage), _ (help->description));
  for (const ToolOptionGroup *group = groups; group->options != NULL; group++)
    {
      putchar ('\n');
      for (const ToolOption *option = group->options; option->name != NULL; option++)
        print_option (option);
    }
  printf ("\n%s\n%s", _ ("Examples:"), _ (help->examples));
}

/* How many options have a name that starts so. */
static guint
count_named (const ToolOptionGroup *groups, const char *start, gsize length, gboolean newer)
{
  guint count = !newer && strncmp ("help", start, length) == 0;

  for (const ToolOptionGroup *group = groups; group->options != NULL; group++)
    for (const ToolOption *option = group->options; option->name != NULL; option++)
      count += (option->is_newer || group->is_newer) == newer &&
               strncmp (option->name, start, length) == 0;
  return count;
}

/* Scripts may abbreviate an option, so what was once unambiguous is made a name of its own. getopt
 * takes the first name that is exact, so these go last. */
static void
add_abbreviations (const ToolOptionGroup *groups, GArray *names, int argc, char **argv)
{
  guint n_whole = names->len;

  for (int i = 1; i < argc; i++)
    {
      const char *word = g_str_has_prefix (argv[i], "--") ? argv[i] + strlen ("--") : "";
      gsize length = strcspn (word, "=");

      if (length == 0 || count_named (groups, word, length, TRUE) == 0 ||
          count_named (groups, word, length, FALSE) != 1)
        continue;
      for (guint j = 0; j < n_whole; j++)
        {
          struct option name = g_array_index (names, struct option, j);
          g_autofree char *abbreviation = g_strndup (word, length);

          if (g_str_has_prefix (name.name, abbreviation) &&
              count_named (groups, name.name, strlen (name.name) + 1, FALSE) == 1)
            {
              name.name = g_intern_string (abbreviation);
              g_array_append_val (names, name);
            }
        }
    }
}

static void
describe_for_getopt (const ToolOptionGroup *groups, GString *letters, GArray *names)
{
  struct option help = { "help", no_argument, NULL, CODE_HELP };

  for (int i = 0; groups[i].options != NULL; i++)
    {
      if (groups[i].number_key != 0)
        g_string_append (letters, "0123456789");
      for (const ToolOption *option = groups[i].options; option->name != NULL; option++)
        {
          struct option name = { option->name, no_argument, NULL,
                                 (i + 1) * CODES_PER_GROUP + option->key };

          if (option->argument != NULL)
            name.has_arg = is_optional (option) ? optional_argument : required_argument;
          g_array_append_val (names, name);
          if (option->key < TOOL_LONG_ONLY)
            g_string_append_printf (letters, "%c%s", option->key, option->argument ? ":" : "");
        }
    }
  g_array_append_val (names, help);
}

static const ToolOptionGroup *
find_group (const ToolOptionGroup *groups, int code)
{
  if (code >= CODES_PER_GROUP)
    return &groups[code / CODES_PER_GROUP - 1];
  for (const ToolOptionGroup *group = groups; group->options != NULL; group++)
    for (const ToolOption *option = group->options; option->name != NULL; option++)
      if (option->key == code || (option->key == group->number_key && g_ascii_isdigit (code)))
        return group;
  return NULL;
}

static char *
describe_mistake (int code, const char *word)
{
  char letter[] = { '-', (char) optopt, '\0' };
  const char *name = optopt != 0 && optopt < TOOL_LONG_ONLY ? letter : word;

  if (code == ':')
    return g_strdup_printf (_ ("The option “%s” needs a value"), name);
  if (optopt >= TOOL_LONG_ONLY)
    return g_strdup_printf (_ ("The option “%s” takes no value"), name);
  return g_strdup_printf (_ ("Unknown option “%s”"), name);
}

typedef struct
{
  const ToolOptionGroup *group;
  int key;
  const char *value;
} Given;

static gboolean
take_options (const GArray *options, gboolean first, GError **error)
{
  for (guint i = 0; i < options->len; i++)
    {
      const Given *given = &g_array_index (options, Given, i);

      if (given->group->comes_first == first &&
          !given->group->func (given->key, given->value, given->group->data, error))
        return FALSE;
    }
  return TRUE;
}

/* getopt gives the digits of -NUM one at a time. */
static void
add_digit (GArray *options, Given given, gboolean continues)
{
  const char *before = continues ? g_array_index (options, Given, options->len - 1).value : "";
  g_autofree char *number = g_strdup_printf ("%s%c", before, given.key);

  given.key = given.group->number_key;
  given.value = g_intern_string (number);
  g_array_append_val (options, given);
}

char **
tool_options_parse (
    int argc, char **argv, const ToolHelp *help, const ToolOptionGroup *groups, int *status)
{
  /* The colon keeps getopt quiet: it would print the user's bytes raw. */
  g_autoptr (GString) letters = g_string_new (":");
  g_autoptr (GArray) names = g_array_new (TRUE, FALSE, sizeof (struct option));
  g_autoptr (GArray) options = g_array_new (FALSE, FALSE, sizeof (Given));
  g_autoptr (GError) error = NULL;
  gboolean in_number = FALSE;
  int word = optind;
  int code;

  describe_for_getopt (groups, letters, names);
  add_abbreviations (groups, names, argc, argv);
  while ((code = getopt_long (argc, argv, letters->str, (gpointer) names->data, NULL)) != -1)
    {
      Given given = { find_group (groups, code), code % CODES_PER_GROUP, optarg };

      if (code == CODE_HELP)
        {
          print_help (help, groups);
          *status = TOOL_EXIT_OK;
          return NULL;
        }
      if (given.group == NULL)
        {
          g_autofree char *message = describe_mistake (code, argv[optind - 1]);

          *status = tool_usage_error (argv[0], message);
          return NULL;
        }

      gboolean is_digit = code < TOOL_LONG_ONLY && g_ascii_isdigit (code);
      /* optind also moves when getopt passes over operands. */
      gboolean ends_word =
          optind > word && argv[optind - 1][0] == '-' && argv[optind - 1][1] != '\0';

      if (is_digit)
        add_digit (options, given, in_number);
      else
        g_array_append_val (options, given);
      in_number = is_digit && !ends_word;
      word = optind;
    }

  if (take_options (options, TRUE, &error) && take_options (options, FALSE, &error))
    return argv + optind;
  *status = tool_fail (error);
  return NULL;
}

int
tool_usage_error (const char *command, const char *message)
{
  tool_complain (_ ("%s; see “search-tool %s --help”"), message, command);
  return TOOL_EXIT_ERROR;
}

gboolean
tool_parse_number (const char *option,
                   const char *value,
                   guint64 min,
                   guint64 max,
                   guint64 *number,
                   GError **error)
{
  g_autoptr (GError) cause = NULL;

  if (g_ascii_string_to_unsigned (value, 10, min, max, number, &cause))
    return TRUE;
  g_set_error (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, "%s: %s", option, cause->message);
  return FALSE;
}
