library_sources += files(
  'search-case.c',
  'search-edits.c',
  'search-line-end.c',
  'search-replacer.c',
  'search-template.c',
)
