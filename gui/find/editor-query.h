#pragma once

#include <libsearch/libsearch.h>

G_BEGIN_DECLS

SearchQuery *editor_query_new (const char *text, GSettings *settings);
char *editor_query_quote (const char *literal, GSettings *settings);

G_END_DECLS
