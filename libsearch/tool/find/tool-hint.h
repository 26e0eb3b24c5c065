/* When `find` finds nothing, telling a person at a terminal which flags would. */
#pragma once

#include <libsearch/libsearch.h>

/* The files that were searched, for as long as searching them again stays cheap. Starts zeroed. */
typedef struct
{
  GPtrArray *paths;
  guint64 size;
  gboolean is_too_costly;
} ToolHint;

void tool_hint_add_file (ToolHint *self, const char *path, guint64 size);

/* Prints the hint on standard error, if that is a terminal and there is one. */
void tool_hint_give (const ToolHint *self, const SearchQuery *query, const char *encoding);

void tool_hint_clear (ToolHint *self);
