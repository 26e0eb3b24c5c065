/* Gives abidiff symbols through which to see the plugin interface, and the enumerations and
 * constants that no function of the library names. */
#include <libsearch/search-error.h>
#include <libsearch/search-plugin.h>

const SearchPlugin *probe_plugin;
SearchPluginError probe_plugin_error;
SearchError probe_error;

char probe_abi_version[SEARCH_PLUGIN_ABI_VERSION];
char probe_scan_capacity[SEARCH_SCAN_CAPACITY];
char probe_max_alternatives_length[SEARCH_PLUGIN_MAX_ALTERNATIVES_LENGTH];
