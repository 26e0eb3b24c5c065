/* Rewriting an expression keeps it valid, and changes nothing in a text whose lines end in LF.
 * Input: the expression, a tab, the text. */
#include "fuzz.h"

#include "plugins/rules/regex/expression.h"

#define MATCH_LIMIT 10000

/* The interpreter without its shortcuts, so that only the rewriting is on trial. */
#define OPTIONS                                                                                    \
  (PCRE2_UTF | PCRE2_UCP | PCRE2_MULTILINE | PCRE2_NEVER_BACKSLASH_C | PCRE2_NO_START_OPTIMIZE |   \
   PCRE2_NO_AUTO_POSSESS)

G_DEFINE_AUTOPTR_CLEANUP_FUNC (pcre2_code, pcre2_code_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (pcre2_compile_context, pcre2_compile_context_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (pcre2_match_context, pcre2_match_context_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (pcre2_match_data, pcre2_match_data_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Rewriting, rewriting_clear)

static pcre2_code *
compile (const char *source, int *code)
{
  g_autoptr (pcre2_compile_context) context = pcre2_compile_context_create (NULL);
  gsize offset;

  pcre2_set_newline (context, PCRE2_NEWLINE_ANYCRLF);
  return pcre2_compile ((PCRE2_SPTR) source, strlen (source), OPTIONS, code, &offset, context);
}

/* Returns FALSE if PCRE2 could not tell. */
static gboolean
find (const pcre2_code *code, const char *text, SearchRange *range)
{
  g_autoptr (pcre2_match_context) context = pcre2_match_context_create (NULL);
  g_autoptr (pcre2_match_data) data = pcre2_match_data_create (1, NULL);
  const gsize *offsets = pcre2_get_ovector_pointer (data);
  int outcome;

  pcre2_set_match_limit (context, MATCH_LIMIT);
  outcome = pcre2_match (code, (PCRE2_SPTR) text, strlen (text), 0, 0, data, context);
  *range = outcome >= 0 ? (SearchRange){ offsets[0], offsets[1] } : (SearchRange){ G_MAXUINT64 };
  return outcome >= PCRE2_ERROR_NOMATCH;
}

static void
compare (const pcre2_code *original, const Rewriting *rewriting, Variant variant, const char *text)
{
  g_autoptr (GString) source = rewriting_get_source (rewriting, variant);
  int code;
  g_autoptr (pcre2_code) rewritten = compile (source->str, &code);
  SearchRange expected;
  SearchRange found;

  /* A look-behind may call a group that holds \n; and the rewriting is longer and deeper. */
  if (rewritten == NULL)
    g_assert_true (code == PCRE2_ERROR_LOOKBEHIND_NOT_FIXED_LENGTH ||
                   code == PCRE2_ERROR_PATTERN_TOO_LARGE ||
                   code == PCRE2_ERROR_PARENTHESES_NEST_TOO_DEEP);
  else if (find (original, text, &expected) && find (rewritten, text, &found))
    g_assert_cmpmem (&found, sizeof found, &expected, sizeof expected);
}

/* The rewriting makes these word characters. */
static gboolean
has_joiner (const char *text)
{
  for (; g_utf8_validate (text, -1, NULL) && *text != '\0'; text = g_utf8_next_char (text))
    if (g_unichar_ismark (g_utf8_get_char (text)) ||
        !g_unichar_isdefined (g_utf8_get_char (text)) ||
        (*text != '_' && g_unichar_type (g_utf8_get_char (text)) == G_UNICODE_CONNECT_PUNCTUATION))
      return TRUE;
  return FALSE;
}

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  FuzzInput input = { data, size };
  g_autofree char *pattern = fuzz_take_string (&input);
  g_autofree char *text = g_strdelimit (fuzz_take_string (&input), "\r", '\n');
  g_autoptr (pcre2_code) original = NULL;
  g_auto (Rewriting) rewriting;
  int code;

  /* It must survive any bytes at all. */
  rewriting_init (&rewriting, data, size);
  rewriting_clear (&rewriting);

  g_strdelimit (pattern, "\r", '\n');
  rewriting_init (&rewriting, (const guint8 *) pattern, strlen (pattern));
  original = compile (pattern, &code);
  if (original != NULL && rewriting.unsupported == NULL && !has_joiner (text))
    {
      compare (original, &rewriting, VARIANT_PLAIN, text);
      compare (original, &rewriting, VARIANT_GUARDED, text);
    }
  return 0;
}
