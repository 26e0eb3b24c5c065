#include <malloc.h>
#include <string.h>

#include "libsearch/live/search-context-private.h"
#include "live-support.h"

static void
search_for (SearchContext *context, const char *pattern, SearchOptions options)
{
  g_autoptr (SearchQuery) query = search_query_new (pattern, options);

  if (options & SEARCH_OPTION_APPROXIMATE)
    search_query_set_max_edits (query, 1);
  search_context_set_query (context, query);
}

static SearchContext *
context_new (const char *unit, guint n_units)
{
  g_autoptr (GString) content = g_string_new (NULL);
  g_autoptr (SearchDocument) document = search_document_new (NULL);

  for (guint i = 0; i < n_units; i++)
    g_string_append (content, unit);
  live_insert (document, 0, content->str);
  return search_context_new (document, NULL);
}

static gint64
await_count (SearchContext *context)
{
  g_autoptr (GError) error = NULL;

  search_context_wait (context, NULL, &error);
  g_assert_no_error (error);
  return search_context_get_count (context);
}

static void
test_no_query (void)
{
  g_autoptr (SearchContext) context = context_new ("text", 1);

  search_for (context, "t", SEARCH_OPTION_NONE);
  search_context_set_query (context, NULL);
  g_assert_false (search_context_get_busy (context));
  g_assert_cmpint (await_count (context), ==, 0);
  g_assert_null (search_context_get_strategy (context));
  g_assert_cmpint (search_context_find_next (context, 0, NULL, NULL), ==, SEARCH_ANSWER_NONE);
}

static void
assert_fails (SearchContext *context, SearchError code)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) counts = NULL;

  g_assert_false (search_context_wait (context, NULL, &error));
  g_assert_error (error, SEARCH_ERROR, (int) code);
  g_assert_error (search_context_get_error (context), SEARCH_ERROR, (int) code);
  g_assert_false (search_context_get_busy (context));
  g_assert_cmpint (search_context_get_count (context), ==, SEARCH_COUNT_UNKNOWN);
  g_assert_cmpint (search_context_find_nth (context, 0, NULL), ==, SEARCH_ANSWER_FAILED);
  g_assert_cmpint (search_context_find_density (context, 9, &counts), ==, SEARCH_ANSWER_FAILED);
}

static void
test_errors (void)
{
  g_autoptr (SearchContext) context = context_new ("a", 60);
  SearchDocument *document = search_context_get_document (context);

  search_for (context, "(", SEARCH_OPTION_REGEX);
  assert_fails (context, SEARCH_ERROR_BAD_PATTERN);
  live_insert (document, 60, "!");
  assert_fails (context, SEARCH_ERROR_BAD_PATTERN);

  search_for (context, "^(a|aa)+(?!a*!)", SEARCH_OPTION_REGEX);
  assert_fails (context, SEARCH_ERROR_LIMIT);
  search_document_replace (document, 60, 61, NULL, 0);
  g_assert_cmpint (await_count (context), ==, 1);
}

static void
test_scope_follows_edits (void)
{
  /* Each starts from the scope 10 to 20. */
  static const struct
  {
    SearchRange removed;
    const char *added;
    SearchRange scope;
  } cases[] = {
    { { 2, 2 }, "xx", { 12, 22 } },   { { 10, 10 }, "xx", { 10, 22 } },
    { { 20, 20 }, "xx", { 10, 22 } }, { { 21, 21 }, "xx", { 10, 20 } },
    { { 5, 10 }, "xx", { 7, 17 } },   { { 20, 25 }, "xx", { 10, 20 } },
    { { 5, 15 }, "xx", { 5, 12 } },   { { 15, 25 }, "xx", { 10, 17 } },
    { { 10, 20 }, "xx", { 10, 12 } }, { { 5, 25 }, "", { 5, 5 } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SearchContext) context = context_new ("x", 30);

      search_for (context, "x", SEARCH_OPTION_NONE);
      search_context_set_scope (context, &(SearchRange){ 10, 20 });
      g_assert_cmpint (await_count (context), ==, 10);
      search_document_replace (search_context_get_document (context), cases[i].removed.start,
                               cases[i].removed.end, (const guint8 *) cases[i].added,
                               strlen (cases[i].added));
      g_assert_cmpuint (search_context_get_scope (context)->start, ==, cases[i].scope.start);
      g_assert_cmpuint (search_context_get_scope (context)->end, ==, cases[i].scope.end);
      g_assert_cmpuint (await_count (context), ==, cases[i].scope.end - cases[i].scope.start);
    }
}

static void
test_edit_rescans_little (void)
{
  static const struct
  {
    const char *pattern;
    SearchOptions options;
  } cases[] = {
    { "needle", SEARCH_OPTION_NONE },
    { "NEEDLE", SEARCH_OPTION_IGNORE_CASE | SEARCH_OPTION_CANONICAL | SEARCH_OPTION_WHOLE_WORD },
    { "néedle", SEARCH_OPTION_IGNORE_ACCENTS },
    { "ne+dle", SEARCH_OPTION_REGEX },
    { "^absent$", SEARCH_OPTION_REGEX },
    { "neadle", SEARCH_OPTION_APPROXIMATE },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SearchContext) context =
          context_new ("a needle in a lot of hay and straw\n", 60000);
      gint64 count;
      guint64 n_scanned;

      search_for (context, cases[i].pattern, cases[i].options);
      count = await_count (context);
      n_scanned = search_worker_get_n_scanned (context->worker);

      live_insert (search_context_get_document (context), 350000, "one more needle ");
      g_assert_cmpint (await_count (context), ==, count > 0 ? count + 1 : 0);
      g_assert_cmpuint (search_worker_get_n_scanned (context->worker) - n_scanned, <,
                        n_scanned / 8);
    }
}

static void
test_memory_is_bounded (void)
{
  const guint n_matches = 4000000;
  g_autoptr (SearchContext) context = context_new ("e", n_matches);
  struct mallinfo2 before = mallinfo2 ();
  struct mallinfo2 after;

  if (before.uordblks + before.hblkhd < n_matches)
    {
      g_test_skip ("This allocator does not say how much it holds");
      return;
    }

  search_for (context, "e", SEARCH_OPTION_NONE);
  for (guint64 index = 0; index < n_matches; index += 50000)
    {
      SearchMatch match;

      while (search_context_find_nth (context, index, &match) == SEARCH_ANSWER_PENDING)
        g_assert_cmpint (await_count (context), ==, n_matches);
      g_assert_cmpuint (match.start, ==, index);
    }
  after = mallinfo2 ();
  g_assert_cmpuint (after.uordblks + after.hblkhd - before.uordblks - before.hblkhd, <,
                    n_matches * sizeof (SearchMatch) / 3);
}

static void
test_density_of_a_cluster (void)
{
  g_autoptr (SearchContext) context = context_new ("........\n", 100000 - 1);
  g_autoptr (GArray) counts = NULL;
  g_autofree char *cluster = g_strnfill (500, 'x');

  live_insert (search_context_get_document (context), 9 * G_GUINT64_CONSTANT (70050), cluster);
  search_for (context, "x", SEARCH_OPTION_NONE);
  g_assert_cmpint (await_count (context), ==, 500);
  g_assert_cmpint (search_context_find_density (context, 1000, &counts), ==, SEARCH_ANSWER_FOUND);
  for (guint band = 0; band < counts->len; band++)
    g_assert_cmpuint (g_array_index (counts, guint64, band), ==, band == 700 ? 500 : 0);
}

static void
increment (guint *counter)
{
  ++*counter;
}

static void
test_signals (void)
{
  g_autoptr (SearchContext) context = context_new ("one two ", 100);
  guint n_changes = 0, n_counts = 0, n_scopes = 0;

  g_signal_connect_swapped (context, "changed", G_CALLBACK (increment), &n_changes);
  g_signal_connect_swapped (context, "notify::count", G_CALLBACK (increment), &n_counts);
  g_signal_connect_swapped (context, "notify::scope", G_CALLBACK (increment), &n_scopes);
  search_for (context, "two", SEARCH_OPTION_NONE);
  search_context_set_scope (context, &(SearchRange){ 0, 80 });
  for (guint i = 0; i < 5; i++)
    live_insert (search_context_get_document (context), 0, "two");
  g_assert_cmpint (await_count (context), ==, 15);
  g_assert_cmpuint (n_changes, ==, 0);

  while (g_main_context_iteration (NULL, FALSE))
    continue;
  g_assert_cmpuint (n_changes, ==, 1);
  g_assert_cmpuint (n_counts, ==, 1);
  g_assert_cmpuint (n_scopes, ==, 2);
  g_assert_nonnull (search_context_get_strategy (context));
  g_assert_cmpint (search_context_get_search_time (context), >, 0);

  search_for (context, "two", SEARCH_OPTION_NONE);
  g_assert_false (search_context_get_busy (context));
  g_assert_false (g_main_context_pending (NULL));
}

static void
assert_count_is_new (SearchContext **context)
{
  g_assert_cmpint (await_count (*context), ==, 11);
}

static void
test_current_in_earlier_handler (void)
{
  g_autoptr (SearchText) text = search_text_new_from_string ("xxxxxxxxxx");
  g_autoptr (SearchDocument) document = search_document_new (text);
  g_autoptr (SearchContext) context = NULL;

  g_signal_connect_swapped (document, "changed", G_CALLBACK (assert_count_is_new), &context);
  context = search_context_new (document, NULL);
  search_for (context, "x", SEARCH_OPTION_NONE);
  g_assert_cmpint (await_count (context), ==, 10);
  live_insert (document, 0, "x");
}

int
main (int argc, char **argv)
{
  live_test_init (&argc, &argv);
  g_test_add_func ("/context/no-query", test_no_query);
  g_test_add_func ("/context/errors", test_errors);
  g_test_add_func ("/context/scope-follows-edits", test_scope_follows_edits);
  g_test_add_func ("/context/edit-rescans-little", test_edit_rescans_little);
  g_test_add_func ("/context/memory-is-bounded", test_memory_is_bounded);
  g_test_add_func ("/context/density-of-a-cluster", test_density_of_a_cluster);
  g_test_add_func ("/context/signals", test_signals);
  g_test_add_func ("/context/current-in-earlier-handler", test_current_in_earlier_handler);
  return g_test_run ();
}
