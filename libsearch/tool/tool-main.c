#include "config.h"

#include "libsearch/tool/common/tool-output.h"
#include "tool-commands.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <stdio.h>

typedef struct
{
  const char *name;
  int (*run) (int argc, char **argv);
  const char *summary;
} Command;

static const Command commands[] = {
  { "find", tool_find, N_ ("print the lines that match") },
  { "replace", tool_replace, N_ ("replace the matches, and print or save the result") },
  { "strategies", tool_strategies, N_ ("list the strategies") },
  { "compare", tool_compare, N_ ("measure the strategies on the same work") },
  { "trace", tool_trace, N_ ("draw a strategy’s search step by step") },
  { "ring", tool_ring, N_ ("search a batch of rings in both directions") },
  { "check-plugin", tool_check_plugin, N_ ("test a plugin for conformance") },
  { NULL },
};

static void
print_usage (FILE *stream)
{
  fprintf (stream, "%s\n\n", _ ("Usage: search-tool COMMAND [ARGUMENT…]"));
  for (const Command *command = commands; command->name != NULL; command++)
    fprintf (stream, "  %-14s%s\n", command->name, _ (command->summary));
  fprintf (stream, "\n%s\n", _ ("“search-tool COMMAND --help” shows its options and examples."));
}

static void
print_version (void)
{
  puts ("search-tool " PACKAGE_VERSION);
#ifndef HAVE_UCHARDET
  puts (_ ("Built without uchardet, so fewer encodings are guessed."));
#endif
}

static int
run_command (int argc, char **argv)
{
  for (const Command *command = commands; command->name != NULL; command++)
    if (g_str_equal (argv[0], command->name))
      return command->run (argc, argv);

  if (g_str_equal (argv[0], "--help") || g_str_equal (argv[0], "-h") ||
      g_str_equal (argv[0], "help"))
    print_usage (stdout);
  else if (g_str_equal (argv[0], "--version"))
    print_version ();
  else
    {
      tool_complain (_ ("Unknown command “%s”; “search-tool --help” lists them"), argv[0]);
      return TOOL_EXIT_ERROR;
    }
  return TOOL_EXIT_OK;
}

int
main (int argc, char **argv)
{
  /* Only messages follow the locale, and each category costs a file to load. */
  setlocale (LC_CTYPE, "");
  setlocale (LC_MESSAGES, "");
  textdomain (GETTEXT_PACKAGE);
  g_set_prgname ("search-tool");
  tool_output_init ();

  if (argc < 2)
    {
      print_usage (stderr);
      return TOOL_EXIT_ERROR;
    }

  int status = run_command (argc - 1, argv + 1);

  tool_flush ();
  return status;
}
