#pragma once

#include "libsearch/search-plugin.h"

#include <gmodule.h>

/* Errors from here give the reason alone; the caller adds the file's name. */

/* Opens a plugin and gets its descriptor, unchecked. The caller closes the module or keeps it. */
GModule *search_loader_open (const char *path, const SearchPlugin **descriptor, GError **error);

/* Copies as much of a descriptor as this version knows, if it is sound. */
gboolean search_loader_read (const SearchPlugin *descriptor, SearchPlugin *plugin, GError **error);
