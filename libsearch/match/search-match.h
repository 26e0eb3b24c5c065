#pragma once

#include <libsearch/text/search-text.h>

G_BEGIN_DECLS

/**
 * SearchMatchFlags:
 * @SEARCH_MATCH_NONE: an ordinary match
 * @SEARCH_MATCH_BACKWARDS: the pattern stands here read backwards, and not forwards
 *
 * How a pattern matched.
 */
typedef enum /*< flags >*/
{
  SEARCH_MATCH_NONE = 0,
  SEARCH_MATCH_BACKWARDS = 1 << 0,
} SearchMatchFlags;

/**
 * SearchMatch:
 * @start: the offset of its first byte in the original text
 * @end: the offset just past its last byte; past the text's length if it goes round a ring
 * @pattern: which of the query's patterns matched, from 0
 * @edits: how many edits an approximate match needs
 * @flags: how it matched
 *
 * One match.
 */
typedef struct
{
  guint64 start;
  guint64 end;
  guint32 pattern;
  guint32 edits;
  SearchMatchFlags flags;
  /*< private >*/
  guint32 reserved;
} SearchMatch;

/**
 * SearchBatch:
 * @matches: (array length=n_matches): the next matches, in order
 * @n_matches: how many; may be 0
 * @bytes: (array length=length): a stretch of the text
 * @length: the length of @bytes
 * @offset: where in the text @bytes starts
 * @done: every match that starts before this offset has now been delivered, and none of @matches
 *   starts after it
 * @groups: (skip): for each match in turn, the range of each of the pattern's groups; both ends are
 *   `G_MAXUINT64` for a group that took no part. `NULL` if there are no groups
 *
 * Some matches, with the text around them. It is valid only during the call that delivers it.
 *
 * @bytes holds every match and group of the batch, and all the text from the @done of the batch
 * before to this one's. The last batch's @done is the end of the text, so a reader of batches sees
 * the whole of a stream go by.
 */
typedef struct
{
  const SearchMatch *matches;
  gsize n_matches;
  const guint8 *bytes;
  gsize length;
  guint64 offset;
  guint64 done;
  const SearchRange *groups;
} SearchBatch;

/**
 * SearchBatchFunc:
 * @batch: the next matches
 * @user_data: (closure): what was passed with the function
 *
 * Receives the matches of a scan.
 *
 * Returns: `FALSE` to stop the scan, which is not an error
 */
typedef gboolean (*SearchBatchFunc) (const SearchBatch *batch, gpointer user_data);

#define SEARCH_TYPE_MATCH (search_match_get_type ())

SEARCH_API GType search_match_get_type (void);

G_END_DECLS
