folder_headers = files(
  'search-folder.h',
  'search-hit.h',
  'search-part.h',
)
library_sources += files(
  'choose/search-chosen.c',
  'choose/search-git.c',
  'choose/search-glob.c',
  'choose/search-ignore.c',
  'choose/search-path.c',
  'choose/search-rules.c',
  'choose/search-walk.c',
  'read/search-hits.c',
  'read/search-input.c',
  'read/search-pieces.c',
  'read/search-pool.c',
  'read/search-reading.c',
  'read/search-replay.c',
  'read/search-route.c',
  'read/search-scan.c',
  'read/search-survey.c',
  'search-folder.c',
  'search-part.c',
)
public_headers += folder_headers
install_headers(folder_headers, subdir: api_name / 'libsearch' / 'folder')
