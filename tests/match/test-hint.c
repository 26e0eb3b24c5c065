#include "support.h"

#define CASELESS SEARCH_OPTION_IGNORE_CASE
#define ACCENTS SEARCH_OPTION_IGNORE_ACCENTS
#define LOOSE SEARCH_OPTION_LOOSE
#define TYPO SEARCH_OPTION_APPROXIMATE

static const char story[] = "O coração, o coração. It’s the Grey\n owl at the Café  Noir.";

static void
test_least_loosening (void)
{
  static const struct
  {
    const char *pattern;
    SearchOptions options;
    SearchOptions looser;
    const char *message;
    const char *strategy;
  } cases[] = {
    { "CORAÇÃO", 0, CASELESS, "2 matches if case is ignored" },
    { "CORAÇÃO", SEARCH_OPTION_SMART_CASE, CASELESS, "2 matches if case is ignored" },
    { "coracao", 0, ACCENTS, "2 matches if accents are ignored" },
    { "cafe", 0, CASELESS | ACCENTS, "1 match if case and accents are ignored" },
    { "cafe", CASELESS, CASELESS | ACCENTS, "1 match if accents are ignored" },
    { "It's", 0, LOOSE, "1 match if spacing and typography are ignored" },
    { "grey owl", 0, CASELESS | LOOSE, "1 match if case, spacing and typography are ignored" },
    { "Cafe Noir", 0, ACCENTS | LOOSE, "1 match if accents, spacing and typography are ignored" },
    { "cafe noir", 0, CASELESS | ACCENTS | LOOSE,
      "1 match if case, accents, spacing and typography are ignored" },
    { "Gray", 0, TYPO, "1 match if one typo is allowed" },
    { "Gray", 0, TYPO, "1 match if one typo is allowed", "kmp" },
    { "GRAY", 0, CASELESS | TYPO, "1 match if case is ignored and one typo is allowed" },
    { "gr.y", SEARCH_OPTION_REGEX, SEARCH_OPTION_REGEX | CASELESS, "1 match if case is ignored" },
    { "caf[e]", SEARCH_OPTION_REGEX },
    { "Gray", SEARCH_OPTION_OVERLAP },
    { "zebra" },
    { "oz" },
  };
  g_autoptr (SearchText) text = search_text_new_from_string (story);

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SearchQuery) query =
          make_query (cases[i].pattern, cases[i].options, cases[i].strategy);
      g_autoptr (GError) error = NULL;
      g_autoptr (SearchHint) hint = search_hint_find (query, text, NULL, NULL, NULL, &error);
      g_autoptr (GArray) matches = NULL;

      g_assert_no_error (error);
      g_assert_cmpstr (hint != NULL ? search_hint_get_message (hint) : NULL, ==, cases[i].message);
      if (hint == NULL)
        continue;
      matches = find_all (search_hint_get_query (hint), text);
      g_assert_cmpuint (search_query_get_options (search_hint_get_query (hint)), ==,
                        cases[i].looser);
      g_assert_cmpuint (search_hint_get_count (hint), ==, matches->len);
    }
}

static void
test_errors (void)
{
  g_autoptr (SearchText) text = search_text_new_from_string (story);
  g_autoptr (SearchQuery) unknown = make_query ("owl", 0, "no-such-strategy");
  g_autoptr (SearchQuery) malformed = make_query ("(", SEARCH_OPTION_REGEX, NULL);
  g_autoptr (GError) no_strategy = NULL;
  g_autoptr (GError) bad_pattern = NULL;
  g_autoptr (GError) bad_range = NULL;

  g_assert_null (search_hint_find (unknown, text, NULL, NULL, NULL, &no_strategy));
  g_assert_error (no_strategy, SEARCH_ERROR, SEARCH_ERROR_NO_STRATEGY);
  g_assert_null (search_hint_find (malformed, text, NULL, NULL, NULL, &bad_pattern));
  g_assert_error (bad_pattern, SEARCH_ERROR, SEARCH_ERROR_BAD_PATTERN);
  g_assert_null (
      search_hint_find (malformed, text, &(SearchRange){ 0, 999 }, NULL, NULL, &bad_range));
  g_assert_error (bad_range, SEARCH_ERROR, SEARCH_ERROR_BAD_RANGE);
}

static void
keep_result (GObject *source, GAsyncResult *result, gpointer kept)
{
  *(GAsyncResult **) kept = g_object_ref (result);
}

static SearchHint *
find_in_background (const char *pattern, gboolean cancels, GError **error)
{
  g_autoptr (SearchText) text = search_text_new_from_string (story);
  g_autoptr (SearchQuery) query = make_query (pattern, 0, NULL);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GAsyncResult) result = NULL;

  search_hint_find_async (query, text, &(SearchRange){ 0, 12 }, NULL, cancellable, keep_result,
                          &result);
  if (cancels)
    g_cancellable_cancel (cancellable);
  while (result == NULL)
    g_main_context_iteration (NULL, TRUE);
  return search_hint_find_finish (result, error);
}

static void
test_async (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SearchHint) hint = find_in_background ("coracao", FALSE, &error);

  g_assert_cmpuint (search_hint_get_count (hint), ==, 1);
  g_assert_null (find_in_background ("GREY", FALSE, &error));
  g_assert_no_error (error);
  g_assert_null (find_in_background ("coracao", TRUE, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/hint/least-loosening", test_least_loosening);
  g_test_add_func ("/hint/errors", test_errors);
  g_test_add_func ("/hint/async", test_async);
  return g_test_run ();
}
