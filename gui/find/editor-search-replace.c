/* The steps of EditorSearch that change the text. */

#include "config.h"

#include <glib/gi18n.h>

#include "editor-format.h"
#include "find/editor-rewrite.h"
#include "find/editor-search-private.h"

static SearchReplacer *
new_replacer (EditorSearch *self, const EditorStep *step, GError **error)
{
  return search_replacer_new (search_context_get_matcher (self->context), step->replacement,
                              step->flags, error);
}

static gboolean
replace_match (EditorSearch *self, const EditorStep *step, const SearchMatch *match, GError **error)
{
  g_autoptr (SearchReplacer) replacer = new_replacer (self, step, error);
  g_autoptr (SearchText) text = editor_buffer_snapshot (self->buffer);
  g_autoptr (GBytes) new_text = NULL;
  guint64 end;

  if (replacer == NULL)
    return FALSE;
  new_text = search_replacer_expand (replacer, text, search_context_get_scope (self->context),
                                     match, NULL, error);
  if (new_text == NULL || !editor_check_new_text (new_text, error))
    return FALSE;

  editor_buffer_splice (self->buffer, &(SearchRange){ match->start, match->end }, new_text);
  end = match->start + g_bytes_get_size (new_text);
  editor_buffer_select (self->buffer, end, end);
  return TRUE;
}

/*
 * Replaces the current match, if there is one, and turns into a step forward. An empty match just
 * after the new text is then the current one, and so is stepped past.
 */
static gboolean
step_replace (EditorSearch *self, EditorStep *step)
{
  g_autoptr (GError) error = NULL;
  SearchMatch match;
  SearchAnswer answer = editor_search_get_current (self, &match);

  if (answer == SEARCH_ANSWER_PENDING)
    return FALSE;
  if (answer == SEARCH_ANSWER_FOUND && !replace_match (self, step, &match, &error))
    {
      editor_search_set_message (self, error->message, TRUE);
      return TRUE;
    }

  step->run = editor_search_step_forward;
  return step->run (self, step);
}

static void
tell_how_many (EditorSearch *self, guint64 n_replaced)
{
  g_autofree char *count = editor_format_count (n_replaced);
  g_autofree char *message =
      g_strdup_printf (ngettext ("Replaced %s match", "Replaced %s matches", n_replaced), count);

  editor_search_set_message (self, message, FALSE);
}

/* Dropping the step cancels its work, so @user_data is alive unless this was cancelled. */
static void
on_rewrite_prepared (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GError) error = NULL;
  EditorRewrite *rewrite = editor_rewrite_prepare_finish (result, &error);
  EditorSearch *self = user_data;
  EditorStep *step;

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;

  self->acting = TRUE;
  if (rewrite != NULL)
    tell_how_many (self, editor_rewrite_apply (rewrite, self->buffer));
  else
    editor_search_set_message (self, error->message, TRUE);

  step = g_queue_peek_head (&self->steps);
  step->done = TRUE;
  editor_search_run_steps (self);
}

static gboolean
step_replace_all (EditorSearch *self, EditorStep *step)
{
  g_autoptr (SearchReplacer) replacer = NULL;
  g_autoptr (GError) error = NULL;

  if (step->cancellable != NULL)
    return step->done;
  if (search_context_get_error (self->context) != NULL ||
      search_context_get_count (self->context) == 0)
    {
      editor_search_set_message (self, NULL, FALSE);
      return TRUE;
    }

  editor_search_set_message (self, _ ("Replacing…"), FALSE);
  if (search_context_get_count (self->context) == SEARCH_COUNT_UNKNOWN)
    return FALSE;

  replacer = new_replacer (self, step, &error);
  if (replacer == NULL)
    {
      editor_search_set_message (self, error->message, TRUE);
      return TRUE;
    }

  step->cancellable = g_cancellable_new ();
  editor_rewrite_prepare_async (self->buffer, replacer, search_context_get_scope (self->context),
                                self->top_of_screen, step->cancellable, on_rewrite_prepared, self);
  return FALSE;
}

void
editor_search_replace (EditorSearch *self, const char *replacement, SearchReplaceFlags flags)
{
  editor_search_add_step (
      self, &(EditorStep){ step_replace, .replacement = g_strdup (replacement), .flags = flags });
}

void
editor_search_replace_all (EditorSearch *self, const char *replacement, SearchReplaceFlags flags)
{
  editor_search_add_step (
      self,
      &(EditorStep){ step_replace_all, .replacement = g_strdup (replacement), .flags = flags });
}
