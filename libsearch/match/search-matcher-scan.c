/* SearchMatcher's ways of going through the whole list of matches. */

#include "config.h"

#include "search-matcher-impl-private.h"

#include "libsearch/search-error.h"

#include <glib/gi18n-lib.h>

gboolean
search_range_resolve (const SearchRange *range,
                      SearchText *text,
                      SearchRange *resolved,
                      GError **error)
{
  guint64 length = search_text_get_length (text);

  *resolved = range != NULL ? *range : (SearchRange){ 0, length };
  if (resolved->start <= resolved->end && resolved->end <= length)
    return TRUE;

  g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_RANGE,
               _ ("The range from %llu to %llu is not within the text’s %llu bytes"),
               (unsigned long long) resolved->start, (unsigned long long) resolved->end,
               (unsigned long long) length);
  return FALSE;
}

static gboolean
has_option (SearchMatcher *self, SearchOptions options)
{
  return (self->plan->options & options) != 0;
}

void
search_matcher_open_text (SearchMatcher *self, SearchText *text, SearchSource *source)
{
  search_source_init_text (
      source, text, has_option (self, SEARCH_OPTION_CIRCULAR),
      has_option (self, SEARCH_OPTION_WHOLE_WORD | SEARCH_OPTION_LOOSE) ? SEARCH_FOLD_CONTEXT : 0);
}

gboolean
search_matcher_run_pass (SearchMatcher *self,
                         SearchText *text,
                         const SearchRange *range,
                         SearchPass *pass,
                         GError **error)
{
  g_auto (SearchSource) source;
  gboolean succeeded;

  search_matcher_open_text (self, text, &source);
  pass->plan = self->plan;
  pass->source = &source;
  pass->limit = source.is_ring && range->end == source.length ? SEARCH_UNBOUNDED : range->end;
  pass->stop = MIN (pass->stop, range->end);
  pass->overlaps |= has_option (self, SEARCH_OPTION_OVERLAP);
  succeeded = search_pass_run (pass, error);
  pass->source = NULL;
  return succeeded;
}

gboolean
search_matcher_scan_part (SearchMatcher *self,
                          SearchText *text,
                          const SearchRange *range,
                          SearchCursor *cursor,
                          guint64 stop,
                          SearchBatchFunc func,
                          gpointer user_data,
                          GCancellable *cancellable,
                          GError **error)
{
  SearchRange resolved;
  SearchPass pass = { .cursor = cursor,
                      .stop = stop,
                      .func = func,
                      .user_data = user_data,
                      .cancellable = cancellable,
                      .notes_seen = TRUE };

  return search_range_resolve (range, text, &resolved, error) &&
         search_matcher_run_pass (self, text, &resolved, &pass, error);
}

static gboolean
scan_text (SearchMatcher *self,
           SearchText *text,
           const SearchRange *range,
           SearchPass *pass,
           GError **error)
{
  SearchRange resolved;

  if (!search_matcher_check (self, error) || !search_range_resolve (range, text, &resolved, error))
    return FALSE;
  pass->cursor->position = resolved.start;
  pass->stop = resolved.end;
  return search_matcher_run_pass (self, text, &resolved, pass, error);
}

/* The word rule needs the end of a ring before its start, and what is dropped makes the join any length. */
static gboolean
scan_ring_in_memory (SearchMatcher *self, GInputStream *stream, SearchPass *pass, GError **error)
{
  g_autoptr (GOutputStream) memory = g_memory_output_stream_new_resizable ();
  g_autoptr (GBytes) bytes = NULL;
  g_autoptr (SearchText) text = NULL;

  if (g_output_stream_splice (memory, stream, G_OUTPUT_STREAM_SPLICE_CLOSE_TARGET,
                              pass->cancellable, error) < 0)
    return FALSE;
  bytes = g_memory_output_stream_steal_as_bytes (G_MEMORY_OUTPUT_STREAM (memory));
  text = search_text_new (bytes);
  return scan_text (self, text, NULL, pass, error);
}

static gboolean
scan_stream (SearchMatcher *self, GInputStream *stream, SearchPass *pass, GError **error)
{
  gboolean is_ring = has_option (self, SEARCH_OPTION_CIRCULAR);
  g_auto (SearchSource) source;
  gboolean succeeded;

  search_source_init_stream (&source, stream,
                             is_ring ? self->plan->needles.reach + SEARCH_FOLD_CONTEXT : 0);
  if (is_ring && has_option (self, SEARCH_OPTION_WHOLE_WORD | SEARCH_OPTION_IGNORE_ACCENTS |
                                       SEARCH_OPTION_LOOSE))
    return scan_ring_in_memory (self, stream, pass, error);

  pass->plan = self->plan;
  pass->source = &source;
  pass->limit = pass->stop = SEARCH_UNBOUNDED;
  pass->overlaps = has_option (self, SEARCH_OPTION_OVERLAP);
  succeeded = search_pass_run (pass, error);
  pass->source = NULL;
  return succeeded;
}

gboolean
search_matcher_skim_stream (SearchMatcher *self,
                            GInputStream *stream,
                            SearchWants wants,
                            SearchBatchFunc func,
                            gpointer user_data,
                            GCancellable *cancellable,
                            GError **error)
{
  SearchCursor cursor = { 0 };
  SearchPass pass = { .cursor = &cursor,
                      .func = func,
                      .user_data = user_data,
                      .cancellable = cancellable,
                      .wants = wants };

  return search_matcher_check (self, error) && scan_stream (self, stream, &pass, error);
}

/**
 * search_matcher_scan:
 * @self: a matcher
 * @text: the text to search
 * @range: (nullable): the part to search, or `NULL` for all of it
 * @func: (scope call) (closure user_data): receives the matches
 * @user_data: passed to @func
 * @cancellable: (nullable): stops the scan from another thread
 * @error: return location for an error
 *
 * Delivers every match, in batches. This is the fastest way to get their positions, and its memory
 * does not grow with their number.
 *
 * Returns: `FALSE` with an error; the matches delivered until then are right, but not all
 */
gboolean
search_matcher_scan (SearchMatcher *self,
                     SearchText *text,
                     const SearchRange *range,
                     SearchBatchFunc func,
                     gpointer user_data,
                     GCancellable *cancellable,
                     GError **error)
{
  SearchCursor cursor = { 0 };
  SearchPass pass = {
    .cursor = &cursor, .func = func, .user_data = user_data, .cancellable = cancellable
  };

  g_return_val_if_fail (SEARCH_IS_MATCHER (self) && SEARCH_IS_TEXT (text) && func != NULL, FALSE);

  return scan_text (self, text, range, &pass, error);
}

/**
 * search_matcher_scan_stream:
 * @self: a matcher
 * @stream: UTF-8, which is read to its end or until @func stops the scan, and is not closed
 * @func: (scope call) (closure user_data): receives the matches
 * @user_data: passed to @func
 * @cancellable: (nullable): stops the scan from another thread
 * @error: return location for an error
 *
 * Delivers every match in a stream, in batches, holding only a window of it in memory. A circular
 * search that also asks for whole words, ignores accents or is loose reads all of the stream first.
 *
 * Returns: `FALSE` with an error; the matches delivered until then are right, but not all
 */
gboolean
search_matcher_scan_stream (SearchMatcher *self,
                            GInputStream *stream,
                            SearchBatchFunc func,
                            gpointer user_data,
                            GCancellable *cancellable,
                            GError **error)
{
  g_return_val_if_fail (SEARCH_IS_MATCHER (self) && G_IS_INPUT_STREAM (stream), FALSE);
  g_return_val_if_fail (func != NULL, FALSE);

  return search_matcher_skim_stream (self, stream, SEARCH_WANTS_TEXT, func, user_data, cancellable,
                                     error);
}

/**
 * search_matcher_count:
 * @self: a matcher
 * @text: the text to search
 * @range: (nullable): the part to search, or `NULL` for all of it
 * @count: (out): the number of matches
 * @cancellable: (nullable): stops the scan from another thread
 * @error: return location for an error
 *
 * Counts the matches.
 *
 * Returns: `FALSE` with an error
 */
gboolean
search_matcher_count (SearchMatcher *self,
                      SearchText *text,
                      const SearchRange *range,
                      guint64 *count,
                      GCancellable *cancellable,
                      GError **error)
{
  SearchCursor cursor = { 0 };
  SearchPass pass = { .cursor = &cursor, .cancellable = cancellable };

  g_return_val_if_fail (SEARCH_IS_MATCHER (self) && SEARCH_IS_TEXT (text) && count != NULL, FALSE);

  if (!scan_text (self, text, range, &pass, error))
    return FALSE;
  *count = cursor.n_matches;
  return TRUE;
}

/**
 * search_matcher_count_stream:
 * @self: a matcher
 * @stream: UTF-8, which is read to its end and is not closed
 * @count: (out): the number of matches
 * @cancellable: (nullable): stops the scan from another thread
 * @error: return location for an error
 *
 * Counts the matches in a stream.
 *
 * Returns: `FALSE` with an error
 */
gboolean
search_matcher_count_stream (SearchMatcher *self,
                             GInputStream *stream,
                             guint64 *count,
                             GCancellable *cancellable,
                             GError **error)
{
  SearchCursor cursor = { 0 };
  SearchPass pass = { .cursor = &cursor,
                      .cancellable = cancellable,
                      .wants = SEARCH_WANTS_MATCHES };

  g_return_val_if_fail (SEARCH_IS_MATCHER (self) && G_IS_INPUT_STREAM (stream), FALSE);
  g_return_val_if_fail (count != NULL, FALSE);

  if (!search_matcher_check (self, error) || !scan_stream (self, stream, &pass, error))
    return FALSE;
  *count = cursor.n_matches;
  return TRUE;
}

static gboolean
append_batch (const SearchBatch *batch, gpointer user_data)
{
  g_array_append_vals (user_data, batch->matches, batch->n_matches);
  return TRUE;
}

/**
 * search_matcher_find_all:
 * @self: a matcher
 * @text: the text to search
 * @range: (nullable): the part to search, or `NULL` for all of it
 * @cancellable: (nullable): stops the scan from another thread
 * @error: return location for an error
 *
 * Lists the matches. Where there may be millions, [method@Search.Matcher.scan] needs no memory for
 * them.
 *
 * Returns: (transfer container) (element-type SearchMatch): the matches, or `NULL` with an error
 */
GArray *
search_matcher_find_all (SearchMatcher *self,
                         SearchText *text,
                         const SearchRange *range,
                         GCancellable *cancellable,
                         GError **error)
{
  g_autoptr (GArray) matches = g_array_new (FALSE, FALSE, sizeof (SearchMatch));

  if (!search_matcher_scan (self, text, range, append_batch, matches, cancellable, error))
    return NULL;
  return g_steal_pointer (&matches);
}
