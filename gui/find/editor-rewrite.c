#include "config.h"

#include "find/editor-rewrite.h"

#include <glib/gi18n.h>

#include "editor-format.h"

/* Writing this many unchanged bytes again costs the buffer about as much as one more edit. */
#define MAX_GAP 512

typedef struct
{
  SearchRange old;
  SearchRange new;
} Splice;

struct _EditorRewrite
{
  SearchReplacer *replacer;
  SearchText *text;
  SearchRange scope;
  SearchRange selection; /* in the old text, and then in the new */
  guint64 top_of_screen;

  GBytes *result;
  GArray *splices;
  guint64 n_replaced;
};

static void
rewrite_free (gpointer data)
{
  EditorRewrite *self = data;

  g_object_unref (self->replacer);
  g_object_unref (self->text);
  g_clear_pointer (&self->result, g_bytes_unref);
  g_array_unref (self->splices);
  g_free (self);
}

/* Whether a buffer could hold and show this. */
gboolean
editor_check_new_text (GBytes *text, GError **error)
{
  gsize length;
  const char *data = g_bytes_get_data (text, &length);
  g_autofree char *limit = editor_format_count (EDITOR_MAX_EDITED_LINE_CHARS);

  if (length > 0 && !g_utf8_validate_len (data, length, NULL))
    g_set_error_literal (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING,
                         _ ("Not replaced: the result would not be valid text"));
  else if (editor_has_line_over (data, length, EDITOR_MAX_EDITED_LINE_CHARS))
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT,
                 _ ("Not replaced: a line would be over %s characters long. "
                    "“search-tool replace” has no such limit."),
                 limit);
  else
    return TRUE;
  return FALSE;
}

/* The view holds its place by a mark at the top of the screen, so no splice may swallow that. */
static void
add_splice (EditorRewrite *self, const Splice *next)
{
  Splice *last = self->splices->len > 0
                     ? &g_array_index (self->splices, Splice, self->splices->len - 1)
                     : NULL;

  if (last != NULL && next->old.start - last->old.end <= MAX_GAP &&
      !(last->old.end <= self->top_of_screen && self->top_of_screen <= next->old.start))
    {
      last->old.end = next->old.end;
      last->new.end = next->new.end;
    }
  else
    g_array_append_vals (self->splices, next, 1);
}

/* An offset inside what is replaced goes to the end of the replacement. */
static void
follow (const Splice *edit, guint64 old_offset, guint64 *new_offset)
{
  if (old_offset > edit->old.start)
    *new_offset = edit->new.end + (MAX (old_offset, edit->old.end) - edit->old.end);
}

static void
plan_splices (EditorRewrite *self, SearchEdits *edits)
{
  SearchRange old_selection = self->selection;
  Splice edit = { 0 };

  self->n_replaced = search_edits_get_n_edits (edits);
  for (gsize i = 0; i < self->n_replaced; i++)
    {
      guint64 previous_end = edit.old.end;
      gsize length;

      search_edits_get_range (edits, i, &edit.old);
      search_edits_get_new_text (edits, i, &length);
      edit.new.start = edit.new.end + (edit.old.start - previous_end);
      edit.new.end = edit.new.start + length;

      add_splice (self, &edit);
      follow (&edit, old_selection.start, &self->selection.start);
      follow (&edit, old_selection.end, &self->selection.end);
    }
}

static void
prepare_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  EditorRewrite *self = data;
  GError *error = NULL;
  g_autoptr (SearchEdits) edits =
      search_replacer_replace_all (self->replacer, self->text, &self->scope, cancellable, &error);

  if (edits != NULL)
    {
      plan_splices (self, edits);
      self->result = search_edits_apply (edits, NULL);
      editor_check_new_text (self->result, &error);
    }

  if (error != NULL)
    g_task_return_error (task, error);
  else
    g_task_return_pointer (task, self, NULL);
}

/* The caller must cancel this if the buffer changes before it is applied. */
void
editor_rewrite_prepare_async (EditorBuffer *buffer,
                              SearchReplacer *replacer,
                              const SearchRange *scope,
                              guint64 top_of_screen,
                              GCancellable *cancellable,
                              GAsyncReadyCallback callback,
                              gpointer user_data)
{
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, user_data);
  EditorRewrite *self = g_new0 (EditorRewrite, 1);

  self->replacer = g_object_ref (replacer);
  self->text = editor_buffer_snapshot (buffer);
  self->scope = scope != NULL ? *scope : (SearchRange){ 0, search_text_get_length (self->text) };
  self->selection = editor_buffer_get_selection (buffer);
  self->top_of_screen = top_of_screen;
  self->splices = g_array_new (FALSE, FALSE, sizeof (Splice));

  g_task_set_task_data (task, self, rewrite_free);
  g_task_run_in_thread (task, prepare_in_thread);
}

/* The rewrite belongs to @result. */
EditorRewrite *
editor_rewrite_prepare_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_pointer (G_TASK (result), error);
}

/* Makes all the changes as one step of undo. Returns how many matches were replaced. */
guint64
editor_rewrite_apply (EditorRewrite *self, EditorBuffer *buffer)
{
  gtk_text_buffer_begin_user_action (GTK_TEXT_BUFFER (buffer));
  for (guint i = self->splices->len; i-- > 0;)
    {
      const Splice *splice = &g_array_index (self->splices, Splice, i);
      g_autoptr (GBytes) text = g_bytes_new_from_bytes (self->result, splice->new.start,
                                                        splice->new.end - splice->new.start);

      editor_buffer_splice (buffer, &splice->old, text);
    }
  gtk_text_buffer_end_user_action (GTK_TEXT_BUFFER (buffer));

  editor_buffer_select (buffer, self->selection.start, self->selection.end);
  return self->n_replaced;
}
