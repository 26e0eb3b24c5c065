/* Finds one byte, but first waits at a gate: when preparing for '!', and when scanning a '!'. The
 * gate is a pipe, which the test opens by closing its other end. */
#include <libsearch/search-plugin.h>
#include <stdlib.h>
#include <string.h>

typedef struct
{
  guint8 byte;
  int gate;
} Prepared;

static void
wait_at_gate (const Prepared *self)
{
  GPollFD gate = { self->gate, G_IO_IN | G_IO_HUP };

  while (g_poll (&gate, 1, -1) != 1)
    continue;
}

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  Prepared self = { request->patterns[0].bytes[0], (int) strtol (request->settings[0], NULL, 10) };

  if (self.byte == '!')
    wait_at_gate (&self);
  return g_memdup2 (&self, sizeof self);
}

static void
scan (gconstpointer prepared, SearchScan *request)
{
  const Prepared *self = prepared;

  if (memchr (request->bytes, '!', request->length) != NULL)
    wait_at_gate (self);
  for (gsize at = 0; at < request->length; at++)
    if (request->bytes[at] == self->byte && !search_scan_report (request, at))
      return;
}

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPluginSetting settings[] = { { "pipe", "The gate", "0" }, { NULL } };
  static const SearchPlugin plugin = {
    .abi_version = SEARCH_PLUGIN_ABI_VERSION,
    .struct_size = sizeof (SearchPlugin),
    .id = "gate",
    .name = "Gate",
    .summary = "Waits until it is let through",
    .settings = settings,
    .prepare = prepare,
    .scan = scan,
    .free = g_free,
  };

  return &plugin;
}
