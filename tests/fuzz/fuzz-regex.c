/* The parser takes what PCRE2 takes, and gives it PCRE2's meaning in a text whose lines end in LF.
 * Input: the expression, a tab, the text. */
#include "fuzz.h"

#include "tests/rules/interpreter.h"

static gboolean
has_any (const char *pattern, const char *const *parts)
{
  for (; *parts != NULL; parts++)
    if (strstr (pattern, *parts) != NULL)
      return TRUE;
  return FALSE;
}

/* Our words differ from those of PCRE2 10.42, and its Unicode may be older or newer than GLib's. */
static gboolean
is_plain (const char *text)
{
  if (!g_utf8_validate (text, -1, NULL))
    return FALSE;
  for (; *text != '\0'; text = g_utf8_next_char (text))
    if (g_utf8_get_char (text) > 0x52F || g_unichar_ismark (g_utf8_get_char (text)) ||
        g_unichar_type (g_utf8_get_char (text)) == G_UNICODE_OTHER_NUMBER)
      return FALSE;
  return TRUE;
}

/* Later versions read a few things otherwise, where we keep to this one. */
static gboolean
is_first_version (void)
{
  char version[64];

  pcre2_config (PCRE2_CONFIG_VERSION, version);
  return strcmp (version, "10.43") < 0;
}

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  /* With these we take more than PCRE2, or less; a look-behind may call a group that holds \n. */
  static const char *const own_syntax[] = {
    "\\u", "\\G", "(*", "(?<=", "(?<!", "(?<*", "(?C", NULL
  };
  static const char *const own_meaning[] = { "(*", "(?C", NULL };
  FuzzInput input = { data, size };
  g_autofree char *pattern = g_strdelimit (fuzz_take_string (&input), "\r", '\n');
  g_autofree char *text = g_strdelimit (fuzz_take_string (&input), "\r", '\n');
  Subject subject = { text, strlen (text), { 0, strlen (text) }, SEARCH_OPTION_REGEX };
  g_autoptr (pcre2_code) code = interpreter_compile (pattern, subject.options);
  g_autofree char *expected = NULL;

  if (code != NULL && is_first_version () && is_plain (text) && !has_any (pattern, own_meaning) &&
      strstr (pattern, "(?J") == NULL && strlen (pattern) < 200)
    expected = interpreter_list (&code, 1, &subject);

  for (guint round = 0; round < 3; round++)
    {
      g_autoptr (SearchQuery) query = search_query_new (NULL, subject.options);
      g_autoptr (SearchMatcher) matcher = NULL;
      g_autoptr (GError) error = NULL;

      /* It must survive any bytes at all. */
      if (round == 2)
        search_query_add_bytes (query, data, size);
      else
        search_query_add_pattern (query, pattern);
      if (round == 1)
        search_query_add_setting (query, "match-limit=100000");
      matcher = search_matcher_new (query, NULL, NULL, &error);
      if (round == 2 || g_error_matches (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT))
        continue;

      if (is_first_version () && !has_any (pattern, own_syntax) && code != NULL)
        g_assert_no_error (error);
      else if (is_first_version () && !has_any (pattern, own_syntax) && round == 1)
        g_assert_null (matcher);
      if (matcher != NULL && expected != NULL && search_matcher_get_n_groups (matcher) < 100)
        assert_same_list (matcher, &subject, expected);
    }
  return 0;
}
