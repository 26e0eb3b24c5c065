#include "config.h"

#include "expression.h"

#include <glib/gi18n-lib.h>

/* With ALT_CIRCUMFLEX, ^ holds after a line end whether or not the window happens to end there.
 * Anchoring a leading .* to the line's start would lose the matches after a stray byte. */
#define OPTIONS                                                                                    \
  (PCRE2_UTF | PCRE2_UCP | PCRE2_MATCH_INVALID_UTF | PCRE2_MULTILINE | PCRE2_ALT_CIRCUMFLEX |      \
   PCRE2_NO_DOTSTAR_ANCHOR | PCRE2_NEVER_BACKSLASH_C | PCRE2_USE_OFFSET_LIMIT)

/* That shortcut assumes that nothing but the expression can reject a match. */
#define GUARDED_OPTIONS PCRE2_NO_AUTO_POSSESS

char *
describe_pcre2_error (int code)
{
  PCRE2_UCHAR message[256] = "";

  pcre2_get_error_message (code, message, sizeof message);
  return g_strdup ((const char *) message);
}

static pcre2_code *
compile (const void *source, gsize length, guint32 options, int *code, gsize *offset)
{
  pcre2_compile_context *context = pcre2_compile_context_create (NULL);
  pcre2_code *compiled;

  pcre2_set_newline (context, PCRE2_NEWLINE_ANYCRLF);
  compiled =
      pcre2_compile (length > 0 ? source : "", length, OPTIONS | options, code, offset, context);
  pcre2_compile_context_free (context);
  return compiled;
}

gboolean
expression_check (const SearchPluginPattern *pattern, GError **error)
{
  g_autofree char *reason = NULL;
  gsize offset;
  gulong column = 0;
  int code;
  pcre2_code *compiled = compile (pattern->bytes, pattern->length, 0, &code, &offset);

  if (compiled != NULL)
    {
      pcre2_code_free (compiled);
      return TRUE;
    }

  for (gsize i = 0; i <= offset && i < pattern->length; i++)
    column += (pattern->bytes[i] & 0xC0) != 0x80;
  reason = describe_pcre2_error (code);
  g_set_error (error, SEARCH_PLUGIN_ERROR,
               code == PCRE2_ERROR_PATTERN_TOO_LARGE ? SEARCH_PLUGIN_ERROR_LIMIT
                                                     : SEARCH_PLUGIN_ERROR_BAD_PATTERN,
               _ ("Bad regular expression at character %lu: %s"), MAX (column, 1), reason);
  return FALSE;
}

guint32
program_get_number (const Program *self, guint32 what)
{
  guint32 number = 0;

  pcre2_pattern_info (self->code, what, &number);
  return number;
}

/* PCRE2 10.42 takes the two letters of (?=a)b?a for two in the text, and so misses a lone a. */
static gboolean
may_miscount_letters (const Program *self, const Rewriting *rewriting)
{
  return rewriting->may_look_ahead && program_get_number (self, PCRE2_INFO_LASTCODETYPE) == 1 &&
         g_ascii_tolower (program_get_number (self, PCRE2_INFO_FIRSTCODEUNIT)) ==
             g_ascii_tolower (program_get_number (self, PCRE2_INFO_LASTCODEUNIT));
}

gboolean
program_compile (Program *self,
                 const Rewriting *rewriting,
                 gboolean ignore_case,
                 Variant variant,
                 GError **error)
{
  g_autoptr (GString) source = rewriting_get_source (rewriting, variant);
  guint32 options =
      (ignore_case ? PCRE2_CASELESS : 0) | (variant == VARIANT_GUARDED ? GUARDED_OPTIONS : 0);
  gsize jit_size = 0;
  gsize offset;
  int code;

  self->variant = variant;
  self->code = compile (source->str, source->len, options, &code, &offset);
  if (self->code != NULL && may_miscount_letters (self, rewriting))
    {
      pcre2_code_free (self->code);
      self->code =
          compile (source->str, source->len, options | PCRE2_NO_START_OPTIMIZE, &code, &offset);
    }
  if (self->code == NULL)
    {
      g_autofree char *reason = describe_pcre2_error (code);

      g_set_error (error, SEARCH_PLUGIN_ERROR, SEARCH_PLUGIN_ERROR_BAD_PATTERN,
                   _ ("Bad regular expression: %s"), reason);
      return FALSE;
    }

  /* Where the system forbids JIT, or the pattern does, PCRE2 interprets. */
  if (pcre2_jit_compile (self->code, PCRE2_JIT_COMPLETE | PCRE2_JIT_PARTIAL_HARD) == 0)
    pcre2_pattern_info (self->code, PCRE2_INFO_JITSIZE, &jit_size);
  self->has_jit = jit_size > 0;
  return TRUE;
}
