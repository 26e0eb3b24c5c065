text_headers = files(
  'search-decoder.h',
  'search-encoder.h',
  'search-encoding.h',
  'search-file.h',
  'search-count.h',
  'search-document.h',
  'search-text.h',
)
library_sources += files(
  'search-count.c',
  'search-document.c',
  'search-rope.c',
  'search-text.c',
)
public_headers += text_headers
install_headers(text_headers, subdir: api_name / 'libsearch' / 'text')
