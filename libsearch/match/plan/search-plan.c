#include "config.h"

#include "search-plan-private.h"

#include "libsearch/match/fold/search-composed-private.h"
#include "libsearch/text/search-text-private.h"
#include "search-own-syntax-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* What folding costs, in nanoseconds for each byte. */
#define FOLD_ASCII_NS 0.25
#define FOLD_OTHER_NS 4.0

/* Longer needles are rarely so dense that a quicker way with their matches pays. */
#define MAX_DENSE_LENGTH 32

static const SearchSample no_sample = { (const guint8 *) "" };

static SearchJob
make_job (SearchRoute route,
          const SearchPluginPattern *patterns,
          gsize n_patterns,
          const SearchSample *sample)
{
  return (SearchJob){
    .route = route,
    .request = {
      .struct_size = sizeof (SearchPluginRequest),
      .patterns = patterns,
      .n_patterns = n_patterns,
      .frequencies = sample->frequencies,
      .sample = sample->bytes,
      .sample_length = sample->length,
      .table_limit = SEARCH_TABLE_LIMIT,
    },
  };
}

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

  job = make_job (SEARCH_ROUTE_RULES, self->patterns, n_patterns, sample);
  job.needs = (is_regex ? SEARCH_CAPABILITY_REGEX : SEARCH_CAPABILITY_APPROXIMATE) |
              (n_patterns > 1 ? SEARCH_CAPABILITY_MANY_PATTERNS : 0);
  job.request.max_edits = is_regex ? 0 : search_query_get_max_edits (self->query);
  job.request.flags = (self->options & SEARCH_OPTION_IGNORE_CASE ? SEARCH_PLUGIN_IGNORE_CASE : 0) |
                      (self->options & SEARCH_OPTION_SMART_CASE ? SEARCH_PLUGIN_SMART_CASE : 0) |
                      (self->options & SEARCH_OPTION_WHOLE_WORD ? SEARCH_PLUGIN_WHOLE_WORD : 0);
  if (self->options & SEARCH_OPTION_FULL_CASE)
    job.request.flags |= SEARCH_PLUGIN_IGNORE_CASE;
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

static double
estimate_folding (const SearchSample *sample)
{
  double ascii = 1;
  double other = 0;

  for (guint byte = 0; byte < 256; byte++)
    *(byte < 0x80 ? &ascii : &other) += (double) sample->frequencies[byte];
  return (ascii * FOLD_ASCII_NS + other * FOLD_OTHER_NS) / (ascii + other);
}

/* Frequencies that came with no sample are left as they are. */
static void
fold_sample (SearchFolding folding, SearchSample *sample, SearchFolded *folded)
{
  SearchSpan span = { sample->bytes, sample->bytes + sample->length };

  if (sample->length == 0)
    return;
  search_fold (folding, span, span.start, span.end, folded);
  *sample = (SearchSample){ folded->bytes, folded->length };
  for (gsize i = 0; i < folded->length; i++)
    sample->frequencies[folded->bytes[i]]++;
}

static SearchJob
make_filter_job (const SearchFilter *filter, const SearchSample *sample)
{
  SearchJob job = make_job (filter->is_exact ? SEARCH_ROUTE_DIRECT : SEARCH_ROUTE_FILTERED,
                            filter->patterns, filter->n_patterns, sample);

  if (filter->has_alternatives)
    job.needs = SEARCH_CAPABILITY_ALTERNATIVES;
  job.overhead = filter->share * SEARCH_VERIFY_NS;
  return job;
}

static gboolean
choose_for_literals (SearchPlan *self,
                     const SearchSample *sample,
                     SearchText *countable,
                     GError **error)
{
  const SearchNeedles *needles = &self->needles;
  g_auto (SearchFolded) folded = { NULL };
  SearchSample folded_sample;
  SearchJob jobs[2];
  guint n_jobs = 0;

  if (search_folding_is_none (needles->folding))
    jobs[n_jobs++] = make_job (SEARCH_ROUTE_DIRECT, needles->items, needles->n, sample);
  else
    self->filter = search_filter_new (needles, self->query, sample->frequencies);
  if (self->filter != NULL)
    jobs[n_jobs++] = make_filter_job (self->filter, sample);
  if (n_jobs > 0)
    jobs[0].countable = countable;

  if (n_jobs == 0 || jobs[0].route == SEARCH_ROUTE_FILTERED ||
      jobs[0].needs != SEARCH_CAPABILITY_NONE)
    {
      folded_sample = *sample;
      fold_sample (needles->folding, &folded_sample, &folded);
      jobs[n_jobs] = make_job (SEARCH_ROUTE_FOLDED, needles->items, needles->n, &folded_sample);
      jobs[n_jobs].overhead = estimate_folding (sample);

      /* Some of the filter's candidates are matches, which have to be mapped back here. */
      if (n_jobs++ > 0)
        jobs[1].overhead += jobs[0].overhead / 2;
    }
  return search_planner_choose (self->registry, self->query, jobs, n_jobs, &self->choice, error);
}

static gboolean
can_overlap_itself (const SearchPluginPattern *pattern)
{
  static const guint8 none[MAX_DENSE_LENGTH];
  const guint8 *free_bits = pattern->free_bits != NULL ? pattern->free_bits : none;

  for (gsize shift = 1; shift < pattern->length; shift++)
    {
      gsize i = shift;

      while (i < pattern->length && ((pattern->bytes[i] ^ pattern->bytes[i - shift]) &
                                     ~(free_bits[i] | free_bits[i - shift])) == 0)
        i++;
      if (i == pattern->length)
        return TRUE;
    }
  return FALSE;
}

static gboolean
has_independent_hits (const SearchPlan *self)
{
  const SearchNeedles *needles = &self->needles;

  return self->choice.route == SEARCH_ROUTE_DIRECT && needles->n == 1 &&
         needles->origins[0].next == SEARCH_NO_LINK && needles->longest <= MAX_DENSE_LENGTH &&
         !(self->options & SEARCH_OPTION_WHOLE_WORD) &&
         ((self->options & SEARCH_OPTION_OVERLAP) ||
          !can_overlap_itself (self->filter != NULL ? self->filter->patterns : needles->items));
}

SearchPlan *
search_plan_new (const SearchQuery *query,
                 SearchText *text,
                 SearchRegistry *registry,
                 GError **error)
{
  const guint64 *frequencies = search_query_get_frequencies (query);
  g_autoptr (SearchPlan) self = NULL;
  SearchSample given = no_sample;
  const SearchSample *sample = &given;
  SearchStrategy *syntax = search_own_syntax_lookup (registry, query);

  if (!search_query_check (query, error))
    return NULL;

  self = g_new0 (SearchPlan, 1);
  self->query = search_query_copy (query);
  self->options = search_query_get_options (query);
  self->registry = g_object_ref (registry);
  pthread_mutex_init (&self->fallback_lock, NULL);

  if (frequencies != NULL)
    memcpy (given.frequencies, frequencies, sizeof given.frequencies);
  else if (text != NULL)
    sample = search_text_get_sample (text);

  if (syntax != NULL || (self->options & (SEARCH_OPTION_REGEX | SEARCH_OPTION_APPROXIMATE)))
    return choose_for_rules (self, syntax, sample, error) ? g_steal_pointer (&self) : NULL;

  search_needles_init (&self->needles, self->query);
  if (!choose_for_literals (self, sample, frequencies == NULL ? text : NULL, error))
    return NULL;
  self->has_independent_hits = has_independent_hits (self);
  return g_steal_pointer (&self);
}

void
search_plan_free (SearchPlan *self)
{
  g_clear_pointer (&self->choice.runner, search_runner_free);
  g_clear_pointer (&self->fallback, search_runner_free);
  g_clear_pointer (&self->filter, search_filter_free);
  search_needles_clear (&self->needles);
  pthread_mutex_destroy (&self->fallback_lock);
  g_free (self->patterns);
  g_free (self->composed_patterns);
  g_object_unref (self->registry);
  search_query_free (self->query);
  g_free (self);
}

const SearchRunner *
search_plan_get_folded_runner (SearchPlan *self, GError **error)
{
  SearchJob job = make_job (SEARCH_ROUTE_FOLDED, self->needles.items, self->needles.n, &no_sample);
  SearchChoice choice;
  const SearchRunner *runner;

  if (self->choice.route == SEARCH_ROUTE_FOLDED)
    return self->choice.runner;

  pthread_mutex_lock (&self->fallback_lock);
  if (self->fallback == NULL &&
      search_planner_choose (self->registry, self->query, &job, 1, &choice, error))
    self->fallback = choice.runner;
  runner = self->fallback;
  pthread_mutex_unlock (&self->fallback_lock);
  return runner;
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
                                         self->filter->n_patterns),
                            (guint) self->filter->n_patterns);
  else if (self->choice.route == SEARCH_ROUTE_FOLDED)
    g_string_append (out, _ ("; it searches a folded copy of each stretch of text"));
  return g_string_free (out, FALSE);
}
