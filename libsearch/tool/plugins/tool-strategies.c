/* search-tool strategies: what is loaded, from where, and what was refused. */
#include "config.h"

#include "libsearch/tool/common/tool-options.h"
#include "libsearch/tool/common/tool-output.h"
#include "libsearch/tool/tool-commands.h"

#include <glib/gi18n.h>
#include <libsearch/libsearch.h>

static const ToolHelp help = {
  N_ ("strategies [--json]"),
  N_ ("Lists the strategies with their settings, and says why any plugin was refused."),
  N_ ("  search-tool strategies\n"
      "  SEARCH_PLUGIN_PATH=build search-tool strategies --json\n"),
};

static const ToolOption options[] = {
  { "json", TOOL_LONG_ONLY, NULL, N_ ("print one JSON object for each strategy") },
  { NULL },
};

static gboolean
take_option (int key, const char *value, gpointer data, GError **error)
{
  *(gboolean *) data = TRUE;
  return TRUE;
}

G_GNUC_PRINTF (2, 3)
static void
append_line (GString *out, const char *format, ...)
{
  g_autofree char *line = NULL;
  va_list arguments;

  va_start (arguments, format);
  line = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  tool_append_safe (out, line, strlen (line));
  g_string_append_c (out, '\n');
}

static void
describe_setting (GString *out, SearchStrategy *strategy, const char *key)
{
  g_auto (GStrv) choices = search_strategy_dup_setting_choices (strategy, key);
  g_autofree char *values = choices != NULL ? g_strjoinv ("|", choices) : g_strdup (_ ("VALUE"));

  append_line (out, _ ("  --set %s=%s: %s (default: %s)"), key, values,
               search_strategy_get_setting_summary (strategy, key),
               search_strategy_get_setting_default (strategy, key));
}

static void
describe (GString *out, SearchStrategy *strategy)
{
  g_auto (GStrv) names = search_strategy_dup_capability_names (strategy);
  g_autofree char *capabilities = g_strjoinv (", ", names);

  append_line (out, "%s (%s)", search_strategy_get_id (strategy),
               search_strategy_get_name (strategy));
  append_line (out, "  %s", search_strategy_get_summary (strategy));
  if (names[0] != NULL)
    append_line (out, _ ("  Capabilities: %s"), capabilities);
  for (const char *const *key = search_strategy_get_setting_keys (strategy); *key != NULL; key++)
    describe_setting (out, strategy, *key);
  append_line (out, "  %s", search_strategy_get_path (strategy));
  g_string_append_c (out, '\n');
}

static void
append_string (GString *out, const char *before, const char *string)
{
  g_string_append (out, before);
  tool_append_json (out, string, strlen (string));
}

static void
describe_as_json (GString *out, SearchStrategy *strategy)
{
  g_auto (GStrv) names = search_strategy_dup_capability_names (strategy);
  const char *const *keys = search_strategy_get_setting_keys (strategy);

  append_string (out, "{\"id\":", search_strategy_get_id (strategy));
  append_string (out, ",\"name\":", search_strategy_get_name (strategy));
  append_string (out, ",\"summary\":", search_strategy_get_summary (strategy));
  append_string (out, ",\"path\":", search_strategy_get_path (strategy));
  g_string_append (out, ",\"capabilities\":[");
  for (guint i = 0; names[i] != NULL; i++)
    append_string (out, i > 0 ? "," : "", names[i]);
  g_string_append (out, "],\"settings\":{");
  for (guint i = 0; keys[i] != NULL; i++)
    {
      append_string (out, i > 0 ? "," : "", keys[i]);
      append_string (out, ":", search_strategy_get_setting_default (strategy, keys[i]));
    }
  g_string_append (out, "}}\n");
}

static void
describe_search (GString *out, SearchRegistry *registry)
{
  append_line (out, "%s", _ ("Looked in:"));
  for (const char *const *folder = search_registry_get_folders (registry); *folder; folder++)
    append_line (out, "  %s", *folder);

  if (search_registry_get_n_refusals (registry) > 0)
    append_line (out, "%s", _ ("Refused:"));
  for (guint i = 0; i < search_registry_get_n_refusals (registry); i++)
    append_line (out, "  %s", search_registry_get_refusal (registry, i)->message);
}

int
tool_strategies (int argc, char **argv)
{
  g_autoptr (GString) out = g_string_new (NULL);
  gboolean json = FALSE;
  const ToolOptionGroup groups[] = { { options, take_option, &json }, { NULL } };
  int status = TOOL_EXIT_OK;
  char **operands = tool_options_parse (argc, argv, &help, groups, &status);
  SearchRegistry *registry;
  guint n_strategies;

  if (operands == NULL)
    return status;
  if (operands[0] != NULL)
    return tool_usage_error (argv[0], _ ("This command takes no arguments"));

  registry = search_registry_get_default ();
  n_strategies = g_list_model_get_n_items (G_LIST_MODEL (registry));
  for (guint i = 0; i < n_strategies; i++)
    {
      g_autoptr (SearchStrategy) strategy = g_list_model_get_item (G_LIST_MODEL (registry), i);

      (json ? describe_as_json : describe) (out, strategy);
    }
  if (!json)
    describe_search (out, registry);
  tool_write (out->str, out->len);

  /* Every line of JSON is a strategy, so the refusals go beside it. */
  for (guint i = 0; json && i < search_registry_get_n_refusals (registry); i++)
    tool_complain ("%s", search_registry_get_refusal (registry, i)->message);
  if (n_strategies > 0)
    return TOOL_EXIT_OK;

  g_autoptr (GError) error = NULL;

  search_registry_lookup (registry, "auto", &error);
  return tool_fail (error);
}
