strategy_headers = files(
  'search-capabilities.h',
  'search-conformance.h',
  'search-registry.h',
  'search-strategy.h',
)
library_sources += files(
  'conformance/search-case.c',
  'conformance/search-conformance.c',
  'conformance/search-literals-trial.c',
  'conformance/search-oracle.c',
  'conformance/search-rules-case.c',
  'conformance/search-rules-oracle.c',
  'conformance/search-rules-trial.c',
  'conformance/search-shrink.c',
  'conformance/search-trial.c',
  'search-direct.c',
  'search-loader.c',
  'search-registry-default.c',
  'search-registry.c',
  'search-strategy.c',
  'search-syntax.c',
)
public_headers += strategy_headers
install_headers(strategy_headers, subdir: api_name / 'libsearch' / 'strategy')
