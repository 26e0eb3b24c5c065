/* Puts one case to a plugin in every way that the core might. A faulty plugin may crash here. */
#pragma once

#include "libsearch/strategy/search-strategy.h"
#include "search-case-private.h"
#include "search-trial-log-private.h"

typedef enum
{
  SEARCH_TRIAL_PASSED,
  SEARCH_TRIAL_DECLINED, /* The plugin refused the patterns, as it may. */
  SEARCH_TRIAL_FAILED,
  SEARCH_TRIAL_IMPOSSIBLE, /* The plugin could not be loaded, or not with those settings. */
} SearchTrialOutcome;

typedef struct SearchTrial SearchTrial;

/* `settings` are fixed; each case picks among the choices of the others. */
SearchTrial *
search_trial_new (SearchStrategy *strategy, const char *const *settings, SearchTrialLog *log);
SearchTrialOutcome search_trial_run (SearchTrial *self, const SearchCase *input);
void search_trial_free (SearchTrial *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchTrial, search_trial_free)
