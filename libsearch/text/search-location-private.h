#pragma once

#include "search-location.h"

/* search_locate(), as an absolute path. The first GFile adds a tenth to the start of a search. */
char *search_resolve_path (const char *path, const char *folder, GError **error);
