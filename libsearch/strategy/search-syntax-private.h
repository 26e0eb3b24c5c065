/* Running a plugin that has a syntax of its own.
 *
 * To the rest of the core, each is a scan by rules. Here a window is cut into lines for a plugin
 * that only knows find_in_line(), the lists of several patterns become one, and matches that are
 * not whole characters, or whole words if the request asks for those, are dropped.
 */
#pragma once

#include "libsearch/search-plugin.h"

/* `prepared` has one item, or with find_in_line() one for each pattern. The error is the plugin's. */
gboolean search_syntax_scan (const SearchPlugin *plugin,
                             const gconstpointer *prepared,
                             gsize n_prepared,
                             SearchPluginFlags flags,
                             SearchRuleScan *scan,
                             GError **error);
