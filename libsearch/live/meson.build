live_headers = files(
  'search-context.h',
)
library_sources += files(
  'search-agenda.c',
  'search-chain.c',
  'search-context-results.c',
  'search-context-wait.c',
  'search-context.c',
  'search-marks.c',
  'search-question.c',
  'search-run.c',
  'search-segment.c',
)
public_headers += live_headers
install_headers(live_headers, subdir: api_name / 'libsearch' / 'live')
