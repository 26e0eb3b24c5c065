/* A query made ready to scan with. Any number of threads may use one. */
#pragma once

#include "search-planner-private.h"

#include <pthread.h>

typedef struct
{
  SearchQuery *query;
  SearchQuery *expressions; /* What was asked for, where `query` is its equivalent in literals. */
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

  /* A narrow choice serves the stretches that the survey clears, and a wide one any text. `choice` is
   * the narrow one if surveying pays at once; then, or if the text is searched again, it takes both. */
  gboolean has_two_choices;
  double folding_ns;    /* For each byte. */
  SearchSample *sample; /* A copy, for preparing the other. */

  pthread_mutex_t lock; /* Over all that follows, which is prepared when first needed. */
  gboolean is_other_prepared;
  SearchChoice other;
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

/* Each is the plan's `choice` or its `other`. There may be no narrow one worth having. */
const SearchChoice *search_plan_get_narrow (SearchPlan *self);
const SearchChoice *search_plan_get_wide (SearchPlan *self, GError **error);

/* A runner for folded text, for when a text defeats the filter. */
const SearchRunner *search_plan_get_folded_runner (SearchPlan *self, GError **error);

char *search_plan_explain (const SearchPlan *self);
