/* What the charts share: a page, text, and axes. Lengths are in pixels. */
#pragma once

#include "search-report-private.h"

#define SEARCH_SVG_MARGIN 24.0
#define SEARCH_SVG_HEADER 72.0 /* What the title and the method take. */

#define SEARCH_SVG_INK "#1f2328"
#define SEARCH_SVG_FAINT_INK "#59636e"
#define SEARCH_SVG_GRID "#dfe3e8"

/* Attributes for text. */
#define SEARCH_SVG_MIDDLE " text-anchor=\"middle\""
#define SEARCH_SVG_END " text-anchor=\"end\""
#define SEARCH_SVG_BOLD " font-weight=\"bold\""
#define SEARCH_SVG_FAINT " fill=\"" SEARCH_SVG_FAINT_INK "\""

/* Starts a white page with the report's title; wider than asked, if that needs it. */
void search_svg_begin (GString *out, SearchReport *report, double width, double height);
void search_svg_end (GString *out);

/* `y` is the middle of the text. */
void search_svg_text (GString *out, double x, double y, const char *attributes, const char *text);
void search_svg_line (
    GString *out, double x1, double y1, double x2, double y2, const char *color, double width);

/* Enough for the text in any common sans-serif font. */
double search_svg_text_width (const char *text);
double search_svg_widest_label (SearchReport *report);

#define SEARCH_AXIS_MAX_TICKS 24

typedef struct
{
  double from, to; /* Where the first and the last tick are drawn. */
  gboolean is_time;
  gboolean is_logarithmic;
  double ticks[SEARCH_AXIS_MAX_TICKS];
  guint n_ticks;
} SearchAxis;

/* Chooses round ticks that take in both values; a linear axis starts at 0. */
void search_axis_fit (SearchAxis *self, double least, double most);
double search_axis_place (const SearchAxis *self, double value);
char *search_axis_name_tick (const SearchAxis *self, guint tick);
