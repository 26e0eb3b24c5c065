/* The steps of a finder that change the text. */

#include "config.h"

#include "search-gtk-finder-private.h"

#include <glib/gi18n-lib.h>

#include "libsearch-gtk/buffer/search-gtk-mirror-private.h"
#include "libsearch-gtk/search-gtk-format.h"

/* Replace All works for this long between frames. A frame may take a fifth as long again. */
#define SLICE_US 50000

static gboolean
fail (SearchGtkFinder *self, const char *reason)
{
  /* Translators: the reason, as a sentence */
  g_autofree char *message = g_strdup_printf (_ ("Not replaced. %s"), reason);

  search_gtk_finder_set_message (self, message, TRUE);
  return TRUE;
}

static gboolean
fail_as_read_only (SearchGtkFinder *self)
{
  return fail (self, _ ("The text is read-only"));
}

static SearchReplacer *
new_replacer (SearchGtkFinder *self, const SearchGtkStep *step, GError **error)
{
  if (step->replacer != NULL)
    return g_object_ref (step->replacer);
  return search_replacer_new (search_context_get_matcher (self->context), step->replacement,
                              step->flags, error);
}

static gboolean
replace_match (SearchGtkFinder *self,
               const SearchGtkStep *step,
               const SearchMatch *match,
               GError **error)
{
  g_autoptr (SearchReplacer) replacer = new_replacer (self, step, error);
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self->mirror);
  g_autoptr (SearchText) after = NULL;
  g_autoptr (GBytes) new_text = NULL;
  guint64 end;

  if (replacer == NULL)
    return FALSE;
  new_text = search_replacer_expand (replacer, text, search_context_get_scope (self->context),
                                     match, NULL, error);
  if (new_text == NULL ||
      !search_gtk_mirror_splice (self->mirror, &(SearchRange){ match->start, match->end }, new_text,
                                 error))
    return FALSE;

  /* A handler of the buffer's may have changed or refused the new text. */
  after = search_gtk_mirror_get_snapshot (self->mirror);
  end = MIN (match->start + g_bytes_get_size (new_text), search_text_get_length (after));
  search_gtk_mirror_select (self->mirror, end, end);
  g_signal_emit_by_name (self, "replaced", (guint64) 1);
  return TRUE;
}

/*
 * Replaces the current match, if there is one, and turns into a step forward. An empty match just
 * after the new text is then the current one, and so is stepped past.
 */
static gboolean
step_replace (SearchGtkFinder *self, SearchGtkStep *step)
{
  g_autoptr (GError) error = NULL;
  SearchMatch match;
  SearchAnswer answer = search_gtk_finder_get_current (self, &match);

  if (!search_gtk_finder_is_editable (self))
    return fail_as_read_only (self);
  if (answer == SEARCH_ANSWER_PENDING)
    return FALSE;
  if (answer == SEARCH_ANSWER_FOUND &&
      search_gtk_is_range_editable (self->mirror, &(SearchRange){ match.start, match.end }) &&
      !replace_match (self, step, &match, &error))
    return fail (self, error->message);

  step->run = search_gtk_finder_step_forward;
  return step->run (self, step);
}

static void
tell_how_many (SearchGtkFinder *self, guint64 n_replaced, guint64 n_kept)
{
  g_autofree char *replaced = search_gtk_format_count (n_replaced);
  g_autofree char *kept = search_gtk_format_count (n_kept);
  g_autoptr (GString) message = g_string_new (NULL);

  g_string_printf (
      message,
      g_dngettext (GETTEXT_PACKAGE, "Replaced %s match", "Replaced %s matches", n_replaced),
      replaced);
  if (n_kept > 0)
    g_string_append_printf (
        message, g_dngettext (GETTEXT_PACKAGE, "; %s is read-only", "; %s are read-only", n_kept),
        kept);
  search_gtk_finder_set_message (self, message->str, FALSE);
}

/* Does what is left of the rewrite at once, if there is one. */
void
search_gtk_finder_end_rewrite (SearchGtkFinder *self)
{
  g_autoptr (SearchText) text = NULL;
  gboolean was_acting = self->is_acting;
  SearchRange selection;
  guint64 n_replaced, n_kept;

  if (self->rewrite == NULL)
    return;

  g_clear_handle_id (&self->rewrite_source, g_source_remove);
  self->is_acting = TRUE;
  n_replaced = search_gtk_rewrite_end (g_steal_pointer (&self->rewrite), &selection, &n_kept);
  text = search_gtk_mirror_get_snapshot (self->mirror);
  if (selection.start <= selection.end && selection.end <= search_text_get_length (text))
    search_gtk_mirror_select (self->mirror, selection.start, selection.end);

  search_gtk_finder_set_message (self, NULL, FALSE);
  if (!self->is_rewrite_silent)
    tell_how_many (self, n_replaced, n_kept);
  g_signal_emit_by_name (self, "replaced", n_replaced);
  self->is_acting = was_acting;
}

static gboolean
advance_rewrite (gpointer user_data)
{
  SearchGtkFinder *self = user_data;
  gboolean is_done;

  self->is_acting = TRUE;
  is_done = search_gtk_rewrite_advance (self->rewrite, g_get_monotonic_time () + SLICE_US);
  self->is_acting = FALSE;

  if (is_done)
    search_gtk_finder_end_rewrite (self);
  search_gtk_finder_run_steps (self);
  return !is_done;
}

static void
begin_rewrite (SearchGtkFinder *self, SearchGtkStep *step)
{
  GdkRectangle screen;
  GtkTextIter top;

  gtk_text_view_get_visible_rect (self->view, &screen);
  gtk_text_view_get_line_at_y (self->view, &top, screen.y, NULL);

  self->rewrite = g_steal_pointer (&step->rewrite);
  self->is_rewrite_silent = step->replacer != NULL;
  search_gtk_rewrite_begin (self->rewrite, self->mirror,
                            search_gtk_mirror_get_offset (self->mirror, &top));

  /* A short one ends before the buffer's lock could cost a keystroke. */
  if (search_gtk_rewrite_advance (self->rewrite, g_get_monotonic_time () + SLICE_US))
    search_gtk_finder_end_rewrite (self);
  else
    self->rewrite_source = g_idle_add_full (SEARCH_GTK_WORK_PRIORITY, advance_rewrite, self, NULL);
}

/* Dropping the step cancels its work, so @user_data is alive unless this was cancelled. */
static void
on_rewrite_prepared (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GError) error = NULL;
  SearchGtkRewrite *rewrite = search_gtk_rewrite_prepare_finish (result, &error);
  SearchGtkFinder *self = user_data;
  SearchGtkStep *step;

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;

  step = g_queue_peek_head (&self->steps);
  step->is_prepared = TRUE;
  step->rewrite = rewrite;
  if (rewrite == NULL)
    fail (self, error->message);
  else if (search_gtk_finder_get_question (self) != NULL)
    search_gtk_finder_set_message (self, NULL, FALSE);
  search_gtk_finder_run_steps (self);
}

static gboolean
step_apply (SearchGtkFinder *self, SearchGtkStep *step)
{
  if (!step->is_prepared || search_gtk_finder_get_question (self) != NULL)
    return FALSE;
  if (step->rewrite == NULL)
    return TRUE;
  if (!search_gtk_finder_is_editable (self))
    return fail_as_read_only (self);

  search_gtk_finder_set_message (self, _ ("Replacing…"), FALSE);
  begin_rewrite (self, step);
  return TRUE;
}

static gboolean
step_prepare (SearchGtkFinder *self, SearchGtkStep *step)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SearchReplacer) replacer = new_replacer (self, step, &error);

  if (replacer == NULL)
    return fail (self, error->message);

  step->run = step_apply;
  step->cancellable = g_cancellable_new ();
  search_gtk_rewrite_prepare_async (
      self->mirror, replacer,
      step->replacer == NULL ? search_context_get_scope (self->context) : NULL,
      step->asks_first ? self->query : NULL, step->cancellable, on_rewrite_prepared, self);
  return FALSE;
}

static gboolean
step_replace_all (SearchGtkFinder *self, SearchGtkStep *step)
{
  gint64 count = search_context_get_count (self->context);

  if (!search_gtk_finder_is_editable (self))
    return fail_as_read_only (self);
  if (self->query == NULL || count == 0 || search_context_get_error (self->context) != NULL)
    {
      search_gtk_finder_set_message (self, NULL, FALSE);
      return TRUE;
    }

  search_gtk_finder_set_message (self, _ ("Replacing…"), FALSE);
  return count != SEARCH_COUNT_UNKNOWN && step_prepare (self, step);
}

/**
 * search_gtk_finder_replace:
 * @self: a finder
 * @replacement: the new text, or with a regular expression a template
 * @flags: how to replace
 *
 * Replaces the selection if it is a match, as one step of undo, and selects the next match. Text that
 * a tag makes read-only is passed over.
 */
void
search_gtk_finder_replace (SearchGtkFinder *self, const char *replacement, SearchReplaceFlags flags)
{
  g_return_if_fail (SEARCH_GTK_IS_FINDER (self));
  g_return_if_fail (replacement != NULL);

  search_gtk_finder_add_step (
      self,
      &(SearchGtkStep){ step_replace, .replacement = g_strdup (replacement), .flags = flags });
}

/**
 * search_gtk_finder_replace_all:
 * @self: a finder
 * @replacement: the new text, or with a regular expression a template
 * @flags: how to replace
 *
 * Replaces every match in the scope, as one step of undo. New text takes the tags of the old, and
 * text that a tag makes read-only stays.
 *
 * The edits are worked out on a thread, and made between frames with the mirror locked. Until the
 * first is made, an edit, a move of the cursor or a new query calls them off.
 * [signal@SearchGtk.Finder::replaced] tells when all are made.
 */
void
search_gtk_finder_replace_all (SearchGtkFinder *self,
                               const char *replacement,
                               SearchReplaceFlags flags)
{
  g_return_if_fail (SEARCH_GTK_IS_FINDER (self));
  g_return_if_fail (replacement != NULL);

  search_gtk_finder_add_step (self, &(SearchGtkStep){ step_replace_all, .flags = flags,
                                                      .replacement = g_strdup (replacement) });
}

/* If other words than the one typed would change, waits for search_gtk_finder_answer(). */
void
search_gtk_finder_replace_all_carefully (SearchGtkFinder *self,
                                         const char *replacement,
                                         SearchReplaceFlags flags)
{
  search_gtk_finder_add_step (self, &(SearchGtkStep){ step_replace_all, .flags = flags,
                                                      .replacement = g_strdup (replacement),
                                                      .asks_first = TRUE });
}

void
search_gtk_finder_answer (SearchGtkFinder *self, gboolean go_ahead)
{
  if (search_gtk_finder_get_question (self) == NULL)
    return;

  if (go_ahead)
    ((SearchGtkStep *) g_queue_peek_head (&self->steps))->asks_first = FALSE;
  else
    search_gtk_finder_call_off (self);
  search_gtk_finder_run_steps (self);
}

/**
 * search_gtk_finder_rewrite:
 * @self: a finder
 * @replacer: a replacer for any query
 *
 * Does as [method@SearchGtk.Finder.replace_all], in the whole text and whatever the finder's query
 * is. This is for an editor's own commands, such as converting line ends.
 */
void
search_gtk_finder_rewrite (SearchGtkFinder *self, SearchReplacer *replacer)
{
  g_return_if_fail (SEARCH_GTK_IS_FINDER (self));
  g_return_if_fail (SEARCH_IS_REPLACER (replacer));

  search_gtk_finder_add_step (
      self, &(SearchGtkStep){ step_prepare, .replacer = g_object_ref (replacer) });
}
