/* Short ways for the matcher's tests to ask and to check. */
#pragma once

#include <libsearch/libsearch.h>

/* `patterns` has a "|" between each two. */
SearchQuery *make_query (const char *patterns, SearchOptions options, const char *strategy);

SearchText *make_text (const GString *string);

void append_repeated (GString *string, const char *piece, gsize n_times);

/* Fails the test on any error. Returns a GArray of SearchMatch. */
GArray *find_all (const SearchQuery *query, SearchText *text);

void assert_same_matches (const GArray *actual, const GArray *expected);

/* A SearchBatchFunc that appends to a GArray of SearchMatch. */
gboolean append_batch (const SearchBatch *batch, gpointer user_data);
