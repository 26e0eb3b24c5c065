#pragma once

#include "search-measurement-private.h"
#include "search-report.h"

struct _SearchReport
{
  GObject parent_instance;

  GPtrArray *measurements; /* At least one. In a sweep, by length and then by series. */
  GPtrArray *notes;        /* Ends in NULL. */

  gboolean is_sweep;
  guint n_series;
  char *title;
  char *method;
};

static inline SearchMeasurement *
search_report_at (SearchReport *self, guint index)
{
  return self->measurements->pdata[index];
}

/* Unless it has the same note already. */
void search_report_add_note (SearchReport *self, const char *note);

/* These expect the C locale's decimal point. */
void search_report_write_table (SearchReport *self, GString *out);
void search_report_write_json (SearchReport *self, GString *out);
void search_report_write_csv (SearchReport *self, GString *out);
void search_report_write_bar_chart (SearchReport *self, GString *out);
void search_report_write_line_chart (SearchReport *self, GString *out);
