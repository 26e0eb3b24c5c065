/* The options that build a query. A command lists the groups that it wants, with the query as
 * their data. */
#pragma once

#include "tool-options.h"
#include "tool-source.h"

#include <libsearch/libsearch.h>

/* What people mean by the same text; --exact turns both off. */
#define TOOL_DEFAULT_OPTIONS (SEARCH_OPTION_CANONICAL | SEARCH_OPTION_ANY_LINE_END)

typedef struct
{
  SearchQuery *query;
  gboolean patterns_given; /* By -e or -f, though the file may have been empty. */
  gboolean explain;
  const ToolReading *reading; /* Optional. If texts are raw bytes, so are lists of patterns. */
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

/* The same, with the start of these bytes as the sample. */
SearchMatcher *
tool_query_prepare_for_bytes (ToolQuery *self, const guint8 *bytes, gsize length, GError **error);

/* Unless `matcher` is set, sets it with the stream's first buffer as the sample. Returns a stream to
 * read instead, which still holds that buffer. A failure of the query's own sets `bad_query`. */
GInputStream *tool_query_prepare_for_stream (ToolQuery *self,
                                             SearchMatcher **matcher,
                                             GInputStream *stream,
                                             gboolean *bad_query,
                                             GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ToolQuery, tool_query_clear)
