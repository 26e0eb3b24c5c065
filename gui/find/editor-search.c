#include "config.h"

#include "find/editor-search-private.h"

#include <glib/gi18n.h>

#include "editor-signals.h"

G_DEFINE_FINAL_TYPE (EditorSearch, editor_search, G_TYPE_OBJECT)

static guint changed_signal;
static guint moved_signal;
static guint reset_signal;

static void
step_free (gpointer data)
{
  EditorStep *step = data;

  g_cancellable_cancel (step->cancellable);
  g_clear_object (&step->cancellable);
  g_free (step->replacement);
  g_free (step);
}

static void
call_off (EditorSearch *self)
{
  g_queue_clear_full (&self->steps, step_free);
  editor_search_set_message (self, NULL, FALSE);
}

void
editor_search_run_steps (EditorSearch *self)
{
  EditorStep *step;

  self->acting = TRUE;
  while ((step = g_queue_peek_head (&self->steps)) != NULL && step->run (self, step))
    step_free (g_queue_pop_head (&self->steps));
  self->acting = FALSE;

  if (self->closed && step == NULL && search_context_get_query (self->context) != NULL)
    {
      search_context_set_query (self->context, NULL);
      search_context_set_scope (self->context, NULL);
    }
  g_signal_emit (self, changed_signal, 0);
}

void
editor_search_add_step (EditorSearch *self, const EditorStep *step)
{
  editor_search_set_message (self, NULL, FALSE);
  g_queue_push_tail (&self->steps, g_memdup2 (step, sizeof *step));
  editor_search_run_steps (self);
}

void
editor_search_set_message (EditorSearch *self, const char *message, gboolean is_error)
{
  g_free (self->message);
  self->message = g_strdup (message);
  self->message_is_error = is_error;
}

/* Of the search's error, or else of what the last step did. May be NULL. */
const char *
editor_search_get_message (EditorSearch *self, gboolean *is_error)
{
  const GError *error = search_context_get_error (self->context);

  *is_error = error != NULL || self->message_is_error;
  return error != NULL ? error->message : self->message;
}

SearchAnswer
editor_search_get_current (EditorSearch *self, SearchMatch *match)
{
  SearchRange selection = editor_buffer_get_selection (self->buffer);
  gboolean wrapped;
  SearchAnswer answer = search_context_find_next (self->context, selection.start, match, &wrapped);

  if (answer == SEARCH_ANSWER_FOUND &&
      (match->start != selection.start || match->end != selection.end))
    return SEARCH_ANSWER_NONE;
  return answer;
}

static void
move_origin_to_selection (EditorSearch *self)
{
  GtkTextIter start;

  gtk_text_buffer_get_selection_bounds (GTK_TEXT_BUFFER (self->buffer), &start, NULL);
  gtk_text_buffer_move_mark (GTK_TEXT_BUFFER (self->buffer), self->origin, &start);
}

static void
move_to (EditorSearch *self, guint64 start, guint64 end)
{
  self->made_selection = TRUE;
  editor_buffer_select (self->buffer, start, end);
  g_signal_emit (self, moved_signal, 0);
}

/* Ends a step that looked for a match. */
static gboolean
arrive (EditorSearch *self, SearchAnswer answer, const SearchMatch *match, const char *message)
{
  if (answer == SEARCH_ANSWER_FOUND)
    {
      move_to (self, match->start, match->end);
      move_origin_to_selection (self);
      editor_search_set_message (self, message, FALSE);
    }
  return answer != SEARCH_ANSWER_PENDING;
}

static gboolean
step_to_first (EditorSearch *self, EditorStep *step)
{
  guint64 origin = editor_buffer_get_mark_offset (self->buffer, self->origin);
  guint64 cursor = editor_buffer_get_selection (self->buffer).start;
  gboolean wrapped = FALSE;
  SearchMatch match;
  SearchAnswer answer = search_context_find_next (self->context, origin, &match, &wrapped);

  if (answer == SEARCH_ANSWER_FOUND)
    {
      move_to (self, match.start, match.end);
      editor_search_set_message (self, wrapped ? _ ("Wrapped to the top") : NULL, FALSE);
    }
  else if (answer != SEARCH_ANSWER_PENDING && self->made_selection)
    {
      /* A typing slip leaves the view where it is; an emptied query goes back. */
      if (search_context_get_query (self->context) == NULL)
        move_to (self, origin, origin);
      else
        editor_buffer_select (self->buffer, cursor, cursor);
    }
  return answer != SEARCH_ANSWER_PENDING;
}

gboolean
editor_search_step_forward (EditorSearch *self, EditorStep *step)
{
  guint64 from = editor_buffer_get_selection (self->buffer).start;
  gboolean wrapped = FALSE;
  SearchMatch match;
  SearchAnswer answer = editor_search_get_current (self, &match);

  if (answer == SEARCH_ANSWER_PENDING)
    return FALSE;
  if (answer == SEARCH_ANSWER_FOUND)
    from = MAX (match.end, match.start + 1);

  answer = search_context_find_next (self->context, from, &match, &wrapped);
  return arrive (self, answer, &match, wrapped ? _ ("Wrapped to the top") : NULL);
}

static gboolean
step_back (EditorSearch *self, EditorStep *step)
{
  guint64 from = editor_buffer_get_selection (self->buffer).start;
  gboolean wrapped = FALSE;
  SearchMatch match;
  SearchAnswer answer = search_context_find_previous (self->context, from, &match, &wrapped);

  return arrive (self, answer, &match, wrapped ? _ ("Wrapped to the bottom") : NULL);
}

static gboolean
step_to_nth (EditorSearch *self, EditorStep *step)
{
  SearchMatch match;

  return arrive (self, search_context_find_nth (self->context, step->index, &match), &match, NULL);
}

void
editor_search_go_to_first (EditorSearch *self)
{
  editor_search_add_step (self, &(EditorStep){ step_to_first });
}

void
editor_search_go_to_next (EditorSearch *self)
{
  editor_search_add_step (self, &(EditorStep){ editor_search_step_forward });
}

void
editor_search_go_to_previous (EditorSearch *self)
{
  editor_search_add_step (self, &(EditorStep){ step_back });
}

void
editor_search_go_to_nth (EditorSearch *self, guint64 index)
{
  editor_search_add_step (self, &(EditorStep){ step_to_nth, .index = index });
}

static void
start_afresh (EditorSearch *self)
{
  call_off (self);
  g_signal_emit (self, reset_signal, 0);
  g_signal_emit (self, changed_signal, 0);
}

/* Opens the search if it was closed. NULL is no query. */
void
editor_search_set_query (EditorSearch *self, const SearchQuery *query)
{
  const SearchQuery *old = search_context_get_query (self->context);

  if (!self->closed && old != NULL && query != NULL && search_query_equal (old, query))
    return;
  if (self->closed)
    {
      move_origin_to_selection (self);
      search_context_set_scope (self->context, NULL);
    }

  self->closed = FALSE;
  search_context_set_query (self->context, query);
  start_afresh (self);
}

static SearchRange
get_chosen_range (EditorSearch *self)
{
  return (SearchRange){ editor_buffer_get_mark_offset (self->buffer, self->chosen_start),
                        editor_buffer_get_mark_offset (self->buffer, self->chosen_end) };
}

/* Whether there is a selection of the user's to search in. */
gboolean
editor_search_has_chosen_text (EditorSearch *self)
{
  SearchRange chosen = get_chosen_range (self);

  return chosen.start < chosen.end;
}

void
editor_search_set_in_selection (EditorSearch *self, gboolean in_selection)
{
  SearchRange chosen = get_chosen_range (self);

  search_context_set_scope (self->context, in_selection ? &chosen : NULL);
  start_afresh (self);
}

void
editor_search_set_top_of_screen (EditorSearch *self, guint64 offset)
{
  self->top_of_screen = offset;
}

/* What was asked for before closing is still done. */
void
editor_search_close (EditorSearch *self)
{
  self->closed = TRUE;
  g_signal_emit (self, reset_signal, 0);
  editor_search_run_steps (self);
}

EditorBuffer *
editor_search_get_buffer (EditorSearch *self)
{
  return self->buffer;
}

SearchContext *
editor_search_get_context (EditorSearch *self)
{
  return self->context;
}

gboolean
editor_search_is_open (EditorSearch *self)
{
  return !self->closed;
}

/* Whether it is open and has a query. */
gboolean
editor_search_is_showing (EditorSearch *self)
{
  return !self->closed && search_context_get_query (self->context) != NULL;
}

/* Whether something that was asked for has yet to be done. */
gboolean
editor_search_is_waiting (EditorSearch *self)
{
  return !g_queue_is_empty (&self->steps);
}

gboolean
editor_search_made_selection (EditorSearch *self)
{
  return self->made_selection;
}

static void
on_user_acted (EditorSearch *self)
{
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER (self->buffer);
  GtkTextIter start, end;

  if (self->acting)
    return;

  gtk_text_buffer_get_selection_bounds (buffer, &start, &end);
  gtk_text_buffer_move_mark (buffer, self->origin, &start);
  gtk_text_buffer_move_mark (buffer, self->chosen_start, &start);
  gtk_text_buffer_move_mark (buffer, self->chosen_end, &end);
  self->made_selection = FALSE;
  call_off (self);
}

/* An edit is announced by the context, once for a run of them; a move has to be announced here. */
static void
on_mark_set (EditorSearch *self, const GtkTextIter *location, GtkTextMark *mark)
{
  if (self->acting || !editor_buffer_is_selection_mark (self->buffer, mark))
    return;
  on_user_acted (self);
  g_signal_emit (self, changed_signal, 0);
}

EditorSearch *
editor_search_new (EditorBuffer *buffer)
{
  EditorSearch *self = g_object_new (EDITOR_TYPE_SEARCH, NULL);
  GtkTextBuffer *text_buffer = GTK_TEXT_BUFFER (buffer);
  GtkTextIter start;

  self->buffer = g_object_ref (buffer);
  self->context = search_context_new (editor_buffer_get_document (buffer), NULL);

  gtk_text_buffer_get_start_iter (text_buffer, &start);
  self->origin = gtk_text_buffer_create_mark (text_buffer, NULL, &start, TRUE);
  self->chosen_start = gtk_text_buffer_create_mark (text_buffer, NULL, &start, TRUE);
  self->chosen_end = gtk_text_buffer_create_mark (text_buffer, NULL, &start, TRUE);

  editor_connect (self->context, "changed", editor_search_run_steps, self);
  editor_connect (buffer, "changed", on_user_acted, self);
  editor_connect (buffer, "mark-set", on_mark_set, self);
  return self;
}

static void
editor_search_finalize (GObject *object)
{
  EditorSearch *self = EDITOR_SEARCH (object);

  call_off (self);
  g_object_unref (self->context);
  g_object_unref (self->buffer);

  G_OBJECT_CLASS (editor_search_parent_class)->finalize (object);
}

static void
editor_search_class_init (EditorSearchClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = editor_search_finalize;

  changed_signal = editor_signal_new (klass, "changed");
  moved_signal = editor_signal_new (klass, "moved");
  reset_signal = editor_signal_new (klass, "reset");
}

static void
editor_search_init (EditorSearch *self)
{
  self->closed = TRUE;
}
