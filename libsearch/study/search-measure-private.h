/* Measuring one strategy on one query. */
#pragma once

#include "libsearch/match/search-query.h"
#include "libsearch/strategy/search-registry.h"
#include "libsearch/text/search-text.h"
#include "search-measurement-private.h"

typedef struct
{
  SearchText *text; /* In one piece. */
  SearchRegistry *registry;
  guint n_runs;
  gboolean has_options; /* The queries are not simply for exact, overlapping matches. */
  GCancellable *cancellable;

  /* Called before each pass over the text: there are SEARCH_MEASURE_EXTRA_PASSES + n_runs. */
  void (*on_pass) (gpointer user_data);
  gpointer user_data;
} SearchMeasure;

/* One to learn the matches, and one to count inspections. */
#define SEARCH_MEASURE_EXTRA_PASSES 2

/* Adds to the measurement: the times of every run, or in a sweep their median. */
gboolean search_measure (const SearchMeasure *self,
                         const SearchQuery *query,
                         SearchMeasurement *into,
                         GError **error);

/* Adds the times of one more run, outside a sweep. */
gboolean search_measure_again (const SearchMeasure *self,
                               const SearchQuery *query,
                               SearchMeasurement *into,
                               GError **error);
