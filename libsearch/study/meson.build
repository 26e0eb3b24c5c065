study_headers = files(
  'search-measurement.h',
  'search-report.h',
  'search-study.h',
)
library_sources += files(
  'search-bar-chart.c',
  'search-board.c',
  'search-compare.c',
  'search-display.c',
  'search-line-chart.c',
  'search-measure.c',
  'search-measurement.c',
  'search-report-data.c',
  'search-report-table.c',
  'search-report.c',
  'search-study.c',
  'search-svg.c',
  'search-tables.c',
  'search-trace.c',
  'search-watch.c',
)
public_headers += study_headers
install_headers(study_headers, subdir: api_name / 'libsearch' / 'study')
