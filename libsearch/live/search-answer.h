#pragma once

#include <libsearch/search-macros.h>

G_BEGIN_DECLS

/**
 * SearchAnswer:
 * @SEARCH_ANSWER_PENDING: not known yet; ask again after [signal@Search.Context::changed]
 * @SEARCH_ANSWER_FAILED: the search failed; see [method@Search.Context.get_error]
 * @SEARCH_ANSWER_NONE: there is no such match
 * @SEARCH_ANSWER_FOUND: the result has been stored
 *
 * What a [class@Search.Context] says to a question. It never waits for the search.
 */
typedef enum
{
  SEARCH_ANSWER_PENDING,
  SEARCH_ANSWER_FAILED,
  SEARCH_ANSWER_NONE,
  SEARCH_ANSWER_FOUND,
} SearchAnswer;

/**
 * SEARCH_COUNT_UNKNOWN:
 *
 * The count of a search that is still running, or has failed.
 */
#define SEARCH_COUNT_UNKNOWN (-1)

G_END_DECLS
