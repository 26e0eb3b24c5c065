library_sources += files(
  'search-filter.c',
  'search-fragments.c',
  'search-needles.c',
  'search-speller.c',
  'search-survey.c',
  'search-verify.c',
)
