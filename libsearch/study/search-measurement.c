#include "config.h"

#include <glib/gi18n-lib.h>

#include "search-display-private.h"
#include "search-measurement-private.h"

/**
 * SearchMeasurement:
 *
 * How one strategy did in a [class@Search.Study]. In a sweep it stands for all the patterns of one
 * length: counts are their totals, and the times of one pattern are like those of one run.
 *
 * It never changes, so any thread may use it.
 */
G_DEFINE_FINAL_TYPE (SearchMeasurement, search_measurement, G_TYPE_OBJECT)

static void
search_measurement_finalize (GObject *object)
{
  SearchMeasurement *self = SEARCH_MEASUREMENT (object);

  g_free (self->id);
  g_free (self->label);
  g_clear_object (&self->strategy);
  g_array_unref (self->prepare_times);
  g_array_unref (self->search_times);
  for (guint i = 0; i < self->counters->len; i++)
    g_free (g_array_index (self->counters, SearchCounter, i).name);
  g_array_unref (self->counters);
  G_OBJECT_CLASS (search_measurement_parent_class)->finalize (object);
}

static void
search_measurement_class_init (SearchMeasurementClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = search_measurement_finalize;
}

static void
search_measurement_init (SearchMeasurement *self)
{
  self->prepare_times = g_array_new (FALSE, FALSE, sizeof (guint64));
  self->search_times = g_array_new (FALSE, FALSE, sizeof (guint64));
  self->counters = g_array_new (FALSE, FALSE, sizeof (SearchCounter));
}

SearchMeasurement *
search_measurement_new (const char *id, const char *label, guint series)
{
  SearchMeasurement *self = g_object_new (SEARCH_TYPE_MEASUREMENT, NULL);

  self->id = g_strdup (id);
  self->label = g_strdup (label);
  self->series = series;
  return self;
}

static SearchCounter *
find_counter (SearchMeasurement *self, const char *name)
{
  for (guint i = 0; i < self->counters->len; i++)
    if (strcmp (g_array_index (self->counters, SearchCounter, i).name, name) == 0)
      return &g_array_index (self->counters, SearchCounter, i);
  return NULL;
}

void
search_measurement_add_to_counter (SearchMeasurement *self, const char *name, guint64 amount)
{
  SearchCounter *counter = find_counter (self, name);

  if (counter != NULL)
    counter->value += amount;
  else
    g_array_append_vals (self->counters, &(SearchCounter){ g_strdup (name), amount }, 1);
}

static int
compare_times (gconstpointer a, gconstpointer b)
{
  return (*(const guint64 *) a > *(const guint64 *) b) -
         (*(const guint64 *) a < *(const guint64 *) b);
}

/* From 0 for the least of the sorted times to 1 for the most. */
static guint64
quantile (GArray *times, double fraction)
{
  double rank = fraction * (times->len - 1);

  if (times->len == 0)
    return 0;
  return (g_array_index (times, guint64, (guint) rank) +
          g_array_index (times, guint64, (guint) (rank + 0.5))) /
         2;
}

guint64
search_times_sort (GArray *times)
{
  g_array_sort (times, compare_times);
  return quantile (times, 0.5);
}

/**
 * search_measurement_get_label:
 * @self: a measurement
 *
 * Gets the strategy's id and the settings that it was given, such as `kmp table=weak`.
 *
 * Returns: (transfer none): the label
 */
const char *
search_measurement_get_label (SearchMeasurement *self)
{
  g_return_val_if_fail (SEARCH_IS_MEASUREMENT (self), NULL);

  return self->label;
}

/**
 * search_measurement_get_strategy:
 * @self: a measurement
 *
 * Gets the strategy that ran; for `auto`, the planner's last choice.
 *
 * Returns: (transfer none): the strategy
 */
SearchStrategy *
search_measurement_get_strategy (SearchMeasurement *self)
{
  g_return_val_if_fail (SEARCH_IS_MEASUREMENT (self), NULL);

  return self->strategy;
}

/**
 * search_measurement_get_pattern_length:
 * @self: a measurement
 *
 * Gets the length of the patterns that a sweep drew.
 *
 * Returns: the length in characters, or 0 outside a sweep
 */
guint
search_measurement_get_pattern_length (SearchMeasurement *self)
{
  g_return_val_if_fail (SEARCH_IS_MEASUREMENT (self), 0);

  return self->pattern_length;
}

/**
 * search_measurement_get_n_matches:
 * @self: a measurement
 *
 * Counts the exact matches, overlapping ones too.
 *
 * Returns: how many
 */
guint64
search_measurement_get_n_matches (SearchMeasurement *self)
{
  g_return_val_if_fail (SEARCH_IS_MEASUREMENT (self), 0);

  return self->n_matches;
}

/**
 * search_measurement_get_prepare_ns:
 * @self: a measurement
 *
 * Gets the median time to prepare the query, with that to index the text if the strategy does.
 *
 * Returns: nanoseconds
 */
guint64
search_measurement_get_prepare_ns (SearchMeasurement *self)
{
  g_return_val_if_fail (SEARCH_IS_MEASUREMENT (self), 0);

  return quantile (self->prepare_times, 0.5);
}

/**
 * search_measurement_get_search_ns:
 * @self: a measurement
 *
 * Gets the median time to find all the matches.
 *
 * Returns: nanoseconds
 */
guint64
search_measurement_get_search_ns (SearchMeasurement *self)
{
  g_return_val_if_fail (SEARCH_IS_MEASUREMENT (self), 0);

  return quantile (self->search_times, 0.5);
}

/**
 * search_measurement_get_fastest_ns:
 * @self: a measurement
 *
 * Gets the search time of the fastest run.
 *
 * Returns: nanoseconds
 */
guint64
search_measurement_get_fastest_ns (SearchMeasurement *self)
{
  g_return_val_if_fail (SEARCH_IS_MEASUREMENT (self), 0);

  return quantile (self->search_times, 0);
}

/**
 * search_measurement_get_slowest_ns:
 * @self: a measurement
 *
 * Gets the search time of the slowest run.
 *
 * Returns: nanoseconds
 */
guint64
search_measurement_get_slowest_ns (SearchMeasurement *self)
{
  g_return_val_if_fail (SEARCH_IS_MEASUREMENT (self), 0);

  return quantile (self->search_times, 1);
}

/**
 * search_measurement_get_table_size:
 * @self: a measurement
 *
 * Gets the memory that the strategy's tables take, with its index of the text.
 *
 * Returns: bytes
 */
guint64
search_measurement_get_table_size (SearchMeasurement *self)
{
  g_return_val_if_fail (SEARCH_IS_MEASUREMENT (self), 0);

  return self->table_size;
}

/**
 * search_measurement_get_inspections:
 * @self: a measurement
 *
 * Counts the strategy's looks at a byte of the text.
 *
 * Returns: how many, or -1 if the strategy is not instrumented
 */
gint64
search_measurement_get_inspections (SearchMeasurement *self)
{
  g_return_val_if_fail (SEARCH_IS_MEASUREMENT (self), -1);

  return self->is_instrumented ? (gint64) self->inspections : -1;
}

/**
 * search_measurement_get_inspection_rate:
 * @self: a measurement
 *
 * Gets the inspections for each 100 characters of the text.
 *
 * Returns: the rate, or -1 if the strategy is not instrumented
 */
double
search_measurement_get_inspection_rate (SearchMeasurement *self)
{
  g_return_val_if_fail (SEARCH_IS_MEASUREMENT (self), -1);

  return self->is_instrumented
             ? 100.0 * (double) self->inspections / (double) MAX (self->n_chars, 1)
             : -1;
}

/**
 * search_measurement_get_counter:
 * @self: a measurement
 * @name: such as `false-hits`, `lines` or `lines-searched`
 *
 * Gets one of the counters that a strategy keeps of its own.
 *
 * Returns: its value, or -1 if the strategy has no such counter
 */
gint64
search_measurement_get_counter (SearchMeasurement *self, const char *name)
{
  const SearchCounter *counter;

  g_return_val_if_fail (SEARCH_IS_MEASUREMENT (self), -1);
  g_return_val_if_fail (name != NULL, -1);

  counter = find_counter (self, name);
  return counter != NULL ? (gint64) counter->value : -1;
}

double
search_measurement_get_lines_searched (SearchMeasurement *self)
{
  gint64 searched = search_measurement_get_counter (self, "lines-searched");
  gint64 n_lines = search_measurement_get_counter (self, "lines");

  return searched >= 0 && n_lines > 0 ? 100.0 * (double) searched / (double) n_lines : -1;
}

static char *
describe_counter (SearchMeasurement *self, const SearchCounter *counter)
{
  double share = search_measurement_get_lines_searched (self);
  g_autofree char *value = search_display_count (counter->value);
  g_autofree char *name = search_display_string (counter->name);

  if (g_str_equal (name, "false-hits"))
    return g_strdup_printf (
        g_dngettext (GETTEXT_PACKAGE, "%s false hit", "%s false hits", (gulong) counter->value),
        value);
  if (share >= 0 && g_str_equal (name, "lines"))
    return NULL;
  if (share >= 0 && g_str_equal (name, "lines-searched"))
    return g_strdup_printf (_ ("%.1f%% of lines searched"), share);
  return g_strdup_printf ("%s %s", name, value);
}

/**
 * search_measurement_describe_counters:
 * @self: a measurement
 *
 * Puts the strategy's own counters into words, such as “3.1% of lines searched”.
 *
 * Returns: (transfer full): one line; empty if there are no counters
 */
char *
search_measurement_describe_counters (SearchMeasurement *self)
{
  GString *out;

  g_return_val_if_fail (SEARCH_IS_MEASUREMENT (self), NULL);

  out = g_string_new (NULL);
  for (guint i = 0; i < self->counters->len; i++)
    {
      g_autofree char *words =
          describe_counter (self, &g_array_index (self->counters, SearchCounter, i));

      if (words != NULL)
        g_string_append_printf (out, "%s%s", out->len > 0 ? ", " : "", words);
    }
  return g_string_free (out, FALSE);
}
