/* Puts any bytes, of any size, into a mirror's buffer, without holding up the main loop. */

#include "config.h"

#include <glib/gi18n-lib.h>

#include "search-gtk-disguise-private.h"
#include "search-gtk-mirror-private.h"

/* What GTK inserts in about 10 ms. */
#define FILL_STEP (128 * 1024)

typedef struct
{
  SearchText *text;
  SearchText *ruler; /* NULL if the text needs no disguise */
  GBytes *shown;
  gboolean has_stand_ins;
  gboolean had_undo;
  gsize filled;
} Fill;

static void
fill_free (gpointer data)
{
  Fill *fill = data;

  g_object_unref (fill->text);
  g_clear_object (&fill->ruler);
  g_bytes_unref (fill->shown);
  g_free (fill);
}

static void
empty_buffer (SearchGtkMirror *self)
{
  self->is_splicing = TRUE;
  gtk_text_buffer_set_text (self->buffer, "", 0);
  self->is_splicing = FALSE;
}

/* Appends a little, never half of a character or a CRLF. */
static void
fill_some (SearchGtkMirror *self, Fill *fill)
{
  gsize length, from = fill->filled;
  const char *data = g_bytes_get_data (fill->shown, &length);
  gsize to = MIN (from + FILL_STEP, length);
  GtkTextIter iter;

  while (to < length && ((data[to] & 0xC0) == 0x80 || (data[to] == '\n' && data[to - 1] == '\r')))
    to++;

  gtk_text_buffer_get_end_iter (self->buffer, &iter);
  self->is_splicing = TRUE;
  gtk_text_buffer_insert (self->buffer, &iter, data + from, to - from);
  self->is_splicing = FALSE;

  /* Left at the end, the cursor would be measured again at every step. */
  if (from == 0)
    search_gtk_mirror_select (self, 0, 0);
  fill->filled = to;
  self->progress = (double) to / length;
}

static void
end_fill (SearchGtkMirror *self, Fill *fill, gboolean is_whole)
{
  if (is_whole)
    {
      self->ruler = fill->ruler != NULL ? search_document_new (fill->ruler) : NULL;
      self->has_stand_ins = fill->has_stand_ins;
      search_document_set_text (self->document, fill->text);
    }
  else
    empty_buffer (self);

  gtk_text_buffer_set_enable_undo (self->buffer, fill->had_undo);
  self->is_filling = self->is_working = self->has_exact_selection = FALSE;
  search_gtk_mirror_unlock (self);
}

static gboolean
fill_step (gpointer user_data)
{
  GTask *task = user_data;
  SearchGtkMirror *self = g_task_get_source_object (task);
  Fill *fill = g_task_get_task_data (task);
  gboolean cancelled = g_cancellable_is_cancelled (g_task_get_cancellable (task));

  if (!cancelled && fill->filled < g_bytes_get_size (fill->shown))
    {
      fill_some (self, fill);
      return G_SOURCE_CONTINUE;
    }

  end_fill (self, fill, !cancelled);
  if (!cancelled || !g_task_return_error_if_cancelled (task))
    g_task_return_boolean (task, TRUE);
  return G_SOURCE_REMOVE;
}

static void
on_prepared (GObject *source, GAsyncResult *result, gpointer task)
{
  g_idle_add_full (SEARCH_GTK_WORK_PRIORITY, fill_step, task, g_object_unref);
}

/* Counting lines builds a text's table of positions here, rather than on the main thread. */
static void
prepare_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Fill *fill = data;
  gsize length;
  const char *bytes = g_bytes_get_data (fill->shown, &length);

  search_text_get_n_lines (fill->text);
  fill->has_stand_ins = length > 0 && !g_utf8_validate_len (bytes, length, NULL);
  if (fill->has_stand_ins || search_gtk_has_line_over (bytes, length, SEARCH_GTK_MAX_FLUENT_LINE))
    {
      GString *shown = search_gtk_disguise (bytes, length, SEARCH_GTK_MAX_FLUENT_LINE);
      GString *marks = g_string_sized_new (shown->len);
      g_autoptr (GBytes) ruler = NULL;

      search_gtk_undisguise (shown->str, shown->len, NULL, marks);
      ruler = g_string_free_to_bytes (marks);
      fill->ruler = search_text_new (ruler);
      search_text_get_n_lines (fill->ruler);
      g_bytes_unref (fill->shown);
      fill->shown = g_string_free_to_bytes (shown);
    }
  g_task_return_boolean (task, TRUE);
}

/**
 * search_gtk_mirror_fill_async:
 * @self: a mirror
 * @bytes: the new text, which need not be valid UTF-8
 * @cancellable: (nullable): to give up, which leaves the buffer empty
 * @callback: (scope async) (nullable): called at the end
 * @user_data: passed to @callback
 *
 * Empties the buffer and its history at once, and then fills it a little at a time. It is locked
 * meanwhile.
 *
 * The document gets exactly @bytes. The buffer gets a stand-in for each NUL and stray byte, and
 * breaks in each line of over 20,000 characters. It can be edited as usual, but its own text is then
 * not the one to save or to copy.
 */
void
search_gtk_mirror_fill_async (SearchGtkMirror *self,
                              GBytes *bytes,
                              GCancellable *cancellable,
                              GAsyncReadyCallback callback,
                              gpointer user_data)
{
  g_autoptr (SearchText) empty = search_text_new_from_string ("");
  g_autoptr (GTask) preparation = NULL;
  GTask *task;
  Fill *fill;

  g_return_if_fail (SEARCH_GTK_IS_MIRROR (self));
  g_return_if_fail (bytes != NULL);

  if (self->is_working)
    {
      g_task_report_new_error (self, callback, user_data, NULL, G_IO_ERROR, G_IO_ERROR_BUSY, "%s",
                               _ ("The text cannot be changed just now"));
      return;
    }

  fill = g_new0 (Fill, 1);
  fill->text = search_text_new (bytes);
  fill->shown = g_bytes_ref (bytes);
  fill->had_undo = gtk_text_buffer_get_enable_undo (self->buffer);
  task = g_task_new (self, cancellable, callback, user_data);
  g_task_set_task_data (task, fill, fill_free);
  g_task_set_check_cancellable (task, FALSE);

  self->is_filling = self->is_working = TRUE;
  self->has_stand_ins = self->has_exact_selection = FALSE;
  self->progress = 0;
  g_clear_object (&self->ruler);
  search_document_set_text (self->document, empty);
  search_gtk_mirror_lock (self);
  gtk_text_buffer_set_enable_undo (self->buffer, FALSE);
  empty_buffer (self);

  preparation = g_task_new (NULL, NULL, on_prepared, task);
  g_task_set_task_data (preparation, fill, NULL);
  g_task_run_in_thread (preparation, prepare_in_thread);
}

/**
 * search_gtk_mirror_fill_finish:
 * @self: a mirror
 * @result: what the callback was given
 * @error: set if the fill was cancelled, or another or a Replace All was under way
 *
 * Ends a fill.
 *
 * Returns: `TRUE` if the buffer holds the whole text
 */
gboolean
search_gtk_mirror_fill_finish (SearchGtkMirror *self, GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_task_is_valid (result, self), FALSE);

  return g_task_propagate_boolean (G_TASK (result), error);
}
