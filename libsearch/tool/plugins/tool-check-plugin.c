/* search-tool check-plugin: the conformance suite. */
#include "config.h"

#include "libsearch/tool/common/tool-options.h"
#include "libsearch/tool/common/tool-output.h"
#include "libsearch/tool/tool-commands.h"

#include <glib/gi18n.h>
#include <libsearch/libsearch.h>

#define EXIT_FAILED 1

static const ToolHelp help = {
  N_ ("check-plugin [OPTION…] PATH"),
  N_ ("Runs the conformance suite on a plugin, in a child process, and prints the smallest case\n"
      "that it fails. The status is 0 if it passes, 1 if it fails, and 2 if it cannot be loaded."),
  N_ ("  search-tool check-plugin build/sunday.so\n"
      "  search-tool check-plugin --set modulus=101 rabin-karp.so\n"),
};

static const ToolOption options[] = {
  { "set", TOOL_LONG_ONLY, "KEY=VALUE", N_ ("fix a setting, instead of trying its choices") },
  { NULL },
};

static gboolean
take_option (int key, const char *value, gpointer data, GError **error)
{
  g_strv_builder_add (data, value);
  return TRUE;
}

/* A report may quote a file's name, or a plugin's own message. */
static void
print_report (const char *report)
{
  g_autoptr (GString) out = g_string_new (NULL);

  for (const char *end; (end = strchr (report, '\n')) != NULL; report = end + 1)
    {
      tool_append_safe (out, report, (gsize) (end - report));
      g_string_append_c (out, '\n');
    }
  tool_write (out->str, out->len);
}

int
tool_check_plugin (int argc, char **argv)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  const ToolOptionGroup groups[] = { { options, take_option, builder }, { NULL } };
  g_autoptr (GError) error = NULL;
  g_autofree char *report = NULL;
  int status = TOOL_EXIT_OK;
  char **operands = tool_options_parse (argc, argv, &help, groups, &status);
  g_auto (GStrv) settings = g_strv_builder_end (builder);
  gboolean passed;

  if (operands == NULL)
    return status;
  if (g_strv_length (operands) != 1)
    return tool_usage_error (argv[0], _ ("Give the path of one plugin"));

  report = search_check_plugin (operands[0], (const char *const *) settings, &passed, &error);
  if (report == NULL)
    return tool_fail (error);
  print_report (report);
  return passed ? TOOL_EXIT_OK : EXIT_FAILED;
}
