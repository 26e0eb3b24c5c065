match_headers = files(
  'search-edits.h',
  'search-match.h',
  'search-matcher.h',
  'search-query.h',
  'search-replacer.h',
)
library_sources += files(
)
public_headers += match_headers
install_headers(match_headers, subdir: api_name / 'libsearch' / 'match')
