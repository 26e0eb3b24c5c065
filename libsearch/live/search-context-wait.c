/* Waiting until a SearchContext has nothing left to do, with or without a main loop. */

#include "config.h"

#include "search-context-private.h"

/**
 * search_context_wait:
 * @self: a context
 * @cancellable: (nullable): ends the wait, though not the search
 * @error: where to put the search's error
 *
 * Blocks until the count is known and each pending question has its answer ready. It needs no main
 * loop.
 *
 * Returns: `FALSE` if the search failed or the wait was cancelled
 */
gboolean
search_context_wait (SearchContext *self, GCancellable *cancellable, GError **error)
{
  SearchWorkerStatus status;

  g_return_val_if_fail (SEARCH_IS_CONTEXT (self), FALSE);

  if (self->worker != NULL)
    search_worker_wait (self->worker, cancellable);
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return FALSE;

  status = search_context_get_status (self);
  if (status.error != NULL)
    g_propagate_error (error, g_error_copy (status.error));
  return status.error == NULL;
}

static void
end_wait (GTask *task, GError *error)
{
  SearchContext *self = g_task_get_source_object (task);
  GSource *cancellation = g_task_get_task_data (task);

  g_signal_handlers_disconnect_by_data (self, task);
  if (cancellation != NULL)
    g_source_destroy (cancellation);

  if (error != NULL)
    g_task_return_error (task, error);
  else
    g_task_return_boolean (task, TRUE);
  g_object_unref (task);
}

static void
end_wait_if_settled (SearchContext *self, GTask *task)
{
  SearchWorkerStatus status = search_context_get_status (self);

  if (status.is_settled)
    end_wait (task, status.error != NULL ? g_error_copy (status.error) : NULL);
}

static gboolean
end_cancelled_wait (GCancellable *cancellable, gpointer task)
{
  GError *error = NULL;

  g_cancellable_set_error_if_cancelled (cancellable, &error);
  end_wait (task, error);
  return G_SOURCE_REMOVE;
}

/**
 * search_context_wait_async:
 * @self: a context
 * @cancellable: (nullable): ends the wait, though not the search
 * @callback: (scope async): called when the wait is over
 * @user_data: what to pass to @callback
 *
 * Waits as [method@Search.Context.wait] does, without blocking. If the query, scope or document
 * changes meanwhile, it waits for the new search.
 */
void
search_context_wait_async (SearchContext *self,
                           GCancellable *cancellable,
                           GAsyncReadyCallback callback,
                           gpointer user_data)
{
  GTask *task;

  g_return_if_fail (SEARCH_IS_CONTEXT (self));

  task = g_task_new (self, cancellable, callback, user_data);
  g_task_set_source_tag (task, search_context_wait_async);
  if (cancellable != NULL)
    {
      GSource *cancellation = g_cancellable_source_new (cancellable);

      g_source_set_callback (cancellation, G_SOURCE_FUNC (end_cancelled_wait), task, NULL);
      g_source_attach (cancellation, g_task_get_context (task));
      g_task_set_task_data (task, cancellation, (GDestroyNotify) g_source_unref);
    }
  g_signal_connect_after (self, "changed", G_CALLBACK (end_wait_if_settled), task);
  search_context_announce (self);
}

/**
 * search_context_wait_finish:
 * @self: a context
 * @result: what the callback was given
 * @error: where to put the search's error
 *
 * Ends [method@Search.Context.wait_async].
 *
 * Returns: `FALSE` if the search failed or the wait was cancelled
 */
gboolean
search_context_wait_finish (SearchContext *self, GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_task_is_valid (result, self), FALSE);

  return g_task_propagate_boolean (G_TASK (result), error);
}
