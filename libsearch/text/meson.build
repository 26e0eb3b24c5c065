text_headers = files(
  'search-decoder.h',
  'search-encoder.h',
  'search-encoding.h',
  'search-file.h',
  'search-location.h',
  'search-count.h',
  'search-document.h',
  'search-text.h',
)
library_sources += files(
  'search-codec.c',
  'search-decoder.c',
  'search-detect.c',
  'search-encoder.c',
  'search-encoding.c',
  'search-file-state.c',
  'search-file.c',
  'search-location.c',
  'search-sample.c',
  'search-save.c',
  'search-count.c',
  'search-document.c',
  'search-rope.c',
  'search-text.c',
)
public_headers += text_headers
install_headers(text_headers, subdir: api_name / 'libsearch' / 'text')
