/* A comparison as a chart: a row for each strategy, fastest first. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "search-display-private.h"
#include "search-svg-private.h"

#define ROW_HEIGHT 26.0
#define BAR_HEIGHT 14.0
#define TIME_WIDTH 380.0
#define INSPECTIONS_WIDTH 220.0
#define VALUE_WIDTH 76.0 /* Room for a figure after the longest bar. */
#define GAP 12.0
#define TOP (SEARCH_SVG_HEADER + 28)

#define TIME_COLOR "#62a0ea"
#define DOT_COLOR "#1a5fb4"
#define INSPECTIONS_COLOR "#e69f00"

/* Past this ratio of times, the fastest bars would be too short to compare. */
#define WIDEST_LINEAR_RATIO 50

static int
compare_search_times (gconstpointer a, gconstpointer b)
{
  guint64 first = search_measurement_get_search_ns (*(SearchMeasurement *const *) a);
  guint64 second = search_measurement_get_search_ns (*(SearchMeasurement *const *) b);

  return (first > second) - (first < second);
}

static double
row_middle (guint row)
{
  return TOP + (row + 0.5) * ROW_HEIGHT;
}

static void
draw_axis (
    GString *out, const SearchAxis *axis, guint n_rows, const char *heading, const char *caption)
{
  double bottom = TOP + n_rows * ROW_HEIGHT;

  search_svg_text (out, axis->from, TOP - 14, SEARCH_SVG_BOLD, heading);
  for (guint i = 0; i < axis->n_ticks; i++)
    {
      g_autofree char *name = search_axis_name_tick (axis, i);
      double x = search_axis_place (axis, axis->ticks[i]);

      search_svg_line (out, x, TOP, x, bottom, i == 0 ? SEARCH_SVG_FAINT_INK : SEARCH_SVG_GRID, 1);
      search_svg_text (out, x, bottom + 12, SEARCH_SVG_MIDDLE SEARCH_SVG_FAINT, name);
    }
  search_svg_text (out, axis->from, bottom + 34, SEARCH_SVG_FAINT, caption);
}

static void
draw_bar (GString *out, const SearchAxis *axis, double y, double value, const char *color)
{
  g_string_append_printf (
      out, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"/>\n", axis->from,
      y - BAR_HEIGHT / 2, search_axis_place (axis, value) - axis->from, BAR_HEIGHT, color);
}

/* A bar's length means nothing on a logarithmic scale, so there the median is a dot. */
static void
draw_time (GString *out, const SearchAxis *axis, double y, SearchMeasurement *row)
{
  double median = (double) search_measurement_get_search_ns (row);
  double fastest = search_axis_place (axis, (double) search_measurement_get_fastest_ns (row));
  double slowest = search_axis_place (axis, (double) search_measurement_get_slowest_ns (row));
  g_autofree char *figure = search_display_time (median);

  if (axis->is_logarithmic)
    {
      search_svg_line (out, axis->from, y, axis->to, y, SEARCH_SVG_GRID, 1);
      g_string_append_printf (out,
                              "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"4\" fill=\"" DOT_COLOR "\"/>\n",
                              search_axis_place (axis, median), y);
    }
  else
    draw_bar (out, axis, y, median, TIME_COLOR);

  search_svg_line (out, fastest, y, MIN (slowest, axis->to), y, SEARCH_SVG_INK, 1);
  search_svg_line (out, fastest, y - 6, fastest, y + 6, SEARCH_SVG_INK, 1);
  if (slowest <= axis->to)
    search_svg_line (out, slowest, y - 6, slowest, y + 6, SEARCH_SVG_INK, 1);
  for (int side = -1; side <= 1 && slowest > axis->to; side += 2)
    search_svg_line (out, axis->to - 6, y + 4 * side, axis->to, y, SEARCH_SVG_INK, 1);
  search_svg_text (out, axis->to + VALUE_WIDTH - GAP, y, SEARCH_SVG_END, figure);
}

/* The medians set the scale. A run that was held up leaves the chart, as an arrow. */
static void
draw_times (GString *out, GPtrArray *rows, double left)
{
  SearchAxis axis = { left, left + TIME_WIDTH, .is_time = TRUE };
  double least = G_MAXDOUBLE;
  double most = 0;

  for (guint i = 0; i < rows->len; i++)
    {
      least = MIN (least, (double) search_measurement_get_search_ns (rows->pdata[i]));
      most = MAX (most, (double) search_measurement_get_search_ns (rows->pdata[i]));
    }
  axis.is_logarithmic = most > least * WIDEST_LINEAR_RATIO;
  search_axis_fit (&axis, least, most);
  draw_axis (out, &axis, rows->len,
             axis.is_logarithmic ? _ ("Search time (logarithmic scale)") : _ ("Search time"),
             _ ("Median, with whiskers from the fastest run to the slowest"));
  search_svg_text (out, axis.to + VALUE_WIDTH - GAP, TOP - 14, SEARCH_SVG_END SEARCH_SVG_BOLD,
                   _ ("Median"));
  for (guint i = 0; i < rows->len; i++)
    draw_time (out, &axis, row_middle (i), rows->pdata[i]);
}

static void
draw_inspections (GString *out, GPtrArray *rows, double left)
{
  SearchAxis axis = { left, left + INSPECTIONS_WIDTH };
  double most = 0;

  for (guint i = 0; i < rows->len; i++)
    most = MAX (most, search_measurement_get_inspection_rate (rows->pdata[i]));
  search_axis_fit (&axis, 0, most);
  draw_axis (out, &axis, rows->len, _ ("Inspections per 100 characters"),
             _ ("Looks at a byte of the text"));

  for (guint i = 0; i < rows->len; i++)
    {
      double rate = search_measurement_get_inspection_rate (rows->pdata[i]);
      g_autofree char *figure = search_display_rate (rate);

      if (rate < 0)
        {
          search_svg_text (out, left + 6, row_middle (i), SEARCH_SVG_FAINT, _ ("not counted"));
          continue;
        }
      draw_bar (out, &axis, row_middle (i), rate, INSPECTIONS_COLOR);
      search_svg_text (out, search_axis_place (&axis, rate) + 6, row_middle (i), "", figure);
    }
}

void
search_report_write_bar_chart (SearchReport *self, GString *out)
{
  g_autoptr (GPtrArray) rows = g_ptr_array_new ();
  double times_left = SEARCH_SVG_MARGIN + search_svg_widest_label (self) + GAP;
  double inspections_left = times_left + TIME_WIDTH + VALUE_WIDTH + 2 * GAP;

  g_ptr_array_extend (rows, self->measurements, NULL, NULL);
  g_ptr_array_sort (rows, compare_search_times);

  search_svg_begin (out, self, inspections_left + INSPECTIONS_WIDTH + VALUE_WIDTH,
                    TOP + rows->len * ROW_HEIGHT + 34 + SEARCH_SVG_MARGIN);
  for (guint i = 0; i < rows->len; i++)
    search_svg_text (out, times_left - GAP, row_middle (i), SEARCH_SVG_END,
                     search_measurement_get_label (rows->pdata[i]));
  draw_times (out, rows, times_left);
  draw_inspections (out, rows, inspections_left);
  search_svg_end (out);
}
