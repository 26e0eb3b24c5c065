#pragma once

#include "search-measurement.h"

typedef struct
{
  char *name;
  guint64 value;
} SearchCounter;

struct _SearchMeasurement
{
  GObject parent_instance;

  char *id; /* As asked for, so perhaps "auto". */
  char *label;
  SearchStrategy *strategy;
  guint series;         /* Which of the study's strategies it is. */
  guint pattern_length; /* In a sweep. */

  guint64 n_matches;
  guint64 digest; /* Of where the matches are. */
  GArray *prepare_times;
  GArray *search_times;
  guint64 index_ns; /* Counted in each time to prepare. */
  guint64 table_size;

  gboolean is_instrumented;
  guint64 inspections;
  guint64 n_chars; /* Of the text, once for each query. */
  GArray *counters;
};

SearchMeasurement *search_measurement_new (const char *id, const char *label, guint series);

void search_measurement_add_to_counter (SearchMeasurement *self, const char *name, guint64 amount);

/* As a percentage; negative if the strategy does not count lines. */
double search_measurement_get_lines_searched (SearchMeasurement *self);

/* Sorts an array of guint64, and returns its median. */
guint64 search_times_sort (GArray *times);
