live_headers = files(
  'search-context.h',
)
library_sources += files(
)
public_headers += live_headers
install_headers(live_headers, subdir: api_name / 'libsearch' / 'live')
