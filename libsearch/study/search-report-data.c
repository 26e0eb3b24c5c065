/* A report for programs: JSON and CSV, with the same fields. */
#include "search-report-private.h"

/* Negative stands for not measured. */
typedef struct
{
  const char *name;
  double value;
  int n_decimals;
} Figure;

#define MAX_FIGURES 16

/* Returns how many there are. A double holds each count exactly: none comes near 2^53. */
static gsize
list_figures (SearchReport *report, SearchMeasurement *row, Figure *figures)
{
  const Figure all[] = {
    { "length", row->pattern_length },
    { "patterns", row->search_times->len },
    { "matches", (double) row->n_matches },
    { "prepare_ns", (double) search_measurement_get_prepare_ns (row) },
    { "search_ns", (double) search_measurement_get_search_ns (row) },
    { "search_min_ns", (double) search_measurement_get_fastest_ns (row) },
    { "search_max_ns", (double) search_measurement_get_slowest_ns (row) },
    { "inspections", (double) search_measurement_get_inspections (row) },
    { "inspections_per_100", search_measurement_get_inspection_rate (row), 3 },
    { "table_bytes", (double) row->table_size },
    { "false_hits", (double) search_measurement_get_counter (row, "false-hits") },
    { "lines_searched_percent", search_measurement_get_lines_searched (row), 3 },
  };
  gsize first = report->is_sweep ? 0 : 2;

  G_STATIC_ASSERT (G_N_ELEMENTS (all) <= MAX_FIGURES);
  memcpy (figures, all + first, sizeof all - first * sizeof (Figure));
  return G_N_ELEMENTS (all) - first;
}

static void
write_figure (const Figure *figure, const char *if_absent, GString *out)
{
  if (figure->value < 0)
    g_string_append (out, if_absent);
  else
    g_string_append_printf (out, "%.*f", figure->n_decimals, figure->value);
}

/* A label has no control characters, and starts with an id, so never as a formula does. */
static void
write_quoted (const char *label, const char *special, char escape, GString *out)
{
  g_string_append_c (out, '"');
  for (; *label != '\0'; label++)
    {
      if (strchr (special, *label) != NULL)
        g_string_append_c (out, escape);
      g_string_append_c (out, *label);
    }
  g_string_append_c (out, '"');
}

void
search_report_write_json (SearchReport *self, GString *out)
{
  for (guint i = 0; i < self->measurements->len; i++)
    {
      SearchMeasurement *row = search_report_at (self, i);
      Figure figures[MAX_FIGURES];
      gsize n_figures = list_figures (self, row, figures);

      g_string_append_printf (out, "{\"strategy\":\"%s\",\"label\":", row->id);
      write_quoted (row->label, "\"\\", '\\', out);
      for (gsize f = 0; f < n_figures; f++)
        {
          g_string_append_printf (out, ",\"%s\":", figures[f].name);
          write_figure (&figures[f], "null", out);
        }
      g_string_append (out, "}\n");
    }
}

void
search_report_write_csv (SearchReport *self, GString *out)
{
  Figure figures[MAX_FIGURES];
  gsize n_figures = list_figures (self, search_report_at (self, 0), figures);

  g_string_append (out, "strategy,label");
  for (gsize f = 0; f < n_figures; f++)
    g_string_append_printf (out, ",%s", figures[f].name);
  g_string_append_c (out, '\n');

  for (guint i = 0; i < self->measurements->len; i++)
    {
      SearchMeasurement *row = search_report_at (self, i);

      g_string_append_printf (out, "%s,", row->id);
      if (strpbrk (row->label, ",;\"") != NULL)
        write_quoted (row->label, "\"", '"', out);
      else
        g_string_append (out, row->label);
      list_figures (self, row, figures);
      for (gsize f = 0; f < n_figures; f++)
        write_figure (&figures[f], "", g_string_append_c (out, ','));
      g_string_append_c (out, '\n');
    }
}
