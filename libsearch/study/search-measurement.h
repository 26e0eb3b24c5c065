#pragma once

#include <libsearch/strategy/search-strategy.h>

G_BEGIN_DECLS

#define SEARCH_TYPE_MEASUREMENT (search_measurement_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchMeasurement, search_measurement, SEARCH, MEASUREMENT, GObject)

SEARCH_API const char *search_measurement_get_label (SearchMeasurement *self);
SEARCH_API SearchStrategy *search_measurement_get_strategy (SearchMeasurement *self);
SEARCH_API guint search_measurement_get_pattern_length (SearchMeasurement *self);

SEARCH_API guint64 search_measurement_get_n_matches (SearchMeasurement *self);
SEARCH_API guint64 search_measurement_get_prepare_ns (SearchMeasurement *self);
SEARCH_API guint64 search_measurement_get_search_ns (SearchMeasurement *self);
SEARCH_API guint64 search_measurement_get_fastest_ns (SearchMeasurement *self);
SEARCH_API guint64 search_measurement_get_slowest_ns (SearchMeasurement *self);
SEARCH_API guint64 search_measurement_get_table_size (SearchMeasurement *self);

/* These three are negative for what the strategy does not count. */
SEARCH_API gint64 search_measurement_get_inspections (SearchMeasurement *self);
SEARCH_API double search_measurement_get_inspection_rate (SearchMeasurement *self);
SEARCH_API gint64 search_measurement_get_counter (SearchMeasurement *self, const char *name);

SEARCH_API char *search_measurement_describe_counters (SearchMeasurement *self);

G_END_DECLS
