/* A report as aligned text. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "search-display-private.h"
#include "search-report-private.h"

#define BAR_CELLS 12
#define NOT_MEASURED "–"

enum
{
  COLUMN_LABEL,
  COLUMN_MATCHES,
  COLUMN_PREPARE,
  COLUMN_SEARCH,
  COLUMN_SPREAD,
  COLUMN_INSPECTIONS,
  COLUMN_TABLES,
  COLUMN_BAR,
  N_COLUMNS,
};

static char *
draw_bar (double fraction)
{
  static const char *const eighths[] = { "", "▏", "▎", "▍", "▌", "▋", "▊", "▉" };
  guint length = MAX (1, (guint) (fraction * BAR_CELLS * 8 + 0.5));
  GString *bar = g_string_new (NULL);

  for (; length >= 8; length -= 8)
    g_string_append (bar, "█");
  return g_string_free (g_string_append (bar, eighths[length]), FALSE);
}

/* How far the fastest and the slowest run are from the median. */
static char *
describe_spread (SearchMeasurement *row)
{
  double median = (double) MAX (search_measurement_get_search_ns (row), 1);

  if (row->search_times->len < 2)
    return g_strdup (NOT_MEASURED);
  return g_strdup_printf ("−%.0f%% +%.0f%%",
                          100 * (1 - (double) search_measurement_get_fastest_ns (row) / median),
                          100 * ((double) search_measurement_get_slowest_ns (row) / median - 1));
}

static void
fill_row (SearchGrid *grid, guint line, SearchMeasurement *row, double longest_ns)
{
  double search_ns = (double) search_measurement_get_search_ns (row);

  search_grid_set (grid, line, COLUMN_LABEL, row->label);
  search_grid_take (grid, line, COLUMN_MATCHES, search_display_count (row->n_matches));
  search_grid_take (grid, line, COLUMN_PREPARE,
                    search_display_time ((double) search_measurement_get_prepare_ns (row)));
  search_grid_take (grid, line, COLUMN_SEARCH, search_display_time (search_ns));
  search_grid_take (grid, line, COLUMN_SPREAD, describe_spread (row));
  search_grid_take (grid, line, COLUMN_INSPECTIONS,
                    row->is_instrumented ? search_display_count (row->inspections)
                                         : g_strdup (NOT_MEASURED));
  search_grid_take (grid, line, COLUMN_TABLES, search_display_size (row->table_size));
  search_grid_take (grid, line, COLUMN_BAR, draw_bar (search_ns / longest_ns));
}

static void
write_comparison (SearchReport *self, GString *out)
{
  const char *const headings[N_COLUMNS] = {
    _ ("strategy"), _ ("matches"),     _ ("prepare"), _ ("search"),
    _ ("spread"),   _ ("inspections"), _ ("tables"),  _ ("search time"),
  };
  g_autoptr (SearchGrid) grid = search_grid_new ();
  g_autoptr (GString) counters = g_string_new (NULL);
  guint64 longest_ns = 1;

  for (guint c = 0; c < N_COLUMNS; c++)
    search_grid_set (grid, 0, c, headings[c]);
  search_grid_flush_left (grid, COLUMN_BAR);
  for (guint i = 0; i < self->measurements->len; i++)
    longest_ns = MAX (longest_ns, search_measurement_get_search_ns (search_report_at (self, i)));

  for (guint i = 0; i < self->measurements->len; i++)
    {
      SearchMeasurement *row = search_report_at (self, i);
      g_autofree char *words = search_measurement_describe_counters (row);

      fill_row (grid, i + 1, row, (double) longest_ns);
      if (words[0] != '\0')
        g_string_append_printf (counters, "%s: %s\n", row->label, words);
    }
  g_string_append_c (out, '\n');
  search_grid_print (grid, G_MAXSIZE, out);
  if (counters->len > 0)
    g_string_append_printf (out, "\n%s", counters->str);
}

/* These give NULL for what was not measured. */

static char *
show_inspections (SearchMeasurement *row)
{
  return row->is_instrumented ? search_display_rate (search_measurement_get_inspection_rate (row))
                              : NULL;
}

static char *
show_time (SearchMeasurement *row)
{
  return search_display_time ((double) search_measurement_get_search_ns (row));
}

static char *
show_lines_searched (SearchMeasurement *row)
{
  double share = search_measurement_get_lines_searched (row);

  return share >= 0 ? search_display_rate (share) : NULL;
}

/* A line for each strategy that has the figure, and a column for each length. */
static void
write_by_length (SearchReport *self,
                 const char *heading,
                 char *(*show) (SearchMeasurement *),
                 GString *out)
{
  g_autoptr (SearchGrid) grid = search_grid_new ();
  guint n_lines = 0;

  for (guint series = 0; series < self->n_series; series++)
    {
      guint line = n_lines + 1;
      guint column = 0;
      guint length = 0;

      for (guint i = 0; i < self->measurements->len; i++)
        {
          SearchMeasurement *row = search_report_at (self, i);
          char *text = row->series == series ? show (row) : NULL;

          column += row->pattern_length != length;
          length = row->pattern_length;
          if (text == NULL)
            continue;
          n_lines = line;
          search_grid_take (grid, 0, column, search_display_count (length));
          search_grid_set (grid, line, 0, row->label);
          search_grid_take (grid, line, column, text);
        }
    }
  if (n_lines == 0)
    return;

  search_grid_set (grid, 0, 0, _ ("pattern length"));
  g_string_append_printf (out, "\n%s\n", heading);
  search_grid_print (grid, G_MAXSIZE, out);
}

void
search_report_write_table (SearchReport *self, GString *out)
{
  g_string_append_printf (out, "%s\n%s\n", self->title, self->method);
  if (!self->is_sweep)
    {
      write_comparison (self, out);
      return;
    }
  write_by_length (self, _ ("Inspections per 100 characters"), show_inspections, out);
  write_by_length (self, _ ("Percentage of lines searched"), show_lines_searched, out);
  write_by_length (self, _ ("Search time"), show_time, out);
}
