/* Any text can be read as ignore rules and as git's configuration. The rules say what the last line
 * to say anything does, and a path with its marks escaped is a rule for itself.
 * Input: a path, then the text. */
#include "fuzz.h"

#include "libsearch/folder/choose/search-git-private.h"
#include "libsearch/folder/choose/search-ignore-private.h"

static SearchVerdict
judge (const char *rules, gsize length, const char *path)
{
  g_autoptr (SearchIgnore) ignore = search_ignore_new (rules, length, strlen (path) % 2);
  const char *slash = strrchr (path, '/');

  return search_ignore_judge (ignore, path, slash != NULL ? slash + 1 : path, strchr (path, '\0'),
                              *path % 2);
}

static void
check_rules (const char *text, gsize length, const char *path)
{
  SearchVerdict expected = SEARCH_VERDICT_NONE;

  for (gsize start = 0, end; start < length; start = end + 1)
    {
      /* Only the first line may have a BOM. */
      g_autoptr (GString) line = g_string_new (start > 0 ? "\n" : "");
      SearchVerdict verdict;

      for (end = start; end < length && text[end] != '\n'; end++)
        g_string_append_c (line, text[end]);
      verdict = judge (line->str, line->len, path);
      expected = verdict != SEARCH_VERDICT_NONE ? verdict : expected;
    }
  g_assert_cmpint (judge (text, length, path), ==, expected);
}

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  FuzzInput input = { data, size };
  g_autofree char *path = fuzz_take_string (&input);
  g_autoptr (GBytes) rest = fuzz_take_rest (&input);
  gsize length;
  const char *text = g_bytes_get_data (rest, &length);
  g_autofree char *configuration = g_strndup (length > 0 ? text : "", length);
  g_auto (SearchGitSettings) settings = { 0 };
  g_autoptr (GString) escaped = g_string_new ("/");

  search_git_settings_parse (&settings, configuration);
  if (*path == '\0' || g_str_has_suffix (path, "/") || strpbrk (path, "\r\n") != NULL)
    return 0;
  check_rules (text, length, path);
  for (const char *at = path; *at != '\0'; at++)
    g_string_append_c (g_string_append_c (escaped, '\\'), *at);
  g_assert_cmpint (judge (escaped->str, escaped->len, path), ==, SEARCH_VERDICT_IGNORE);
  return 0;
}
