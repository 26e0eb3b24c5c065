#pragma once

#include <libsearch/libsearch.h>

G_BEGIN_DECLS

SEARCH_API char *search_gtk_format_count (guint64 count);
SEARCH_API char *search_gtk_format_duration (guint64 nanoseconds);

G_END_DECLS
