live_headers = files(
  'search-answer.h',
  'search-context.h',
)
library_sources += files(
  'search-agenda.c',
  'search-chain.c',
  'search-context-find.c',
  'search-context-wait.c',
  'search-context.c',
  'search-density.c',
  'search-question.c',
  'search-segment.c',
  'search-worker.c',
)
public_headers += live_headers
install_headers(live_headers, subdir: api_name / 'libsearch' / 'live')
