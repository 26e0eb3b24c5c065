/* A plugin that touches each struct that a byte strategy can, as the first release laid them out. */
#include <libsearch/search-plugin.h>

#include <string.h>

static gpointer
frozen_prepare (const SearchPluginRequest *request, GError **error)
{
  if (strcmp (request->settings[0], "yes") != 0)
    return g_memdup2 (request, sizeof *request);
  g_set_error_literal (error, SEARCH_PLUGIN_ERROR, SEARCH_PLUGIN_ERROR_BAD_SETTING, "As asked");
  return NULL;
}

static void
frozen_scan_observed (gconstpointer prepared, SearchScan *scan, SearchObserver *observer)
{
  const SearchPluginPattern *pattern = ((const SearchPluginRequest *) prepared)->patterns;

  for (gsize start = 0; start + pattern->length <= scan->length; start++)
    {
      if (observer != NULL)
        observer->look (observer, start, 0, SEARCH_LOOK_READ);
      if (memcmp (scan->bytes + start, pattern->bytes, pattern->length) == 0 &&
          !search_scan_report (scan, start))
        return;
    }
}

static void
frozen_scan (gconstpointer prepared, SearchScan *scan)
{
  frozen_scan_observed (prepared, scan, NULL);
}

static void
frozen_get_facts (gconstpointer prepared, SearchPluginFacts *facts)
{
  facts->detail = "from the first release";
}

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPluginSetting settings[] = {
    { "refuse", "Whether to refuse", "no", "no|yes" },
    { NULL },
  };
  static const SearchPlugin plugin = {
    .abi_version = SEARCH_PLUGIN_ABI_VERSION,
    .struct_size = sizeof (SearchPlugin),
    .id = "frozen",
    .name = "Frozen",
    .summary = "Built against the first release",
    .capabilities = SEARCH_CAPABILITY_INSTRUMENTED,
    .settings = settings,
    .prepare = frozen_prepare,
    .scan = frozen_scan,
    .free = g_free,
    .get_facts = frozen_get_facts,
    .scan_observed = frozen_scan_observed,
  };

  return &plugin;
}
