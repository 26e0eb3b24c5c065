#pragma once

#include <gio/gio.h>
#include <libsearch/search-macros.h>

G_BEGIN_DECLS

SEARCH_API GFile *search_locate (const char *path, const char *folder, GError **error);

G_END_DECLS
