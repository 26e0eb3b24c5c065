/* Try the pattern at every position. */
#include "classic.h"

typedef struct
{
  SearchPluginPattern pattern;
  gboolean right_to_left;
} Naive;

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  Naive *self = g_new (Naive, 1);

  self->pattern = request->patterns[0];
  self->right_to_left = g_str_equal (request->settings[0], "right-to-left");
  return self;
}

CLASSIC_INLINE void
search (const Naive *self, SearchScan *scan, SearchObserver *observer)
{
  const guint8 *text = scan->bytes;
  const guint8 *pattern = self->pattern.bytes;
  gsize n = scan->length;
  gsize m = self->pattern.length;
  gboolean right_to_left = self->right_to_left;

  for (gsize start = 0; start + m <= n && classic_align (observer, start); start++)
    {
      gboolean equal;

      if (right_to_left)
        equal = classic_mismatch_from_right (observer, text, start, pattern, m, 0) == 0;
      else
        equal = classic_window_equal (observer, text, start, pattern, m);
      if (equal && !search_scan_report (scan, start))
        return;
    }
}

CLASSIC_DEFINE_SCANS (search, classic_show_nothing)

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPluginSetting settings[] = {
    { "direction", N_ ("The order in which a window is compared"), "left-to-right",
      "left-to-right|right-to-left" },
    { NULL },
  };
  static const SearchPlugin plugin = {
    CLASSIC_PLUGIN,
    .id = "naive",
    .name = N_ ("Naive"),
    .summary = N_ ("Tries the pattern at every position"),
    .capabilities = SEARCH_CAPABILITY_INSTRUMENTED,
    .settings = settings,
    .free = g_free,
  };

  return &plugin;
}
