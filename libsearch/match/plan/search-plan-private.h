/* A query made ready to scan with. Any number of threads may use one. */
#pragma once

#include "libsearch/match/literal/search-filter-private.h"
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
  SearchFilter *filter;

  /* There is one needle, and no occurrence of it hides another or has to pass the word rule. */
  gboolean has_independent_hits;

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

/* The runner for folded text. The filtered route prepares one only when a text defeats it. */
const SearchRunner *search_plan_get_folded_runner (SearchPlan *self, GError **error);

char *search_plan_explain (const SearchPlan *self);
