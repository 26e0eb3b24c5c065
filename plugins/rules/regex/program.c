#include "program.h"

/* With ALT_CIRCUMFLEX, ^ holds after a line end whether or not the window happens to end there.
 * Anchoring a leading .* to the line's start would lose the matches after a stray byte. In each
 * version of PCRE2 the shortcuts to where a match may start lose some, so our filter does that
 * job. */
#define OPTIONS                                                                                    \
  (PCRE2_UTF | PCRE2_UCP | PCRE2_MATCH_INVALID_UTF | PCRE2_MULTILINE | PCRE2_DOTALL |              \
   PCRE2_DUPNAMES | PCRE2_ALT_CIRCUMFLEX | PCRE2_NO_DOTSTAR_ANCHOR | PCRE2_NO_START_OPTIMIZE |     \
   PCRE2_USE_OFFSET_LIMIT)

/* With the groups that rewriting adds. */
#define MAX_REWRITTEN_NESTING (2 * MAX_NESTING + 8)

static void
program_free (Program *self)
{
  pcre2_code_free (self->code);
  g_free (self);
}

/* That shortcut assumes that nothing but the expression can reject a match. In 10.42 it also loses
 * sight of what follows an atomic group that takes nothing. */
static gboolean
may_possess (const Expression *expression, Variant variant)
{
  return !(variant & VARIANT_GUARDED) && !expression->has_atomic_group;
}

static Program *
program_new (const Syntax *syntax, const Expression *expression, Variant variant, GError **error)
{
  g_autoptr (GString) source = rewrite (expression, variant);
  pcre2_compile_context *context = pcre2_compile_context_create (NULL);
  Program self = { NULL };
  gsize jit_size = 0;
  gsize offset;
  int code;

  pcre2_set_newline (context, PCRE2_NEWLINE_ANYCRLF);
  pcre2_set_bsr (context, PCRE2_BSR_UNICODE);
  pcre2_set_parens_nest_limit (context, MAX_REWRITTEN_NESTING);
  self.code =
      pcre2_compile ((PCRE2_SPTR) source->str, source->len,
                     OPTIONS | (may_possess (expression, variant) ? 0 : PCRE2_NO_AUTO_POSSESS),
                     &code, &offset, context);
  pcre2_compile_context_free (context);
  if (self.code == NULL)
    {
      g_autofree char *reason = describe_pcre2_error (code);
      gboolean is_too_large = code == PCRE2_ERROR_PATTERN_TOO_LARGE;

      syntax_set_error (syntax, expression,
                        is_too_large ? 0 : rewrite_map_back (expression, variant, offset),
                        is_too_large ? SEARCH_PLUGIN_ERROR_LIMIT : SEARCH_PLUGIN_ERROR_BAD_PATTERN,
                        reason, error);
      return NULL;
    }

  /* Where the system forbids JIT, or the pattern does, PCRE2 interprets. */
  if (pcre2_jit_compile (self.code, PCRE2_JIT_COMPLETE | PCRE2_JIT_PARTIAL_HARD) == 0)
    pcre2_pattern_info (self.code, PCRE2_INFO_JITSIZE, &jit_size);
  self.has_jit = jit_size > 0;
  return g_memdup2 (&self, sizeof self);
}

const Program *
pattern_get_program (Pattern *self, const Syntax *syntax, Variant variant, GError **error)
{
  Program *known = __atomic_load_n (&self->variants[variant], __ATOMIC_ACQUIRE);
  Program *own = known == NULL ? program_new (syntax, self->expression, variant, error) : NULL;

  if (own == NULL)
    return known;
  if (__atomic_compare_exchange_n (&self->variants[variant], &known, own, FALSE, __ATOMIC_ACQ_REL,
                                   __ATOMIC_ACQUIRE))
    return own;
  program_free (own);
  return known;
}

void
pattern_clear (Pattern *self)
{
  for (guint i = 0; i < N_VARIANTS; i++)
    g_clear_pointer (&self->variants[i], program_free);
}
