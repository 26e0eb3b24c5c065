text_headers = files(
  'search-text.h',
)
library_sources += files(
)
public_headers += text_headers
install_headers(text_headers, subdir: api_name / 'libsearch' / 'text')
