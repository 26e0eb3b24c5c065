/* SearchContext's questions about matches, each put to the worker. */

#include "config.h"

#include "libsearch/text/search-text-private.h"
#include "search-context-private.h"

/* Only an answer that is FOUND holds anything. */
static SearchQuestion
ask (SearchContext *self, SearchQuestionKind kind, guint64 start, guint64 end)
{
  SearchWorker *worker = self->worker;
  SearchQuestion question = { kind, { start, end } };

  if (worker == NULL)
    return (SearchQuestion){ .answer = SEARCH_ANSWER_NONE };

  search_worker_ask (worker, &question);
  if (question.answer == SEARCH_ANSWER_FOUND)
    return question;
  search_question_clear (&question);
  return (SearchQuestion){ .answer = question.answer };
}

static SearchAnswer
ask_for_match (SearchContext *self,
               SearchQuestionKind kind,
               guint64 subject,
               SearchMatch *match,
               gboolean *wrapped)
{
  SearchQuestion question = ask (self, kind, subject, 0);

  if (match != NULL)
    *match = question.match;
  if (wrapped != NULL)
    *wrapped = question.wrapped;
  return question.answer;
}

/**
 * search_context_find_in_range:
 * @self: a context
 * @range: a range, such as the one on screen
 * @matches: (out) (transfer container) (nullable) (element-type SearchMatch): the matches in order,
 *   or `NULL` unless some were found
 *
 * Finds the matches that overlap @range, and the empty ones inside it or at its ends.
 *
 * Returns: the answer
 */
SearchAnswer
search_context_find_in_range (SearchContext *self, const SearchRange *range, GArray **matches)
{
  SearchQuestion question;

  g_return_val_if_fail (SEARCH_IS_CONTEXT (self), SEARCH_ANSWER_FAILED);
  g_return_val_if_fail (range != NULL && range->start <= range->end, SEARCH_ANSWER_FAILED);
  g_return_val_if_fail (matches != NULL, SEARCH_ANSWER_FAILED);

  question = ask (self, SEARCH_QUESTION_IN_RANGE, range->start, range->end);
  *matches = question.matches;
  return question.answer;
}

/**
 * search_context_find_next:
 * @self: a context
 * @offset: where to look from
 * @match: (out caller-allocates) (optional): the match
 * @wrapped: (out) (optional): whether it went round the scope's end
 *
 * Finds the first match that starts at or after @offset, or else the first of all. To move on from
 * a match, pass its end; from an empty one, its end plus 1.
 *
 * Returns: the answer
 */
SearchAnswer
search_context_find_next (SearchContext *self,
                          guint64 offset,
                          SearchMatch *match,
                          gboolean *wrapped)
{
  g_return_val_if_fail (SEARCH_IS_CONTEXT (self), SEARCH_ANSWER_FAILED);

  return ask_for_match (self, SEARCH_QUESTION_NEXT, offset, match, wrapped);
}

/**
 * search_context_find_previous:
 * @self: a context
 * @offset: where to look from
 * @match: (out caller-allocates) (optional): the match
 * @wrapped: (out) (optional): whether it went round the scope's start
 *
 * Finds the last match that starts before @offset, or else the last of all.
 *
 * Returns: the answer
 */
SearchAnswer
search_context_find_previous (SearchContext *self,
                              guint64 offset,
                              SearchMatch *match,
                              gboolean *wrapped)
{
  g_return_val_if_fail (SEARCH_IS_CONTEXT (self), SEARCH_ANSWER_FAILED);

  return ask_for_match (self, SEARCH_QUESTION_PREVIOUS, offset, match, wrapped);
}

/**
 * search_context_find_nth:
 * @self: a context
 * @index: which match, from 0
 * @match: (out caller-allocates) (optional): the match
 *
 * Finds a match by its number, as for a row of a list.
 *
 * Returns: the answer
 */
SearchAnswer
search_context_find_nth (SearchContext *self, guint64 index, SearchMatch *match)
{
  g_return_val_if_fail (SEARCH_IS_CONTEXT (self), SEARCH_ANSWER_FAILED);

  return ask_for_match (self, SEARCH_QUESTION_NTH, index, match, NULL);
}

/**
 * search_context_find_index:
 * @self: a context
 * @range: a range, such as the selection
 * @index: (out) (optional): the number of the match, from 0
 *
 * Finds which match has exactly this range: the "n" of "n of N", less 1.
 *
 * Returns: the answer
 */
SearchAnswer
search_context_find_index (SearchContext *self, const SearchRange *range, guint64 *index)
{
  SearchQuestion question;

  g_return_val_if_fail (SEARCH_IS_CONTEXT (self), SEARCH_ANSWER_FAILED);
  g_return_val_if_fail (range != NULL, SEARCH_ANSWER_FAILED);

  question = ask (self, SEARCH_QUESTION_INDEX, range->start, range->end);
  if (index != NULL)
    *index = question.index;
  return question.answer;
}

/* The offset at which each band ends. */
static void
find_band_ends (SearchContext *self, guint64 *ends, guint n_bands)
{
  g_autoptr (SearchText) text = search_document_get_snapshot (self->document);
  guint64 n_lines = search_text_get_n_lines (text);

  for (guint64 band = 0; band < n_bands; band++)
    {
      guint64 next_line = ((band + 1) * n_lines + n_bands - 1) / n_bands;

      ends[band] = next_line < n_lines ? search_rope_skip (search_text_get_rope (text),
                                                           SEARCH_UNIT_LINE_ENDS, next_line)
                                       : G_MAXUINT64;
    }
}

/**
 * search_context_find_density:
 * @self: a context
 * @n_bands: into how many equal bands to divide the document's lines
 * @counts: (out) (transfer full) (nullable) (element-type guint64): how many matches start in each
 *   band, or `NULL` unless there are matches
 *
 * Finds where the matches are, for marks beside a scrollbar, without searching again. Line `l` of
 * `n` is in band `l * n_bands / n`.
 *
 * The counts add up to the exact total. Where matches are dense they are shared out by estimate,
 * and one that starts just inside a band may be counted in the band before.
 *
 * Returns: the answer, which is pending while the context is busy
 */
SearchAnswer
search_context_find_density (SearchContext *self, guint n_bands, GArray **counts)
{
  SearchWorkerStatus status;
  guint64 *values;

  g_return_val_if_fail (SEARCH_IS_CONTEXT (self), SEARCH_ANSWER_FAILED);
  g_return_val_if_fail (n_bands > 0 && counts != NULL, SEARCH_ANSWER_FAILED);

  *counts = NULL;
  status = search_context_get_status (self);
  if (status.count == SEARCH_COUNT_UNKNOWN)
    return status.error != NULL ? SEARCH_ANSWER_FAILED : SEARCH_ANSWER_PENDING;
  if (status.count == 0)
    return SEARCH_ANSWER_NONE;

  *counts = g_array_set_size (g_array_new (FALSE, FALSE, sizeof (guint64)), n_bands);
  values = &g_array_index (*counts, guint64, 0);
  find_band_ends (self, values, n_bands);
  search_worker_count_before (self->worker, values, n_bands);
  for (guint band = n_bands - 1; band > 0; band--)
    values[band] -= values[band - 1];
  return SEARCH_ANSWER_FOUND;
}
