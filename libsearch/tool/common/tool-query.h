/* The options that build a query. A command lists the groups that it wants, with the query as
 * their data. */
#pragma once

#include "tool-files.h"
#include "tool-options.h"

#include <libsearch/libsearch.h>

/* What people mean by the same text; --exact turns both off. */
#define TOOL_DEFAULT_OPTIONS (SEARCH_OPTION_CANONICAL | SEARCH_OPTION_ANY_LINE_END)

typedef struct
{
  SearchQuery *query;
  gboolean patterns_given; /* By -e or -f, though the file may have been empty. */
  gboolean explain;        /* Atomic; cleared once it is done. */
  const ToolFiles *files;  /* Optional. If texts are raw bytes, so are lists of patterns. */
} ToolQuery;

extern const ToolOption tool_pattern_options[];  /* -e, -f */
extern const ToolOption tool_matching_options[]; /* -i, -w, -E and their kind */
extern const ToolOption tool_strategy_options[]; /* --strategy, --set, --explain */

/* The ToolOptionFunc of all three. */
gboolean tool_query_take_option (int key, const char *value, gpointer data, GError **error);

void tool_query_init (ToolQuery *self, SearchOptions options);
void tool_query_clear (ToolQuery *self);

/* Takes the first operand as the pattern, unless options gave patterns, and returns the rest.
 * NULL if there is no pattern. */
char **tool_query_take_pattern (ToolQuery *self, char **operands);

/* Prepares the query for text like the sample, which may be NULL, and honours --explain. */
SearchMatcher *tool_query_prepare (ToolQuery *self, SearchText *sample, GError **error);

/* Honours --explain, the first time that any thread calls it. */
void tool_query_explain (ToolQuery *self, SearchMatcher *matcher);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ToolQuery, tool_query_clear)
