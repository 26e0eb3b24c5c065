/* A question about the matches, which gets as far as a chain allows and goes on from there later. */
#pragma once

#include "search-answer.h"
#include "search-chain-private.h"

typedef enum
{
  SEARCH_QUESTION_IN_RANGE,
  SEARCH_QUESTION_NEXT,
  SEARCH_QUESTION_PREVIOUS,
  SEARCH_QUESTION_NTH,
  SEARCH_QUESTION_INDEX,
} SearchQuestionKind;

/* It starts zeroed but for `kind` and `subject`, and holds for one text, query and scope. */
typedef struct
{
  SearchQuestionKind kind;
  SearchRange subject; /* An offset or an index goes in `start`. */

  SearchAnswer answer;
  SearchMatch match;
  gboolean wrapped;
  guint64 index;
  GArray *matches;

  /* While it is pending: it waits for the segment that holds this offset, perhaps with matches. */
  guint64 needed_offset;
  gboolean needs_matches;

  gboolean is_started;
  guint64 progress;
} SearchQuestion;

/* Returns whether it has its answer. */
gboolean search_question_advance (SearchQuestion *self, SearchChain *chain);

void search_question_clear (SearchQuestion *self);
