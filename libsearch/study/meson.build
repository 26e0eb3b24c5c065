study_headers = files(
  'search-measurement.h',
  'search-report.h',
  'search-study.h',
)
library_sources += files(
)
public_headers += study_headers
install_headers(study_headers, subdir: api_name / 'libsearch' / 'study')
