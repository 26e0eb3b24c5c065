/*
 * Keys come faster than answers. So each move or replacement is a step in a queue, which waits for
 * the answer that it needs. Any act of the user's calls the queue off.
 */

#include "config.h"

#include "search-gtk-finder-private.h"

#include <glib/gi18n-lib.h>

#include "libsearch-gtk/buffer/search-gtk-mirror-private.h"
#include "search-gtk-geometry-private.h"

static void
step_free (gpointer data)
{
  SearchGtkStep *step = data;

  g_cancellable_cancel (step->cancellable);
  g_clear_object (&step->cancellable);
  g_clear_object (&step->replacer);
  g_clear_pointer (&step->rewrite, search_gtk_rewrite_free);
  g_free (step->replacement);
  g_free (step);
}

void
search_gtk_finder_call_off (SearchGtkFinder *self)
{
  g_queue_clear_full (&self->steps, step_free);
  if (self->rewrite == NULL)
    search_gtk_finder_set_message (self, NULL, FALSE);
}

/* A strategy with a syntax of its own is what the query means, so it has no stand-in. */
static gboolean
give_way_to_auto (SearchGtkFinder *self)
{
  const SearchQuery *running = search_context_get_query (self->context);
  const char *id = running != NULL ? search_query_get_strategy (running) : NULL;
  g_autoptr (SearchQuery) query = NULL;
  SearchStrategy *chosen;

  if (id == NULL || search_context_get_error (self->context) == NULL)
    return FALSE;
  chosen = search_registry_lookup (search_registry_get_default (), id, NULL);
  if (chosen != NULL && (search_strategy_get_capabilities (chosen) & SEARCH_CAPABILITY_OWN_SYNTAX))
    return FALSE;

  /* Translators: the name of a strategy */
  self->strategy_note = g_strdup_printf (_ ("%s cannot run this search, so Automatic does"),
                                         chosen != NULL ? search_strategy_get_name (chosen) : id);
  query = search_query_copy (running);
  search_query_set_strategy (query, NULL);
  search_context_set_query (self->context, query);
  return TRUE;
}

void
search_gtk_finder_run_steps (SearchGtkFinder *self)
{
  SearchGtkStep *step;

  /* A handler of the buffer's signals has asked for a step, which the loop below will come to. */
  if (self->is_acting)
    return;

  self->is_acting = TRUE;
  give_way_to_auto (self);
  while (self->rewrite == NULL && (step = g_queue_peek_head (&self->steps)) != NULL &&
         step->run (self, step))
    if (!give_way_to_auto (self))
      step_free (g_queue_pop_head (&self->steps));
  self->is_acting = FALSE;

  self->last_selection = search_gtk_finder_get_selection (self);
  search_gtk_finder_announce (self);
}

/* The other words that a waiting Replace All would change, or NULL if none waits. */
const char *
search_gtk_finder_get_question (SearchGtkFinder *self)
{
  SearchGtkStep *step = g_queue_peek_head (&self->steps);

  return step != NULL && step->asks_first && step->rewrite != NULL
             ? search_gtk_rewrite_get_other_words (step->rewrite)
             : NULL;
}

/* Takes over what @step holds. */
void
search_gtk_finder_add_step (SearchGtkFinder *self, const SearchGtkStep *step)
{
  if (search_gtk_finder_get_question (self) != NULL)
    search_gtk_finder_call_off (self);
  if (self->rewrite == NULL)
    search_gtk_finder_set_message (self, NULL, FALSE);
  g_queue_push_tail (&self->steps, g_memdup2 (step, sizeof *step));
  search_gtk_finder_run_steps (self);
}

void
search_gtk_finder_start_from_selection (SearchGtkFinder *self)
{
  GtkTextIter start;

  gtk_text_buffer_get_selection_bounds (self->mirror->buffer, &start, NULL);
  gtk_text_buffer_move_mark (self->mirror->buffer, self->origin, &start);
}

/* Shows again a selection that the buffer dropped when an entry's text was selected. */
void
search_gtk_finder_restore_selection (SearchGtkFinder *self)
{
  SearchRange selection = search_gtk_finder_get_selection (self);

  if (selection.start == selection.end || gtk_text_buffer_get_has_selection (self->mirror->buffer))
    return;

  self->is_acting = TRUE;
  search_gtk_mirror_select (self->mirror, selection.start, selection.end);
  self->is_acting = FALSE;
}

/**
 * search_gtk_finder_show_selection:
 * @self: a finder
 *
 * Scrolls as a move to a match does: the cursor goes to the middle of the view, unless the selection
 * is already well in sight.
 */
void
search_gtk_finder_show_selection (SearchGtkFinder *self)
{
  g_return_if_fail (SEARCH_GTK_IS_FINDER (self));

  /* Any scroll takes a view with no size to the end of its text. */
  self->owes_scroll = self->view != NULL && gtk_widget_get_height (GTK_WIDGET (self->view)) == 0;
  if (self->view != NULL && !self->owes_scroll)
    search_gtk_show_selection (self->view);
}

/* Selecting anew would unselect the query in its entry, by way of the primary selection. */
static void
move_to (SearchGtkFinder *self, guint64 start, guint64 end)
{
  SearchRange selection = search_gtk_finder_get_selection (self);

  self->made_selection = TRUE;
  if (selection.start != start || selection.end != end)
    search_gtk_mirror_select (self->mirror, start, end);
  search_gtk_finder_show_selection (self);
}

static gboolean
step_from (SearchGtkFinder *self, guint64 from, gboolean backwards)
{
  gboolean wrapped;
  SearchMatch match;
  SearchAnswer answer = search_gtk_finder_look (self, from, backwards, &match, &wrapped);

  if (answer == SEARCH_ANSWER_FOUND)
    {
      move_to (self, match.start, match.end);
      search_gtk_finder_start_from_selection (self);
    }
  if (answer == SEARCH_ANSWER_FOUND && wrapped)
    search_gtk_finder_set_message (
        self, backwards ? _ ("Wrapped to the bottom") : _ ("Wrapped to the top"), FALSE);
  else if (answer == SEARCH_ANSWER_NONE && wrapped && !self->wrap_around)
    search_gtk_finder_set_message (self, backwards ? _ ("No earlier match") : _ ("No later match"),
                                   FALSE);
  else if (answer == SEARCH_ANSWER_FOUND)
    search_gtk_finder_set_message (self, NULL, FALSE);
  return answer != SEARCH_ANSWER_PENDING;
}

static gboolean
step_to_first (SearchGtkFinder *self, SearchGtkStep *step)
{
  guint64 origin = search_gtk_mirror_get_mark_offset (self->mirror, self->origin);
  guint64 cursor = search_gtk_finder_get_selection (self).start;
  gboolean wrapped;
  SearchMatch match;
  SearchAnswer answer = search_gtk_finder_look (self, origin, FALSE, &match, &wrapped);

  if (answer == SEARCH_ANSWER_FOUND)
    {
      move_to (self, match.start, match.end);
      search_gtk_finder_set_message (self, wrapped ? _ ("Wrapped to the top") : NULL, FALSE);
    }
  else if (answer != SEARCH_ANSWER_PENDING && self->made_selection)
    {
      /* A typing slip leaves the view where it is; an emptied query goes back. */
      if (self->query == NULL)
        move_to (self, origin, origin);
      else
        search_gtk_mirror_select (self->mirror, cursor, cursor);
    }
  return answer != SEARCH_ANSWER_PENDING;
}

gboolean
search_gtk_finder_step_forward (SearchGtkFinder *self, SearchGtkStep *step)
{
  SearchMatch match;
  SearchAnswer answer = search_gtk_finder_get_current (self, &match);

  return answer != SEARCH_ANSWER_PENDING &&
         step_from (self,
                    answer == SEARCH_ANSWER_FOUND ? MAX (match.end, match.start + 1)
                                                  : search_gtk_finder_get_selection (self).start,
                    FALSE);
}

static gboolean
step_back (SearchGtkFinder *self, SearchGtkStep *step)
{
  return step_from (self, search_gtk_finder_get_selection (self).start, TRUE);
}

static gboolean
step_to_nth (SearchGtkFinder *self, SearchGtkStep *step)
{
  SearchMatch match;
  SearchAnswer answer = search_context_find_nth (self->context, step->index, &match);

  if (answer == SEARCH_ANSWER_FOUND)
    {
      move_to (self, match.start, match.end);
      search_gtk_finder_start_from_selection (self);
    }
  return answer != SEARCH_ANSWER_PENDING;
}

/**
 * search_gtk_finder_select_first:
 * @self: a finder
 *
 * Selects the first match from where the cursor was last put by anything but this call. Call it after
 * each change of the query, to find as you type.
 */
void
search_gtk_finder_select_first (SearchGtkFinder *self)
{
  g_return_if_fail (SEARCH_GTK_IS_FINDER (self));

  search_gtk_finder_add_step (self, &(SearchGtkStep){ step_to_first });
}

/**
 * search_gtk_finder_select_next:
 * @self: a finder
 *
 * Selects the match after the current one, or after the cursor, and scrolls to it.
 */
void
search_gtk_finder_select_next (SearchGtkFinder *self)
{
  g_return_if_fail (SEARCH_GTK_IS_FINDER (self));

  search_gtk_finder_add_step (self, &(SearchGtkStep){ search_gtk_finder_step_forward });
}

/**
 * search_gtk_finder_select_previous:
 * @self: a finder
 *
 * Selects the match before the selection, and scrolls to it.
 */
void
search_gtk_finder_select_previous (SearchGtkFinder *self)
{
  g_return_if_fail (SEARCH_GTK_IS_FINDER (self));

  search_gtk_finder_add_step (self, &(SearchGtkStep){ step_back });
}

/**
 * search_gtk_finder_select_nth:
 * @self: a finder
 * @index: which match, from 0
 *
 * Selects a match by its number, if there are that many, and scrolls to it.
 */
void
search_gtk_finder_select_nth (SearchGtkFinder *self, guint64 index)
{
  g_return_if_fail (SEARCH_GTK_IS_FINDER (self));

  search_gtk_finder_add_step (self, &(SearchGtkStep){ step_to_nth, .index = index });
}
