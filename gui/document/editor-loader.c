/* Puts a text of any size into a buffer, without holding up the main loop. */

#include "config.h"

#include "document/editor-loader.h"

/* After drawing, so that progress shows, but before GTK's endless measuring of lines. */
#define FILL_PRIORITY (GDK_PRIORITY_REDRAW + 1)

typedef struct
{
  EditorDisplayText *display;
  gsize filled;
  double *progress;
} Fill;

static void
fill_free (gpointer data)
{
  Fill *fill = data;

  g_clear_pointer (&fill->display, editor_display_text_free);
  g_free (fill);
}

static gboolean
fill_step (gpointer user_data)
{
  GTask *task = user_data;
  EditorBuffer *buffer = g_task_get_source_object (task);
  Fill *fill = g_task_get_task_data (task);
  gsize length = g_bytes_get_size (fill->display->shown);
  gboolean cancelled = g_cancellable_is_cancelled (g_task_get_cancellable (task));

  if (!cancelled)
    fill->filled = editor_buffer_fill_some (buffer, fill->display, fill->filled);
  if (!cancelled && fill->filled < length)
    {
      *fill->progress = (double) fill->filled / length;
      return G_SOURCE_CONTINUE;
    }

  editor_buffer_end_fill (buffer, cancelled ? NULL : fill->display);
  if (!g_task_return_error_if_cancelled (task))
    g_task_return_boolean (task, TRUE);
  return G_SOURCE_REMOVE;
}

static void
on_prepared (GObject *source, GAsyncResult *result, gpointer user_data)
{
  GTask *task = user_data;
  Fill *fill = g_task_get_task_data (task);

  fill->display = g_task_propagate_pointer (G_TASK (result), NULL);
  g_idle_add_full (FILL_PRIORITY, fill_step, task, g_object_unref);
}

static void
prepare_in_thread (GTask *task, gpointer source, gpointer bytes, GCancellable *cancellable)
{
  g_task_return_pointer (task, editor_display_text_new (bytes),
                         (GDestroyNotify) editor_display_text_free);
}

/* Keeps *@progress up to date until it calls back. If cancelled, it leaves the buffer empty. */
void
editor_fill_buffer_async (EditorBuffer *buffer,
                          GBytes *bytes,
                          double *progress,
                          GCancellable *cancellable,
                          GAsyncReadyCallback callback,
                          gpointer user_data)
{
  GTask *task = g_task_new (buffer, cancellable, callback, user_data);
  g_autoptr (GTask) preparation = g_task_new (NULL, NULL, on_prepared, task);
  Fill *fill = g_new0 (Fill, 1);

  fill->progress = progress;
  g_task_set_task_data (task, fill, fill_free);
  g_task_set_check_cancellable (task, FALSE);
  editor_buffer_begin_fill (buffer);

  g_task_set_task_data (preparation, g_bytes_ref (bytes), (GDestroyNotify) g_bytes_unref);
  g_task_run_in_thread (preparation, prepare_in_thread);
}

gboolean
editor_fill_buffer_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_boolean (G_TASK (result), error);
}
