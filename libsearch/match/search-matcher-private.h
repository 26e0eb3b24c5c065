/* The matcher as the rest of the library uses it: scanning the list of matches in parts. */
#pragma once

#include "search-matcher.h"

/* Bindings can construct a matcher, or a replacer, with nothing. FALSE for that, and for NULL. */
gboolean search_matcher_check (SearchMatcher *self, GError **error);

/* A place in the one list of matches, from which a scan can go on. */
typedef struct
{
  guint64 position;     /* No match still to come starts before this. */
  gboolean after_match; /* The match before ended at `position`. Only own rules set it. */

  /* What the last scan from this cursor did. */
  gboolean finished; /* It reached the end of the range. */
  guint64 n_matches;
  SearchRange seen; /* An edit that neither touches nor borders these bytes changes none of it. */
} SearchCursor;

/* Delivers the matches from the cursor on, until it is at or past `stop`, and leaves it there; a
 * `stop` at the range's end finishes the list. A list starts with the cursor at the range's start.
 * With no `func` it only counts. After an error, or a `func` that stopped it, the cursor is spent. */
gboolean search_matcher_scan_part (SearchMatcher *self,
                                   SearchText *text,
                                   const SearchRange *range,
                                   SearchCursor *cursor,
                                   guint64 stop,
                                   SearchBatchFunc func,
                                   gpointer user_data,
                                   GCancellable *cancellable,
                                   GError **error);

/* What the reader of a stream needs of it. With less than the text, a long run of white space inside a
 * loose match is shortened rather than held, and the offsets after it are not the stream's. */
typedef enum
{
  SEARCH_WANTS_TEXT,
  SEARCH_WANTS_LINES,   /* Only which lines have matches. */
  SEARCH_WANTS_MATCHES, /* Only how many there are. */
} SearchWants;

/* search_matcher_scan_stream(), for such a reader. */
gboolean search_matcher_skim_stream (SearchMatcher *self,
                                     GInputStream *stream,
                                     SearchWants wants,
                                     SearchBatchFunc func,
                                     gpointer user_data,
                                     GCancellable *cancellable,
                                     GError **error);

/* Sets the cursor to a place in the list, at or before `offset`, that no match reaches across. For
 * literal patterns that is nearly always close by; for own rules it is a line's start if they stay
 * in a line, or else the range's. */
gboolean search_matcher_find_entry (SearchMatcher *self,
                                    SearchText *text,
                                    const SearchRange *range,
                                    guint64 offset,
                                    SearchCursor *cursor,
                                    GCancellable *cancellable,
                                    GError **error);

typedef void (*SearchFoundFunc) (const SearchBatch *batch, gsize index, gpointer user_data);

/* Calls `func` once with a batch that holds the match and its groups, or never if it is no match. */
gboolean search_matcher_find_again (SearchMatcher *self,
                                    SearchText *text,
                                    const SearchRange *range,
                                    const SearchMatch *match,
                                    SearchFoundFunc func,
                                    gpointer user_data,
                                    GCancellable *cancellable,
                                    GError **error);

/* The ranges of a match and then of its groups, from a batch's `groups`. */
GArray *search_match_list_groups (const SearchMatch *match,
                                  const SearchRange *groups,
                                  gsize index,
                                  gsize n_groups);

/* Whether a literal pattern holds a CR, or an expression spells one out. */
gboolean search_matcher_names_cr (SearchMatcher *self);

/* For tests: makes every scan take the text this many bytes at a time, so that matches cross
 * seams. Call it before the first scan. */
void search_matcher_set_window_size (SearchMatcher *self, gsize window_size);
