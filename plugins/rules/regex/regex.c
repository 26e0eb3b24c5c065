/* Regular expressions, by PCRE2 and its JIT compiler. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "../characters.h"
#include "../expression/literals.h"
#include "pace.h"
#include "program.h"

/* For each byte, when it tries every place. */
#define TRYING_NS 5.0

/* About what the two compiled forms of a short expression take; for refusing before any work. */
#define LEAST_EXPRESSION_SIZE 4096

static const SearchPluginSetting settings[] = {
  { "match-limit", N_ ("How many steps one attempt to match may take"),
    G_STRINGIFY (DEFAULT_MATCH_LIMIT) },
  { NULL },
};

static void
regex_free (gpointer prepared)
{
  Regex *self = prepared;

  for (gsize i = 0; self->patterns != NULL && i < self->syntax->n_expressions; i++)
    pattern_clear (&self->patterns[i]);
  g_free (self->patterns);
  g_free (self->filter);
  g_free (self->detail);
  g_clear_pointer (&self->syntax, syntax_free);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Regex, regex_free)

static gboolean
read_match_limit (Regex *self, const char *setting, GError **error)
{
  guint64 limit;

  if (!g_ascii_string_to_unsigned (setting, 10, 1, G_MAXINT32, &limit, NULL))
    {
      g_set_error (error, SEARCH_PLUGIN_ERROR, SEARCH_PLUGIN_ERROR_BAD_SETTING,
                   _ ("match-limit must be a number from 1 to %d"), G_MAXINT32);
      return FALSE;
    }
  self->match_limit = limit;
  return TRUE;
}

static gsize
get_size (const Program *program, guint32 what)
{
  gsize size = 0;

  pcre2_pattern_info (program->code, what, &size);
  return size;
}

static gboolean
prepare_pattern (Regex *self, gsize index, GError **error)
{
  const Expression *expression = &self->syntax->expressions[index];
  Pattern *pattern = &self->patterns[index];
  const Program *program;
  guint32 longest_look = 0;

  pattern->expression = expression;
  pattern->leading_run = self->syntax->whole_word ? NULL : find_leading_run (expression);
  pattern->may_be_empty = expression->is_opaque || node_may_be_empty (expression->root);
  program = pattern_get_program (pattern, self->syntax, self->usual_variant, error);
  if (program == NULL)
    return FALSE;

  /* Look-behinds may nest, and the innermost may hold a \b or ^ that looks one further. */
  pcre2_pattern_info (program->code, PCRE2_INFO_MAXLOOKBEHIND, &longest_look);
  self->look_behind =
      MAX (self->look_behind,
           ((gsize) longest_look * expression->n_look_behinds + 2) * MAX_CHARACTER_LENGTH);
  self->table_bytes += get_size (program, PCRE2_INFO_SIZE) + get_size (program, PCRE2_INFO_JITSIZE);
  return TRUE;
}

static gpointer
regex_prepare (const SearchPluginRequest *request, GError **error)
{
  g_autoptr (Regex) self = g_new0 (Regex, 1);

  if (!read_match_limit (self, request->settings[0], error) ||
      !search_plugin_check_table_size (request, request->n_patterns, LEAST_EXPRESSION_SIZE,
                                       error) ||
      (self->syntax = syntax_parse (request, error)) == NULL)
    return NULL;

  self->usual_variant = self->syntax->whole_word ? VARIANT_GUARDED : VARIANT_PLAIN;
  self->patterns = g_new0 (Pattern, request->n_patterns);
  for (gsize i = 0; i < request->n_patterns; i++)
    if (!prepare_pattern (self, i, error) ||
        !search_plugin_check_table_size (request, self->table_bytes, 1, error))
      return NULL;

  self->filter =
      filter_new (self->syntax, request,
                  self->patterns->variants[self->usual_variant]->has_jit ? _ ("PCRE2 with JIT")
                                                                         : _ ("PCRE2 without JIT"),
                  TRYING_NS, &self->detail);
  return g_steal_pointer (&self);
}

static void
regex_get_facts (gconstpointer prepared, SearchPluginFacts *facts)
{
  const Regex *self = prepared;

  syntax_get_facts (self->syntax, facts);
  facts->table_bytes += self->table_bytes + (self->filter != NULL ? sizeof (Filter) : 0);
  facts->detail = self->detail;
  facts->look_behind = self->look_behind;
}

static void
regex_list_required (gconstpointer prepared, SearchLiteralsFunc func, gpointer data)
{
  literals_list_required (((const Regex *) prepared)->syntax, func, data);
}

/* Each pattern takes a pass of its own; what a pass costs depends too much on it to say more. */
static double
regex_estimate (const SearchPluginRequest *request)
{
  return 1.0 * request->n_patterns;
}

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPlugin plugin = {
    .abi_version = SEARCH_PLUGIN_ABI_VERSION,
    .struct_size = sizeof (SearchPlugin),
    .id = "regex",
    .name = N_ ("Regular expression"),
    .summary = N_ ("Perl-compatible regular expressions, compiled to machine code by PCRE2"),
    .capabilities =
        SEARCH_CAPABILITY_REGEX | SEARCH_CAPABILITY_MANY_PATTERNS | SEARCH_CAPABILITY_ESTIMATE,
    .settings = settings,
    .prepare = regex_prepare,
    .free = regex_free,
    .get_facts = regex_get_facts,
    .estimate = regex_estimate,
    .scan_rules = regex_scan,
    .list_required = regex_list_required,
  };

  return &plugin;
}
