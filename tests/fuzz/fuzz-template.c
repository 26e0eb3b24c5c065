/* A template is refused, or gives the same whether a text is replaced whole or as a stream.
 * Input: a byte of flags, the template, a tab, the text. */
#include "fuzz.h"

static SearchMatcher *
get_matcher (gboolean is_regex)
{
  static SearchMatcher *matchers[2];

  if (matchers[is_regex] == NULL)
    {
      g_autoptr (SearchQuery) query =
          is_regex ? search_query_new ("(?<first>\\w)(\\w+)?|(?<=(-))$", SEARCH_OPTION_REGEX)
                   : search_query_new ("ss", SEARCH_OPTION_FULL_CASE);

      matchers[is_regex] = search_matcher_new (query, NULL, NULL, NULL);
    }
  return matchers[is_regex];
}

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  FuzzInput input = { data, size };
  guint8 flags = fuzz_take_byte (&input);
  g_autofree char *template = fuzz_take_string (&input);
  g_autoptr (GBytes) bytes = fuzz_take_rest (&input);
  g_autoptr (SearchText) text = search_text_new (bytes);
  g_autoptr (GInputStream) stream = g_memory_input_stream_new_from_bytes (bytes);
  g_autoptr (GOutputStream) output = g_memory_output_stream_new_resizable ();
  g_autoptr (GError) error = NULL;
  g_autoptr (SearchReplacer) replacer = search_replacer_new (
      get_matcher (!(flags & 2)), template, flags & SEARCH_REPLACE_PRESERVE_CASE, &error);
  g_autoptr (SearchEdits) edits = NULL;
  g_autoptr (GBytes) whole = NULL;
  g_autoptr (GBytes) streamed = NULL;

  if (replacer == NULL)
    {
      g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_TEMPLATE);
      g_assert_true (g_utf8_validate (error->message, -1, NULL));
      return 0;
    }

  edits = search_replacer_replace_all (replacer, text, NULL, NULL, NULL);
  whole = search_edits_apply (edits, NULL);
  g_assert_true (search_replacer_replace_stream (replacer, stream, output, NULL, NULL, NULL));
  g_output_stream_close (output, NULL, NULL);
  streamed = g_memory_output_stream_steal_as_bytes (G_MEMORY_OUTPUT_STREAM (output));
  g_assert_true (g_bytes_equal (whole, streamed));
  return 0;
}
