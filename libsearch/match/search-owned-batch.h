#pragma once

#include <libsearch/match/search-matcher.h>

G_BEGIN_DECLS

/**
 * SearchOwnedBatch:
 * @matches: (array length=n_matches): the next matches, in order
 * @n_matches: how many; may be 0
 * @bytes: (array length=length): a stretch of the text
 * @length: the length of @bytes
 * @offset: where in the text @bytes starts
 * @done: every match that starts before this offset has now been delivered
 *
 * A [struct@Search.Batch] that may be kept, in a form that language bindings can read. It is what
 * `scan` and `scan_stream` deliver in Python and JavaScript.
 */
typedef struct
{
  SearchMatch **matches;
  gsize n_matches;
  guint8 *bytes;
  gsize length;
  guint64 offset;
  guint64 done;
  /*< private >*/
  SearchRange *groups;
  gsize n_groups;
} SearchOwnedBatch;

/**
 * SearchOwnedBatchFunc:
 * @batch: the next matches
 * @user_data: (closure): what was passed with the function
 *
 * Receives the matches of a scan.
 *
 * Returns: `TRUE` to go on; `FALSE` stops the scan, which is not an error
 */
typedef gboolean (*SearchOwnedBatchFunc) (const SearchOwnedBatch *batch, gpointer user_data);

#define SEARCH_TYPE_OWNED_BATCH (search_owned_batch_get_type ())

SEARCH_API GType search_owned_batch_get_type (void);

SEARCH_API GArray *search_owned_batch_list_groups (const SearchOwnedBatch *self, gsize index);

SEARCH_API gboolean search_matcher_scan_owned (SearchMatcher *self,
                                               SearchText *text,
                                               const SearchRange *range,
                                               SearchOwnedBatchFunc func,
                                               gpointer user_data,
                                               GCancellable *cancellable,
                                               GError **error);
SEARCH_API gboolean search_matcher_scan_stream_owned (SearchMatcher *self,
                                                      GInputStream *stream,
                                                      SearchOwnedBatchFunc func,
                                                      gpointer user_data,
                                                      GCancellable *cancellable,
                                                      GError **error);

G_END_DECLS
