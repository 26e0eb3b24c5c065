#pragma once

#include <libsearch/match/search-owned-batch.h>

G_BEGIN_DECLS

/**
 * SearchScanFlags:
 * @SEARCH_SCAN_NONE: each file is one part
 * @SEARCH_SCAN_PIECES: a large file may be cut between lines into parts, if the query allows
 * @SEARCH_SCAN_LINE_NUMBERS: count the lines before each part
 * @SEARCH_SCAN_FIND_BINARY: look for NULs. A regular file's output is then held back in case one
 *   follows, for its first 32 MiB of text or 8 MiB of output
 * @SEARCH_SCAN_NO_TEXT: the reader needs to know which lines match, but not their text or offsets. A
 *   long run of white space inside a loose match is then shortened rather than held in memory
 * @SEARCH_SCAN_NO_LINES: the same, and it does not count lines either
 * @SEARCH_SCAN_MAP: a large file may be mapped into memory, which is faster. The program must handle
 *   `SIGBUS` with search_part_leave_fault()
 * @SEARCH_SCAN_FROM_FIRST_MATCH: the reader has no use for a part without a match, and may not be
 *   given one. A part that is in memory gives no batch before the first that has one
 *
 * What the caller of [method@Search.Folder.scan] needs, and can do.
 */
typedef enum /*< flags >*/
{
  SEARCH_SCAN_NONE = 0,
  SEARCH_SCAN_PIECES = 1 << 0,
  SEARCH_SCAN_LINE_NUMBERS = 1 << 1,
  SEARCH_SCAN_FIND_BINARY = 1 << 2,
  SEARCH_SCAN_NO_TEXT = 1 << 3,
  SEARCH_SCAN_NO_LINES = 1 << 4,
  SEARCH_SCAN_MAP = 1 << 5,
  SEARCH_SCAN_FROM_FIRST_MATCH = 1 << 6,
} SearchScanFlags;

/**
 * SearchPart:
 * @path: (type filename): the file
 * @is_named: it was added itself, rather than found in a folder
 * @is_binary: a NUL has been seen. In a stream this may become true before any batch
 * @device: the file's device
 * @inode: the file's inode
 * @offset: where in the file's text the part starts, which is at a line's start. The offsets of
 *   its batches count from here
 * @n_lines: how many lines come before that, with `SEARCH_SCAN_LINE_NUMBERS`
 * @own: what is not margin, counted from @offset. Its end may be `G_MAXUINT64`
 * @matcher: what it is searched with
 * @output: for the reader to append to. It may be emptied after any batch. Python gets only a copy
 * @count: for the reader to add to. It may be set to 0 after any batch
 *
 * Some whole lines of a file, ready to be searched. It is valid only during the call that gets it;
 * a boxed copy cannot be searched.
 */
typedef struct
{
  const char *path;
  gboolean is_named;
  gboolean is_binary;
  guint64 device;
  guint64 inode;
  guint64 offset;
  guint64 n_lines;
  SearchRange own;
  SearchMatcher *matcher;
  GString *output;
  guint64 count;
} SearchPart;

/**
 * SearchOutcome:
 * @path: (type filename): the file, or a folder that could not be listed
 * @is_named: it was added itself, rather than found in a folder
 * @is_binary: a NUL has been seen
 * @is_last: the file is finished. If not, its next outcome may be long in coming
 * @guess: (nullable): the encoding that it was read in, if that was a guess
 * @done: how much of its text has been searched
 * @output: what its parts wrote since its last outcome
 * @count: what they counted since then
 * @error: (nullable): why it could not be read, or not to its end; the message does not name it
 *
 * What has come of a file. It is valid only during the call that gets it.
 */
typedef struct
{
  const char *path;
  gboolean is_named;
  gboolean is_binary;
  gboolean is_last;
  const char *guess;
  guint64 done;
  GString *output;
  guint64 count;
  GError *error;
} SearchOutcome;

/**
 * SearchPartFunc:
 * @part: what to search, with [method@Search.Part.scan] or [method@Search.Part.count_matches]
 * @user_data: (closure): what was passed with the function
 * @error: where to say why it failed
 *
 * Searches a part, and keeps what it finds in the part's output and count. It is called on several
 * threads at once, and must have no other effect: a part may be read in vain.
 *
 * Returns: `FALSE`, with @error set, to give up the file
 */
typedef gboolean (*SearchPartFunc) (SearchPart *part, gpointer user_data, GError **error);

/**
 * SearchOutcomeFunc:
 * @outcome: the next outcome
 * @user_data: (closure): what was passed with the function
 *
 * Receives outcomes in order, one at a time, on any of the search's threads.
 *
 * Returns: `FALSE` to stop the whole search, which is not an error
 */
typedef gboolean (*SearchOutcomeFunc) (const SearchOutcome *outcome, gpointer user_data);

#define SEARCH_TYPE_PART (search_part_get_type ())
#define SEARCH_TYPE_OUTCOME (search_outcome_get_type ())

SEARCH_API GType search_part_get_type (void);
SEARCH_API GType search_outcome_get_type (void);

SEARCH_API gboolean search_part_scan (SearchPart *self,
                                      SearchBatchFunc func,
                                      gpointer user_data,
                                      GError **error);
SEARCH_API gboolean search_part_scan_owned (SearchPart *self,
                                            SearchOwnedBatchFunc func,
                                            gpointer user_data,
                                            GError **error);
SEARCH_API gboolean search_part_count_matches (SearchPart *self, GError **error);

SEARCH_API void search_part_leave_fault (guintptr address);

G_END_DECLS
