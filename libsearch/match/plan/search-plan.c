/* Making a plan, and explaining it. The part for literal patterns is in search-plan-literal.c. */

#include "config.h"

#include "search-plan-private.h"

#include "libsearch/match/fold/search-composed-private.h"
#include "libsearch/text/search-text-private.h"
#include "search-equivalent-private.h"
#include "search-own-syntax-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static void
compose_patterns (SearchPlan *self, guint n_patterns)
{
  g_auto (SearchComposed) composed;
  SearchFolding folding = self->rule_folding;
  gsize offset = 0;

  /* A match stays in a line, but the pattern may have been copied from a wrapped one. */
  if (search_folding_is_loose (folding))
    folding.traits |= SEARCH_TRAIT_LINE_END;
  search_composed_init (&composed, folding);
  for (SearchPluginPattern *pattern = self->patterns; pattern < self->patterns + n_patterns;
       pattern++)
    {
      SearchSpan span = { pattern->bytes, pattern->bytes + pattern->length };
      gsize start = composed.bytes->len;

      pattern->length = search_composed_append (&composed, span, span.start, span.end) - start;

      /* One pattern's white space must not run on into the next one's. */
      g_string_append_c (composed.bytes, '\0');
    }
  self->composed_patterns = g_memdup2 (composed.bytes->str, composed.bytes->len);
  for (guint i = 0; i < n_patterns; offset += self->patterns[i++].length + 1)
    self->patterns[i].bytes = (const guint8 *) self->composed_patterns + offset;
}

/* Settings such as (*UCP) must stay at an expression's start. */
static gsize
measure_settings (const guint8 *bytes, gsize length)
{
  gsize done = 0;

  while (length - done > 2 && memcmp (bytes + done, "(*", 2) == 0)
    {
      gsize at = done + 2;

      while (at < length && (g_ascii_isupper (bytes[at]) || g_ascii_isdigit (bytes[at]) ||
                             bytes[at] == '_' || bytes[at] == '='))
        at++;
      if (at == length || bytes[at] != ')')
        break;
      done = at + 1;
    }
  return done;
}

/* An expression has to backtrack to fill a line, so it is anchored rather than checked. */
static void
anchor_patterns (SearchPlan *self, guint n_patterns)
{
  GString *joined = g_string_new (NULL);
  gsize offset = 0;

  for (guint i = 0; i < n_patterns; i++)
    {
      SearchPluginPattern *pattern = &self->patterns[i];
      gsize start = joined->len;
      gsize n_settings = measure_settings (pattern->bytes, pattern->length);

      g_string_append_len (joined, (const char *) pattern->bytes, (gssize) pattern->length);
      g_string_insert (joined, (gssize) (start + n_settings), "^(?:");
      /* It may end within a quotation, or a comment. */
      if (memmem (pattern->bytes, pattern->length, "\\Q", 2) != NULL)
        g_string_append (joined, "\\E");
      if (memchr (pattern->bytes, '#', pattern->length) != NULL)
        g_string_append (joined, "(?x)\n");
      g_string_append (joined, ")$");
      pattern->length = joined->len - start;
    }
  self->composed_patterns = g_string_free (joined, FALSE);
  for (guint i = 0; i < n_patterns; offset += self->patterns[i++].length)
    self->patterns[i].bytes = (const guint8 *) self->composed_patterns + offset;
}

/* Anchors would hide some mistakes in an expression, and misplace the others. */
static gboolean
check_unanchored (const SearchQuery *query, SearchRegistry *registry, GError **error)
{
  g_autoptr (SearchQuery) unanchored = search_query_copy (query);
  g_autoptr (SearchPlan) plan = NULL;

  search_query_set_options (unanchored,
                            search_query_get_options (query) & ~SEARCH_OPTION_WHOLE_LINE);
  plan = search_plan_new (unanchored, NULL, registry, error);
  return plan != NULL;
}

static gboolean
choose_for_rules (SearchPlan *self,
                  SearchStrategy *syntax,
                  const SearchSample *sample,
                  GError **error)
{
  guint n_patterns = search_query_get_n_patterns (self->query);
  gboolean is_regex = (self->options & SEARCH_OPTION_REGEX) != 0;
  SearchJob job;

  self->patterns = g_new0 (SearchPluginPattern, n_patterns);
  for (guint i = 0; i < n_patterns; i++)
    self->patterns[i].bytes = search_query_get_pattern (self->query, i, &self->patterns[i].length);

  self->rule_folding = search_folding_for_rules (search_query_settle_options (self->query));
  if (syntax != NULL &&
      !search_own_syntax_choose_folding (syntax, self->query, &self->rule_folding, error))
    return FALSE;
  if (!search_folding_is_none (self->rule_folding))
    compose_patterns (self, n_patterns);
  else if (is_regex && (self->options & SEARCH_OPTION_WHOLE_LINE))
    {
      if (!check_unanchored (self->query, self->registry, error))
        return FALSE;
      anchor_patterns (self, n_patterns);
      self->options &= ~SEARCH_OPTION_WHOLE_WORD;
    }

  job = search_job_make (SEARCH_ROUTE_RULES, self->patterns, n_patterns, sample);
  job.needs = (is_regex ? SEARCH_CAPABILITY_REGEX : SEARCH_CAPABILITY_APPROXIMATE) |
              (n_patterns > 1 ? SEARCH_CAPABILITY_MANY_PATTERNS : 0);
  job.request.max_edits = is_regex ? 0 : search_query_get_max_edits (self->query);
  job.request.flags = search_flags_for_options (self->options);
  if (!search_folding_is_none (self->rule_folding))
    job.request.flags |= SEARCH_PLUGIN_WHOLE_WORD;
  if (syntax != NULL)
    {
      job.needs &= search_strategy_get_plugin (syntax)->find_in_line == NULL
                       ? SEARCH_CAPABILITY_MANY_PATTERNS
                       : SEARCH_CAPABILITY_NONE;
      job.request.flags &= SEARCH_PLUGIN_WHOLE_WORD;
      job.request.max_edits = 0;
    }
  return search_planner_choose (self->registry, self->query, &job, 1, &self->choice, error);
}

/* NULL unless the query is for regular expressions that are only literals. */
static SearchPlan *
plan_as_literals (const SearchQuery *query, SearchText *text, SearchRegistry *registry)
{
  g_autoptr (GArray) owners = g_array_new (FALSE, FALSE, sizeof (guint32));
  g_autoptr (SearchQuery) literals = search_find_equivalent (query, registry, owners);
  SearchPlan *self;

  if (literals == NULL)
    return NULL;
  search_query_set_frequencies (literals, search_query_get_frequencies (query));
  self = search_plan_new (literals, text, registry, NULL);
  if (self == NULL)
    return NULL;

  self->expressions = search_query_copy (query);
  for (guint i = 0; i < owners->len; i++)
    self->needles.origins[i].pattern =
        g_array_index (owners, guint32, self->needles.origins[i].pattern);
  return self;
}

SearchPlan *
search_plan_new (const SearchQuery *query,
                 SearchText *text,
                 SearchRegistry *registry,
                 GError **error)
{
  const guint64 *frequencies = search_query_get_frequencies (query);
  g_autoptr (SearchPlan) self = NULL;
  SearchSample given = { (const guint8 *) "" };
  const SearchSample *sample = &given;
  SearchStrategy *syntax = search_own_syntax_lookup (registry, query);

  if (!search_query_check (query, error))
    return NULL;

  if ((search_query_get_options (query) & SEARCH_OPTION_REGEX) &&
      (self = plan_as_literals (query, text, registry)) != NULL)
    return g_steal_pointer (&self);

  self = g_new0 (SearchPlan, 1);
  self->query = search_query_copy (query);
  self->options = search_query_get_options (query);
  /* The whole line is the word rule with other edges. */
  if (self->options & SEARCH_OPTION_WHOLE_LINE)
    self->options |= SEARCH_OPTION_WHOLE_WORD;
  self->registry = g_object_ref (registry);
  pthread_mutex_init (&self->lock, NULL);

  if (frequencies != NULL)
    memcpy (given.frequencies, frequencies, sizeof given.frequencies);
  else if (text != NULL)
    sample = search_text_get_sample (text);

  if (syntax != NULL || (self->options & (SEARCH_OPTION_REGEX | SEARCH_OPTION_APPROXIMATE)))
    return choose_for_rules (self, syntax, sample, error) ? g_steal_pointer (&self) : NULL;

  if (!search_plan_choose_for_literals (self, sample, frequencies == NULL ? text : NULL, error))
    return NULL;
  return g_steal_pointer (&self);
}

void
search_plan_free (SearchPlan *self)
{
  search_choice_clear (&self->choice);
  search_choice_clear (&self->other);
  g_free (self->sample);
  g_clear_pointer (&self->fallback, search_runner_free);
  search_needles_clear (&self->needles);
  pthread_mutex_destroy (&self->lock);
  g_free (self->patterns);
  g_free (self->composed_patterns);
  g_object_unref (self->registry);
  search_query_free (self->query);
  g_clear_pointer (&self->expressions, search_query_free);
  g_free (self);
}

static void
explain_choice (const SearchPlan *self, GString *out)
{
  const SearchChoice *choice = &self->choice;

  if (search_query_get_strategy (self->query) != NULL)
    {
      g_string_append (out, _ ("asked for by name"));
      return;
    }
  if (choice->second != NULL)
    g_string_append_printf (out, _ ("the lowest estimate, %.3g ns a byte against %.3g for %s"),
                            choice->cost, choice->second_cost,
                            search_strategy_get_id (choice->second));
  else
    g_string_append (out, _ ("the only strategy that offers to do this"));
  if (choice->refused != NULL)
    g_string_append_printf (out, _ (", after the tables of %s proved too large"),
                            search_strategy_get_id (choice->refused));
}

char *
search_plan_explain (const SearchPlan *self)
{
  const SearchRunner *runner = self->choice.runner;
  const char *detail = search_runner_get_facts (runner)->detail;
  GString *out = g_string_new (search_strategy_get_id (search_runner_get_strategy (runner)));

  if (detail != NULL)
    g_string_append_printf (out, " (%s)", detail);
  g_string_append (out, ": ");
  explain_choice (self, out);
  if (self->choice.route == SEARCH_ROUTE_FILTERED)
    g_string_append_printf (out,
                            g_dngettext (GETTEXT_PACKAGE,
                                         "; it looks for %u fragment, which the core verifies",
                                         "; it looks for %u fragments, which the core verifies",
                                         self->choice.filter->n_patterns),
                            (guint) self->choice.filter->n_patterns);
  else if (self->choice.route == SEARCH_ROUTE_FOLDED)
    g_string_append (out, _ ("; it searches a folded copy of each stretch of text"));
  if (search_choice_is_narrow (&self->choice))
    g_string_append (out, _ ("; rare spellings are looked for only where the text has them"));
  if (self->expressions != NULL)
    g_string_append (out, _ ("; the expression is only literals"));
  return g_string_free (out, FALSE);
}
