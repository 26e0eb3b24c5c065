/* A strategy that is held up shows what the owner's thread can do meanwhile. Were any of these
 * calls to wait for the search, the test would hang. */
#include <glib-unix.h>
#include <unistd.h>

#include "live-support.h"

#define LENGTH 1000000

typedef struct
{
  int gate[2];
  SearchDocument *document;
  SearchContext *context;
} Fixture;

static void
set_up (Fixture *self, gconstpointer data)
{
  const char *folders[] = { GATE_PLUGIN_DIR, NULL };
  g_autoptr (SearchRegistry) registry = search_registry_new (folders);
  g_autofree char *blank = g_strnfill (LENGTH, ' ');

  g_assert_true (g_unix_open_pipe (self->gate, FD_CLOEXEC, NULL));
  self->document = search_document_new (NULL);
  self->context = search_context_new (self->document, registry);
  live_insert (self->document, 0, blank);
  live_insert (self->document, LENGTH - 10, "x");
}

static void
open_gate (Fixture *self)
{
  g_assert_no_errno (close (self->gate[1]));
}

/* The pipe's reading end stays open for an abandoned worker that has yet to reach it. */
static void
tear_down (Fixture *self, gconstpointer data)
{
  g_clear_object (&self->context);
  g_object_unref (self->document);
}

static void
search_for (Fixture *self, const char *pattern)
{
  g_autoptr (SearchQuery) query = search_query_new (pattern, SEARCH_OPTION_NONE);
  g_autofree char *setting = g_strdup_printf ("pipe=%d", self->gate[0]);

  search_query_set_strategy (query, "gate");
  search_query_add_setting (query, setting);
  search_context_set_query (self->context, query);
}

static void
assert_count (Fixture *self, gint64 count)
{
  g_assert_true (search_context_wait (self->context, NULL, NULL));
  g_assert_cmpint (search_context_get_count (self->context), ==, count);
}

static void
test_visible_first (Fixture *self, gconstpointer data)
{
  SearchRange visible = { LENGTH - 100, LENGTH };
  g_autoptr (GArray) matches = NULL;

  live_insert (self->document, 0, "x!");
  search_context_set_visible_range (self->context, &visible);
  search_for (self, "x");
  while (search_context_find_in_range (self->context, &visible, &matches) == SEARCH_ANSWER_PENDING)
    g_main_context_iteration (NULL, TRUE);

  g_assert_cmpuint (matches->len, ==, 1);
  g_assert_true (search_context_get_busy (self->context));
  g_assert_cmpint (search_context_get_count (self->context), ==, SEARCH_COUNT_UNKNOWN);
  g_assert_cmpint (search_context_find_nth (self->context, 0, NULL), ==, SEARCH_ANSWER_PENDING);

  open_gate (self);
  assert_count (self, 2);
}

static void
test_new_query_overtakes (Fixture *self, gconstpointer data)
{
  search_for (self, "!");
  g_assert_null (search_context_get_matcher (self->context));
  search_for (self, "x");
  assert_count (self, 1);
  open_gate (self);
}

static void
test_edit_during_scan (Fixture *self, gconstpointer data)
{
  live_insert (self->document, 0, "xxx!");
  search_for (self, "x");
  while (search_context_get_matcher (self->context) == NULL)
    g_main_context_iteration (NULL, TRUE);

  search_document_replace (self->document, 0, 2, NULL, 0);
  open_gate (self);
  assert_count (self, 2);
}

static void
test_freed_during_scan (Fixture *self, gconstpointer data)
{
  gpointer context = self->context;

  live_insert (self->document, 0, "!");
  search_for (self, "x");
  g_object_add_weak_pointer (context, &context);
  g_clear_object (&self->context);
  g_assert_null (context);
  live_insert (self->document, 0, "x");
  open_gate (self);
}

static void
keep_result (GObject *source, GAsyncResult *result, gpointer kept)
{
  g_set_object ((GAsyncResult **) kept, result);
}

static gboolean
finish_wait (Fixture *self, GAsyncResult **result, GError **error)
{
  while (*result == NULL)
    g_main_context_iteration (NULL, TRUE);
  return search_context_wait_finish (self->context, *result, error);
}

static gpointer
cancel (gpointer cancellable)
{
  g_usleep (1000);
  g_cancellable_cancel (cancellable);
  return NULL;
}

static void
test_waits (Fixture *self, gconstpointer data)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GAsyncResult) cancelled = NULL;
  g_autoptr (GAsyncResult) patient = NULL;
  g_autoptr (GError) error = NULL;
  GThread *canceller;

  search_for (self, "!");
  search_context_wait_async (self->context, cancellable, keep_result, &cancelled);
  search_context_wait_async (self->context, NULL, keep_result, &patient);

  canceller = g_thread_new (NULL, cancel, cancellable);
  g_assert_false (search_context_wait (self->context, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_clear_error (&error);
  g_thread_join (canceller);
  g_assert_false (finish_wait (self, &cancelled, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_null (patient);

  search_for (self, "x");
  g_assert_true (finish_wait (self, &patient, NULL));
  g_assert_cmpint (search_context_get_count (self->context), ==, 1);
  open_gate (self);
}

static void
add (const char *path, void (*test) (Fixture *, gconstpointer))
{
  g_test_add (path, Fixture, NULL, set_up, test, tear_down);
}

int
main (int argc, char **argv)
{
  live_test_init (&argc, &argv);
  add ("/context/threads/visible-first", test_visible_first);
  add ("/context/threads/new-query-overtakes", test_new_query_overtakes);
  add ("/context/threads/edit-during-scan", test_edit_during_scan);
  add ("/context/threads/freed-during-scan", test_freed_during_scan);
  add ("/context/threads/waits", test_waits);
  return g_test_run ();
}
