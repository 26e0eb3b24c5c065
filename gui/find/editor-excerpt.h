#pragma once

#include <libsearch/libsearch.h>

G_BEGIN_DECLS

char *editor_excerpt_new (SearchText *text, const SearchMatch *match, SearchRange *marked);

G_END_DECLS
