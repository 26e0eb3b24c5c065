/* A sweep as a chart: inspections and time against the pattern's length, a line for each strategy. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "search-svg-private.h"

#define PANEL_WIDTH 330.0
#define PANEL_HEIGHT 360.0
#define TICK_WIDTH 58.0 /* Room for the names of the ticks, left of a panel. */
#define GAP 24.0
#define LEGEND_ROW 22.0
#define LEGEND_KEY 30.0
#define TOP (SEARCH_SVG_HEADER + 32)
#define BOTTOM (TOP + PANEL_HEIGHT)

/* Okabe and Ito's colours, which the colour-blind can tell apart, less the yellow. */
static const char *const colors[] = {
  "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#000000", "#e69f00", "#56b4e9",
};

/* Paths from a point. Their number is prime to that of the colours, so 35 series all differ. */
static const char *const markers[] = {
  "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0z",
  "m-3-3h6v6h-6z",
  "m0-4.5l4 7.5h-8z",
  "m0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z",
  "m0 4.5l4-7.5h-8z",
};

/* Negative for what was not measured. */
typedef double (*FigureFunc) (SearchMeasurement *row);

static double
get_time (SearchMeasurement *row)
{
  return (double) search_measurement_get_search_ns (row);
}

static void
draw_line (GString *out, guint series, const char *points)
{
  g_string_append_printf (
      out, "<polyline points=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"1.6\"%s/>\n", points,
      colors[series % G_N_ELEMENTS (colors)],
      series / G_N_ELEMENTS (colors) % 2 ? " stroke-dasharray=\"5 3\"" : "");
}

static void
draw_marker (GString *out, guint series, double x, double y)
{
  g_string_append_printf (out, "<path d=\"M%.1f %.1f%s\" fill=\"%s\"/>\n", x, y,
                          markers[series % G_N_ELEMENTS (markers)],
                          colors[series % G_N_ELEMENTS (colors)]);
}

static void
draw_series (GString *out,
             SearchReport *report,
             guint series,
             FigureFunc figure,
             const SearchAxis *across,
             const SearchAxis *up)
{
  g_autoptr (GString) points = g_string_new (NULL);

  for (guint i = 0; i < report->measurements->len; i++)
    {
      SearchMeasurement *row = search_report_at (report, i);
      double x = search_axis_place (across, row->pattern_length);
      double y = search_axis_place (up, figure (row));

      if (row->series != series || figure (row) < 0)
        continue;
      g_string_append_printf (points, "%.1f,%.1f ", x, y);
      draw_marker (out, series, x, y);
    }
  if (points->len > 0)
    draw_line (out, series, g_strchomp (points->str));
}

/* The lengths themselves are the ticks across. */
static void
fit_axes (SearchReport *report, FigureFunc figure, SearchAxis *across, SearchAxis *up)
{
  double least = G_MAXDOUBLE;
  double most = 0;
  guint length = 0;

  for (guint i = 0; i < report->measurements->len; i++)
    {
      SearchMeasurement *row = search_report_at (report, i);

      if (row->pattern_length != length)
        across->ticks[across->n_ticks++] = length = row->pattern_length;
      if (figure (row) > 0)
        {
          least = MIN (least, figure (row));
          most = MAX (most, figure (row));
        }
    }
  search_axis_fit (up, least, most);
}

static void
draw_axes (GString *out, const SearchAxis *across, const SearchAxis *up)
{
  for (guint i = 0; i < up->n_ticks; i++)
    {
      g_autofree char *name = search_axis_name_tick (up, i);
      double y = search_axis_place (up, up->ticks[i]);

      for (guint m = 2; m < 10 && i + 1 < up->n_ticks; m++)
        {
          double minor = search_axis_place (up, m * up->ticks[i]);

          search_svg_line (out, across->from, minor, across->to, minor, SEARCH_SVG_GRID, 0.4);
        }
      search_svg_line (out, across->from, y, across->to, y,
                       i == 0 ? SEARCH_SVG_FAINT_INK : SEARCH_SVG_GRID, 1);
      search_svg_text (out, across->from - 10, y, SEARCH_SVG_END SEARCH_SVG_FAINT, name);
    }
  for (guint i = 0; i < across->n_ticks; i++)
    {
      g_autofree char *name = search_axis_name_tick (across, i);
      double x = search_axis_place (across, across->ticks[i]);

      search_svg_line (out, x, TOP, x, BOTTOM, SEARCH_SVG_GRID, 1);
      search_svg_text (out, x, BOTTOM + 14, SEARCH_SVG_MIDDLE SEARCH_SVG_FAINT, name);
    }
  search_svg_text (out, (across->from + across->to) / 2, BOTTOM + 36,
                   SEARCH_SVG_MIDDLE SEARCH_SVG_FAINT,
                   _ ("Pattern length in characters (logarithmic scales)"));
}

static void
draw_panel (GString *out, SearchReport *report, double left, const char *heading, FigureFunc figure)
{
  SearchAxis across = { left, left + PANEL_WIDTH, .is_logarithmic = TRUE };
  SearchAxis up = { BOTTOM, TOP, .is_time = figure == get_time, .is_logarithmic = TRUE };

  fit_axes (report, figure, &across, &up);
  search_svg_text (out, left, TOP - 18, SEARCH_SVG_BOLD, heading);
  draw_axes (out, &across, &up);
  for (guint series = 0; series < report->n_series; series++)
    draw_series (out, report, series, figure, &across, &up);
}

static const char *
find_label (SearchReport *report, guint series)
{
  for (guint i = 0; i < report->measurements->len; i++)
    if (search_report_at (report, i)->series == series)
      return search_report_at (report, i)->label;
  return NULL;
}

static void
draw_legend (GString *out, SearchReport *report, double left)
{
  double y = TOP + 6;

  for (guint series = 0; series < report->n_series; series++)
    {
      const char *label = find_label (report, series);
      g_autofree char *key = g_strdup_printf ("%.1f,%.1f %.1f,%.1f", left, y, left + LEGEND_KEY, y);

      if (label == NULL)
        continue;
      draw_line (out, series, key);
      draw_marker (out, series, left + LEGEND_KEY / 2, y);
      search_svg_text (out, left + LEGEND_KEY + 8, y, "", label);
      y += LEGEND_ROW;
    }
}

void
search_report_write_line_chart (SearchReport *self, GString *out)
{
  double first = SEARCH_SVG_MARGIN + TICK_WIDTH - GAP;
  double second = first + PANEL_WIDTH + GAP + TICK_WIDTH;
  double legend = second + PANEL_WIDTH + GAP;

  search_svg_begin (out, self,
                    legend + LEGEND_KEY + 8 + search_svg_widest_label (self) + SEARCH_SVG_MARGIN,
                    MAX (BOTTOM + 36, TOP + self->n_series * LEGEND_ROW) + SEARCH_SVG_MARGIN);
  draw_panel (out, self, first, _ ("Inspections per 100 characters"),
              search_measurement_get_inspection_rate);
  draw_panel (out, self, second, _ ("Median search time"), get_time);
  draw_legend (out, self, legend);
  search_svg_end (out);
}
