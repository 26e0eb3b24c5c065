/* Choosing a strategy by capability and estimated cost. It knows no plugin by name. */
#pragma once

#include "libsearch/match/literal/search-filter-private.h"
#include "libsearch/match/literal/search-survey-private.h"
#include "libsearch/match/search-query.h"
#include "libsearch/strategy/search-registry.h"
#include "libsearch/text/search-text-private.h"
#include "search-runner-private.h"

typedef enum
{
  SEARCH_ROUTE_DIRECT,   /* What the plugin finds in the text are the matches. */
  SEARCH_ROUTE_FILTERED, /* It finds fragments, and the core verifies each. */
  SEARCH_ROUTE_FOLDED,   /* It searches a folded copy of each window. */
  SEARCH_ROUTE_RULES,    /* It has its own matching rules. */
} SearchRoute;

/* One way to do a query. */
typedef struct
{
  SearchRoute route;
  SearchPluginRequest request; /* But for the settings. */
  SearchCapabilities needs;
  double overhead;       /* What the core adds, in nanoseconds for each byte. */
  SearchText *countable; /* The text, for a plugin that wants exact frequencies; or NULL. */
} SearchJob;

typedef struct
{
  SearchRunner *runner;
  SearchRoute route;

  /* The plan adds these for literal patterns. */
  SearchFilter *filter;
  SearchSurvey survey;                 /* It excludes something if the choice is narrow. */
  const SearchPluginPattern *patterns; /* On the direct route: each needle as the text spells it. */
  gsize longest;
  gboolean checks_ends; /* A mark after an occurrence may join its last letter. */

  /* There is one needle, and no occurrence of it hides another or has to pass the word rule. */
  gboolean has_independent_hits;

  /* Nothing below is set if the query named the strategy. */
  double cost;
  SearchStrategy *second; /* The next cheapest, if any, */
  double second_cost;
  SearchStrategy *refused; /* and a cheaper one whose tables were too large. */
} SearchChoice;

SearchJob search_job_make (SearchRoute route,
                           const SearchPluginPattern *patterns,
                           gsize n_patterns,
                           const SearchSample *sample);

static inline gboolean
search_choice_is_narrow (const SearchChoice *self)
{
  return self->survey.excluded != 0;
}

void search_choice_clear (SearchChoice *self);

static inline SearchPluginFlags
search_flags_for_options (SearchOptions options)
{
  return (options & (SEARCH_OPTION_IGNORE_CASE | SEARCH_OPTION_FULL_CASE)
              ? SEARCH_PLUGIN_IGNORE_CASE
              : 0) |
         (options & SEARCH_OPTION_SMART_CASE ? SEARCH_PLUGIN_SMART_CASE : 0) |
         (options & SEARCH_OPTION_WHOLE_WORD ? SEARCH_PLUGIN_WHOLE_WORD : 0);
}

/* The strategies in `choice` belong to the registry. */
gboolean search_planner_choose (SearchRegistry *registry,
                                const SearchQuery *query,
                                const SearchJob *jobs,
                                guint n_jobs,
                                SearchChoice *choice,
                                GError **error);
