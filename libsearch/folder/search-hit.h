#pragma once

#include <libsearch/text/search-text.h>

G_BEGIN_DECLS

/**
 * SearchHit:
 * @start: the offset of its first byte in the file's text, as UTF-8 without a BOM
 * @end: the offset just past its last byte
 * @line: the line that it starts in, from 0
 * @column: how many characters of that line come before it
 * @before: the line up to the match
 * @text: the match
 * @after: the rest of the line that it ends in
 *
 * A match in a file, with what a list of results shows of it. The three strings are valid UTF-8,
 * with U+FFFD for a stray byte or a NUL. Where one would be long it is cut, and `…` marks the cut.
 */
typedef struct
{
  guint64 start;
  guint64 end;
  guint64 line;
  guint64 column;
  const char *before;
  const char *text;
  const char *after;
} SearchHit;

/**
 * SearchHitFunc:
 * @path: (array zero-terminated=1) (element-type guint8): the file; to bindings it is bytes, since
 *   PyGObject passes no file name to a callback
 * @hit: (nullable): a match in it, valid only during the call; `NULL` if there is an error
 * @error: (nullable): why it could not be read, or not to its end; the message does not name it
 * @user_data: (closure): what was passed with the function
 *
 * Receives matches in order, one at a time, on any of the search's threads.
 *
 * Returns: `FALSE` to stop the search, which is not an error
 */
typedef gboolean (*SearchHitFunc) (const char *path,
                                   const SearchHit *hit,
                                   const GError *error,
                                   gpointer user_data);

#define SEARCH_TYPE_HIT (search_hit_get_type ())

SEARCH_API GType search_hit_get_type (void);

G_END_DECLS
