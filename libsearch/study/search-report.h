#pragma once

#include <gio/gio.h>
#include <libsearch/study/search-measurement.h>

G_BEGIN_DECLS

/**
 * SearchReportFormat:
 * @SEARCH_REPORT_FORMAT_TABLE: aligned text with bars, for a font of fixed width
 * @SEARCH_REPORT_FORMAT_JSON: one JSON object a line
 * @SEARCH_REPORT_FORMAT_CSV: comma-separated values, under a line of headings
 * @SEARCH_REPORT_FORMAT_SVG: a labelled chart
 *
 * The ways to write a report.
 */
typedef enum
{
  SEARCH_REPORT_FORMAT_TABLE,
  SEARCH_REPORT_FORMAT_JSON,
  SEARCH_REPORT_FORMAT_CSV,
  SEARCH_REPORT_FORMAT_SVG,
} SearchReportFormat;

#define SEARCH_TYPE_REPORT (search_report_get_type ())

/* A GListModel of SearchMeasurement. */
SEARCH_API
G_DECLARE_FINAL_TYPE (SearchReport, search_report, SEARCH, REPORT, GObject)

SEARCH_API const char *const *search_report_get_notes (SearchReport *self);
SEARCH_API char *search_report_format (SearchReport *self, SearchReportFormat format);

G_END_DECLS
