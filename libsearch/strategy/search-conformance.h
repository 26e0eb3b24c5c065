#pragma once

#include <libsearch/search-macros.h>

G_BEGIN_DECLS

SEARCH_API char *search_check_plugin (const char *path,
                                      const char *const *settings,
                                      gboolean *passed,
                                      GError **error);

G_END_DECLS
