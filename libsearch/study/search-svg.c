#include "search-svg-private.h"

#include "search-display-private.h"

#include <math.h>

#define FONT_SIZE 12.0
#define TITLE_SIZE 16.0
#define CELL_WIDTH 7.0
#define MOST_LINEAR_STEPS 5

double
search_svg_text_width (const char *text)
{
  return CELL_WIDTH * (double) search_display_width (text);
}

double
search_svg_widest_label (SearchReport *report)
{
  double widest = 0;

  for (guint i = 0; i < report->measurements->len; i++)
    widest = MAX (widest, search_svg_text_width (search_report_at (report, i)->label));
  return widest;
}

void
search_svg_begin (GString *out, SearchReport *report, double width, double height)
{
  g_autofree char *title = g_markup_escape_text (report->title, -1);
  double title_width = search_svg_text_width (report->title) * 1.1 * TITLE_SIZE / FONT_SIZE;

  width = MAX (width,
               MAX (title_width, search_svg_text_width (report->method)) + 2 * SEARCH_SVG_MARGIN);
  g_string_append_printf (out,
                          "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                          "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"%.0f\" "
                          "height=\"%.0f\" viewBox=\"0 0 %.0f %.0f\" font-family=\"sans-serif\" "
                          "font-size=\"%.0f\" fill=\"" SEARCH_SVG_INK "\">\n"
                          "<title>%s</title>\n"
                          "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
                          width, height, width, height, FONT_SIZE, title);
  search_svg_text (out, SEARCH_SVG_MARGIN, 28, SEARCH_SVG_BOLD " font-size=\"16\"", report->title);
  search_svg_text (out, SEARCH_SVG_MARGIN, 50, SEARCH_SVG_FAINT, report->method);
}

void
search_svg_end (GString *out)
{
  g_string_append (out, "</svg>\n");
}

void
search_svg_text (GString *out, double x, double y, const char *attributes, const char *text)
{
  g_autofree char *escaped = g_markup_escape_text (text, -1);

  g_string_append_printf (out, "<text x=\"%.1f\" y=\"%.1f\"%s>%s</text>\n", x, y + FONT_SIZE / 3,
                          attributes, escaped);
}

void
search_svg_line (
    GString *out, double x1, double y1, double x2, double y2, const char *color, double width)
{
  g_string_append_printf (out,
                          "<line x1=\"%.1f\" y1=\"%.1f\" x2=\"%.1f\" y2=\"%.1f\" stroke=\"%s\" "
                          "stroke-width=\"%.1f\"/>\n",
                          x1, y1, x2, y2, color, width);
}

static void
fit_linear (SearchAxis *self, double most)
{
  static const double round_steps[] = { 1, 2, 5, 10 };
  double power = pow (10, floor (log10 (most / MOST_LINEAR_STEPS)));
  guint choice = 0;

  while (choice + 1 < G_N_ELEMENTS (round_steps) &&
         round_steps[choice] * power * MOST_LINEAR_STEPS < most)
    choice++;
  self->n_ticks = 1 + (guint) ceil (most / (round_steps[choice] * power));
  for (guint i = 0; i < self->n_ticks; i++)
    self->ticks[i] = i * round_steps[choice] * power;
}

static void
fit_logarithmic (SearchAxis *self, double least, double most)
{
  double first = floor (log10 (least));

  self->n_ticks = (guint) CLAMP (ceil (log10 (most)) - first + 1, 2, SEARCH_AXIS_MAX_TICKS);
  for (guint i = 0; i < self->n_ticks; i++)
    self->ticks[i] = pow (10, first + i);
}

void
search_axis_fit (SearchAxis *self, double least, double most)
{
  if (!(most > 0))
    least = most = 1;
  if (self->is_logarithmic)
    fit_logarithmic (self, least > 0 ? least : most / 1000, most);
  else
    fit_linear (self, most);
}

double
search_axis_place (const SearchAxis *self, double value)
{
  double first = self->ticks[0];
  double last = self->ticks[self->n_ticks - 1];
  double fraction = value / last;

  if (self->is_logarithmic)
    fraction = last > first ? log (MAX (value, first) / first) / log (last / first) : 0.5;
  return self->from + fraction * (self->to - self->from);
}

char *
search_axis_name_tick (const SearchAxis *self, guint tick)
{
  static const char *const units[] = { "ns", "µs", "ms", "s" };
  double value = self->ticks[tick];
  guint unit = 0;

  if (!self->is_time || value == 0)
    return value >= 1000 ? search_display_count ((guint64) value) : g_strdup_printf ("%g", value);

  for (; value >= 1000 && unit + 1 < G_N_ELEMENTS (units); unit++)
    value /= 1000;
  return g_strdup_printf ("%g %s", value, units[unit]);
}
