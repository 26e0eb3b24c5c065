strategy_headers = files(
  'search-capabilities.h',
  'search-registry.h',
  'search-strategy.h',
)
library_sources += files(
  'search-loader.c',
  'search-registry.c',
  'search-strategy.c',
)
public_headers += strategy_headers
install_headers(strategy_headers, subdir: api_name / 'libsearch' / 'strategy')
