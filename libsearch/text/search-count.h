#pragma once

#include <libsearch/search-macros.h>

G_BEGIN_DECLS

SEARCH_API gsize search_count_chars (const guint8 *bytes, gsize length);
SEARCH_API gsize search_count_line_ends (const guint8 *bytes, gsize length);

G_END_DECLS
