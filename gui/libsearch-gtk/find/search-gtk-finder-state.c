/* What a finder knows just now, and how it tells others. */

#include "config.h"

#include "search-gtk-finder-private.h"

#include "libsearch-gtk/buffer/search-gtk-mirror-private.h"

void
search_gtk_finder_announce (SearchGtkFinder *self)
{
  typeof (self->announced) before = self->announced;

  if (self->highlighter != NULL)
    search_gtk_highlighter_show (self->highlighter, self->mirror,
                                 search_gtk_finder_is_showing (self) ? self->context : NULL,
                                 search_gtk_finder_is_waiting (self));

  self->announced.count = search_gtk_finder_get_count (self);
  self->announced.position = search_gtk_finder_get_position (self);
  self->announced.busy = search_gtk_finder_get_busy (self);
  if (self->announced.count != before.count)
    g_object_notify (G_OBJECT (self), "count");
  if (self->announced.position != before.position)
    g_object_notify (G_OBJECT (self), "position");
  if (self->announced.busy != before.busy)
    g_object_notify (G_OBJECT (self), "busy");
  g_signal_emit_by_name (self, "changed");
}

void
search_gtk_finder_set_message (SearchGtkFinder *self, const char *message, gboolean is_error)
{
  g_free (self->message);
  self->message = message != NULL ? g_utf8_make_valid (message, -1) : NULL;
  self->message_is_error = is_error;
}

/**
 * search_gtk_finder_get_message:
 * @self: a finder
 * @is_error: (out) (optional): whether it tells of a failure
 *
 * Gets what to tell the user: why the search failed, or else what the last move or replacement did,
 * as in “Wrapped to the top”.
 *
 * Returns: (nullable): a translated sentence, which is not markup
 */
const char *
search_gtk_finder_get_message (SearchGtkFinder *self, gboolean *is_error)
{
  const GError *error;

  g_return_val_if_fail (SEARCH_GTK_IS_FINDER (self), NULL);

  error = search_context_get_error (self->context);
  if (is_error != NULL)
    *is_error = error != NULL || self->message_is_error;
  if (error != NULL)
    return error->message;
  return self->message != NULL ? self->message : self->strategy_note;
}

SearchRange
search_gtk_finder_get_selection (SearchGtkFinder *self)
{
  SearchRange selection;

  search_gtk_mirror_get_selection (self->mirror, &selection);
  return selection;
}

/* The last selection that the user made, rather than the finder. */
SearchRange
search_gtk_finder_get_chosen (SearchGtkFinder *self)
{
  return (SearchRange){ search_gtk_mirror_get_mark_offset (self->mirror, self->chosen_start),
                        search_gtk_mirror_get_mark_offset (self->mirror, self->chosen_end) };
}

/* The current match is the selection, whenever that is a match. */
SearchAnswer
search_gtk_finder_get_current (SearchGtkFinder *self, SearchMatch *match)
{
  SearchRange selection = search_gtk_finder_get_selection (self);
  gboolean wrapped;
  SearchAnswer answer = search_context_find_next (self->context, selection.start, match, &wrapped);

  if (answer == SEARCH_ANSWER_FOUND &&
      (match->start != selection.start || match->end != selection.end))
    return SEARCH_ANSWER_NONE;
  return answer;
}

gboolean
search_gtk_finder_is_showing (SearchGtkFinder *self)
{
  return self->highlight && self->query != NULL;
}

/* Whether something that was asked for has yet to be done. */
gboolean
search_gtk_finder_is_waiting (SearchGtkFinder *self)
{
  return !g_queue_is_empty (&self->steps) || self->rewrite != NULL;
}

gboolean
search_gtk_finder_is_editable (SearchGtkFinder *self)
{
  return self->view != NULL && gtk_text_view_get_editable (self->view) &&
         !search_gtk_mirror_get_locked (self->mirror);
}

/**
 * search_gtk_finder_get_busy:
 * @self: a finder
 *
 * Tells whether the search, a move or a replacement has yet to end.
 *
 * Returns: `TRUE` if there is work left
 */
gboolean
search_gtk_finder_get_busy (SearchGtkFinder *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_FINDER (self), FALSE);

  return search_context_get_busy (self->context) || search_gtk_finder_is_waiting (self);
}

/**
 * search_gtk_finder_get_count:
 * @self: a finder
 *
 * Gets the number of matches in the scope.
 *
 * Returns: the exact count, or -1 until that is known, and if the search failed
 */
gint64
search_gtk_finder_get_count (SearchGtkFinder *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_FINDER (self), 0);

  return search_context_get_count (self->context);
}

/**
 * search_gtk_finder_get_position:
 * @self: a finder
 *
 * Tells which match is selected: the n in “n of N”.
 *
 * Returns: its number, from 1; 0 if the selection is no match; -1 if that is not known yet
 */
gint64
search_gtk_finder_get_position (SearchGtkFinder *self)
{
  SearchRange selection;
  guint64 index;

  g_return_val_if_fail (SEARCH_GTK_IS_FINDER (self), 0);

  if (self->query == NULL)
    return 0;
  if (search_context_get_count (self->context) == SEARCH_COUNT_UNKNOWN)
    return -1;

  selection = search_gtk_finder_get_selection (self);
  switch (search_context_find_index (self->context, &selection, &index))
    {
    case SEARCH_ANSWER_FOUND:
      return index + 1;
    case SEARCH_ANSWER_PENDING:
      return -1;
    default:
      return 0;
    }
}

/* The first match that starts at @from or later, or the last that starts before it. */
SearchAnswer
search_gtk_finder_look (
    SearchGtkFinder *self, guint64 from, gboolean backwards, SearchMatch *match, gboolean *wrapped)
{
  SearchAnswer answer;

  *wrapped = FALSE;
  answer = backwards ? search_context_find_previous (self->context, from, match, wrapped)
                     : search_context_find_next (self->context, from, match, wrapped);
  return answer == SEARCH_ANSWER_FOUND && *wrapped && !self->wrap_around ? SEARCH_ANSWER_NONE
                                                                         : answer;
}

static SearchAnswer
find_iters (SearchGtkFinder *self,
            const GtkTextIter *from,
            gboolean backwards,
            GtkTextIter *start,
            GtkTextIter *end,
            gboolean *wrapped)
{
  guint64 offset = search_gtk_mirror_get_offset (self->mirror, from);
  gboolean went_round;
  SearchMatch match;
  SearchAnswer answer = search_gtk_finder_look (self, offset, backwards, &match, &went_round);

  if (answer == SEARCH_ANSWER_FOUND && !backwards && !went_round && match.end == offset)
    answer = search_gtk_finder_look (self, offset + 1, FALSE, &match, &went_round);

  if (answer == SEARCH_ANSWER_FOUND)
    search_gtk_mirror_get_iters (self->mirror, match.start, match.end, start, end);
  else
    *start = *end = *from;
  if (wrapped != NULL)
    *wrapped = answer == SEARCH_ANSWER_FOUND && went_round;
  return answer;
}

/**
 * search_gtk_finder_find_next:
 * @self: a finder
 * @from: where to look from, such as the end of the last match
 * @start: (out caller-allocates): where the match starts
 * @end: (out caller-allocates): where it ends
 * @wrapped: (out) (optional): whether it went round the end of the text
 *
 * Finds the first match from a place, and moves nothing. An empty match at that very place is passed
 * over, so a loop always advances.
 *
 * Returns: the answer; if it is pending, ask again after [signal@SearchGtk.Finder::changed]
 */
SearchAnswer
search_gtk_finder_find_next (SearchGtkFinder *self,
                             const GtkTextIter *from,
                             GtkTextIter *start,
                             GtkTextIter *end,
                             gboolean *wrapped)
{
  g_return_val_if_fail (SEARCH_GTK_IS_FINDER (self), SEARCH_ANSWER_FAILED);
  g_return_val_if_fail (from != NULL && start != NULL && end != NULL, SEARCH_ANSWER_FAILED);

  return find_iters (self, from, FALSE, start, end, wrapped);
}

/**
 * search_gtk_finder_find_previous:
 * @self: a finder
 * @from: where to look back from, such as the start of the last match
 * @start: (out caller-allocates): where the match starts
 * @end: (out caller-allocates): where it ends
 * @wrapped: (out) (optional): whether it went round the start of the text
 *
 * Finds the last match that starts before a place, and moves nothing.
 *
 * Returns: the answer; if it is pending, ask again after [signal@SearchGtk.Finder::changed]
 */
SearchAnswer
search_gtk_finder_find_previous (SearchGtkFinder *self,
                                 const GtkTextIter *from,
                                 GtkTextIter *start,
                                 GtkTextIter *end,
                                 gboolean *wrapped)
{
  g_return_val_if_fail (SEARCH_GTK_IS_FINDER (self), SEARCH_ANSWER_FAILED);
  g_return_val_if_fail (from != NULL && start != NULL && end != NULL, SEARCH_ANSWER_FAILED);

  return find_iters (self, from, TRUE, start, end, wrapped);
}
