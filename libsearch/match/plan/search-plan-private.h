/* A query made ready to scan with. Any number of threads may use one. */
#pragma once

#include "libsearch/match/literal/search-survey-private.h"
#include "search-planner-private.h"

#include <pthread.h>

typedef struct
{
  SearchQuery *query;
  SearchOptions options;
  SearchRegistry *registry;
  SearchChoice choice;
  gsize window_size; /* 0 lets each scan choose. */

  /* With own rules. */
  SearchPluginPattern *patterns;
  SearchFolding rule_folding; /* Applied to the patterns, and to each window. */
  char *composed_patterns;

  /* With literal patterns. */
  SearchNeedles needles;

  /* A quicker choice, for the stretches that the survey clears. It may have no runner. */
  SearchChoice narrow;
  SearchSurvey survey;
  gboolean survey_pays_at_once; /* Else it pays only for a text that is searched again. */

  pthread_mutex_t fallback_lock;
  SearchRunner *fallback;
} SearchPlan;

/* `text` may be NULL. */
SearchPlan *search_plan_new (const SearchQuery *query,
                             SearchText *text,
                             SearchRegistry *registry,
                             GError **error);
void search_plan_free (SearchPlan *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchPlan, search_plan_free)

/* A part of search_plan_new(). `countable` is as in a SearchJob. */
gboolean search_plan_choose_for_literals (SearchPlan *self,
                                          const SearchSample *sample,
                                          SearchText *countable,
                                          GError **error);

/* The runner for folded text. The filtered route prepares one only when a text defeats it. */
const SearchRunner *search_plan_get_folded_runner (SearchPlan *self, GError **error);

char *search_plan_explain (const SearchPlan *self);
