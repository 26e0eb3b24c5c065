/* Another project's program. It prints 2 if the library and its plugins are found. */
#include <libsearch/libsearch.h>

int
main (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SearchText) text = search_text_new_from_string ("CORAÇÃO, coração");
  g_autoptr (SearchQuery) query = search_query_new ("coração", SEARCH_OPTION_IGNORE_CASE);
  g_autoptr (SearchMatcher) matcher = search_matcher_new (query, text, NULL, &error);
  guint64 count;

  if (matcher == NULL || !search_matcher_count (matcher, text, NULL, &count, NULL, &error))
    {
      g_printerr ("%s\n", error->message);
      return 1;
    }
  g_print ("%" G_GUINT64_FORMAT "\n", count);
  return 0;
}
