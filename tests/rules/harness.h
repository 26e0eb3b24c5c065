#pragma once

#include <libsearch/libsearch.h>

#include "tests/support/rounds.h"

#define PICK(random, array) (array)[g_rand_int_range (random, 0, G_N_ELEMENTS (array))]

#define ROUNDS(quick) ((int) count_rounds (quick, 20))

/* A window size of 0 is the default one. */
SearchMatcher *make_matcher (const SearchQuery *query, gsize window_size);

/* A query with each of the patterns that tabs separate. */
SearchQuery *make_query (const char *patterns, SearchOptions options);

/* Appends a match as "start-end", with "#pattern" and "~edits" unless they are 0. */
void describe_match (GString *list, const SearchMatch *match);

/* Checks the list from memory, in parts and, with no range, from a stream; each by several sizes of
 * window. */
void assert_matches (const SearchQuery *query,
                     const char *text,
                     const SearchRange *range,
                     const char *expected);

/* Where each character of the string starts, and then its length. */
GArray *list_offsets (const char *text);

/* From one character of the text to a later one, neither inside a CRLF. */
SearchRange pick_range (GRand *random, const char *text);

/* The word rule, for the letters that these tests use. */
gboolean is_word_edge (const char *text, gsize offset, gboolean is_end);
