/* Regular expressions, by PCRE2 and its JIT compiler. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "../characters.h"
#include "expression.h"
#include "pace.h"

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

  for (gsize i = 0; i < self->n_expressions; i++)
    {
      rewriting_clear (&self->expressions[i].rewriting);
      pcre2_code_free (self->expressions[i].program.code);
    }
  g_free (self->expressions);
  g_ptr_array_unref (self->group_names);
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

static gboolean
add_expression (Regex *self, const SearchPluginPattern *pattern, GError **error)
{
  Rewriting *rewriting = &self->expressions[self->n_expressions].rewriting;

  if (!expression_check (pattern, error))
    return FALSE;
  rewriting_init (rewriting, pattern->bytes, pattern->length);
  self->n_expressions++;
  if (rewriting->unsupported == NULL)
    return TRUE;

  g_set_error (error, SEARCH_PLUGIN_ERROR, SEARCH_PLUGIN_ERROR_BAD_PATTERN,
               _ ("%s is not supported in regular expressions"), rewriting->unsupported);
  return FALSE;
}

static gboolean
should_ignore_case (const Regex *self, SearchPluginFlags flags)
{
  if (flags & SEARCH_PLUGIN_IGNORE_CASE)
    return TRUE;
  for (gsize i = 0; i < self->n_expressions; i++)
    if (self->expressions[i].rewriting.has_capital)
      return FALSE;
  return (flags & SEARCH_PLUGIN_SMART_CASE) != 0;
}

static gsize
get_size (const Expression *expression, guint32 what)
{
  gsize size = 0;

  pcre2_pattern_info (expression->program.code, what, &size);
  return size;
}

static void
measure (Regex *self, Expression *expression)
{
  /* Look-behinds may nest, and the innermost may hold a \b or ^ that looks one further. */
  gsize n_behind = (gsize) program_get_number (&expression->program, PCRE2_INFO_MAXLOOKBEHIND) *
                       expression->rewriting.n_look_behinds +
                   2;

  expression->n_groups = program_get_number (&expression->program, PCRE2_INFO_CAPTURECOUNT);
  expression->may_be_empty = program_get_number (&expression->program, PCRE2_INFO_MATCHEMPTY);
  self->n_numbered_groups = MAX (self->n_numbered_groups, expression->n_groups);
  self->facts.look_behind = MAX (self->facts.look_behind, n_behind * MAX_CHARACTER_LENGTH);
  self->facts.table_bytes +=
      get_size (expression, PCRE2_INFO_SIZE) + get_size (expression, PCRE2_INFO_JITSIZE);
}

static void
name_groups (Regex *self, const Expression *expression, GHashTable *known)
{
  guint32 entry_size = program_get_number (&expression->program, PCRE2_INFO_NAMEENTRYSIZE);
  gboolean numbers_are_fixed =
      self->n_expressions == 1 && !program_get_number (&expression->program, PCRE2_INFO_JCHANGED);
  guint8 *entry = NULL;

  pcre2_pattern_info (expression->program.code, PCRE2_INFO_NAMETABLE, &entry);
  for (guint32 n = program_get_number (&expression->program, PCRE2_INFO_NAMECOUNT); n > 0;
       n--, entry += entry_size)
    {
      guint number = entry[0] << 8 | entry[1];
      char *name = (char *) entry + 2;

      if (numbers_are_fixed)
        self->group_names->pdata[number - 1] = name;
      else if (g_hash_table_add (known, name))
        g_ptr_array_add (self->group_names, name);
    }
}

static void
describe_groups (Regex *self)
{
  g_autoptr (GHashTable) known = g_hash_table_new (g_str_hash, g_str_equal);

  g_ptr_array_set_size (self->group_names, self->n_numbered_groups);
  for (gsize i = 0; i < self->n_expressions; i++)
    name_groups (self, &self->expressions[i], known);
  self->facts.n_groups = self->group_names->len;
  self->facts.group_names = (const char *const *) self->group_names->pdata;
}

static gpointer
regex_prepare (const SearchPluginRequest *request, GError **error)
{
  g_autoptr (Regex) self = g_new0 (Regex, 1);

  self->group_names = g_ptr_array_new ();
  if (!read_match_limit (self, request->settings[0], error) ||
      !search_plugin_check_table_size (request, request->n_patterns, LEAST_EXPRESSION_SIZE, error))
    return NULL;

  self->expressions = g_new0 (Expression, request->n_patterns);
  for (gsize i = 0; i < request->n_patterns; i++)
    if (!add_expression (self, &request->patterns[i], error))
      {
        if (request->n_patterns > 1)
          g_prefix_error (error, _ ("Pattern %lu: "), (gulong) i + 1);
        return NULL;
      }

  self->ignore_case = should_ignore_case (self, request->flags);
  self->whole_word = (request->flags & SEARCH_PLUGIN_WHOLE_WORD) != 0;
  for (gsize i = 0; i < self->n_expressions; i++)
    {
      Expression *expression = &self->expressions[i];

      if (!program_compile (&expression->program, &expression->rewriting, self->ignore_case,
                            self->whole_word ? VARIANT_GUARDED : VARIANT_PLAIN, error))
        return NULL;
      measure (self, expression);
      if (!search_plugin_check_table_size (request, self->facts.table_bytes, 1, error))
        return NULL;
    }

  describe_groups (self);
  self->facts.detail =
      self->expressions[0].program.has_jit ? _ ("PCRE2 with JIT") : _ ("PCRE2 without JIT");
  return g_steal_pointer (&self);
}

static void
regex_get_facts (gconstpointer prepared, SearchPluginFacts *facts)
{
  const Regex *self = prepared;

  facts->table_bytes = self->facts.table_bytes;
  facts->detail = self->facts.detail;
  facts->look_behind = self->facts.look_behind;
  facts->n_groups = self->facts.n_groups;
  facts->group_names = self->facts.group_names;
  facts->stays_in_line = TRUE;
  for (gsize i = 0; i < self->n_expressions; i++)
    facts->stays_in_line &= !self->expressions[i].rewriting.leaves_line;
  facts->ignores_other_lines = facts->stays_in_line;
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
  };

  return &plugin;
}
