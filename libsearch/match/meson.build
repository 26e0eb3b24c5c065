match_headers = files(
  'search-edits.h',
  'search-match.h',
  'search-matcher.h',
  'search-query.h',
  'search-replacer.h',
)

character_tables = custom_target('search-character-tables.c',
  output: 'search-character-tables.c',
  command: executable('generate-character-tables', 'fold/generate-character-tables.c',
    dependencies: dependency('glib-2.0', native: true),
    native: true,
  ),
  capture: true,
)

library_sources += character_tables
library_sources += files(
  'fold/search-composed.c',
  'fold/search-cut.c',
  'fold/search-fold.c',
  'literal/search-filter.c',
  'literal/search-fragments.c',
  'literal/search-needles.c',
  'literal/search-speller.c',
  'literal/search-verify.c',
  'plan/search-plan.c',
  'plan/search-planner.c',
  'plan/search-runner.c',
  'scan/search-pass.c',
  'scan/search-rules-composed.c',
  'scan/search-source.c',
  'scan/search-step-filtered.c',
  'scan/search-step-rules.c',
  'scan/search-step-whole.c',
  'scan/search-step.c',
  'search-match.c',
  'search-matcher-navigate.c',
  'search-matcher-scan.c',
  'search-matcher.c',
  'search-query-check.c',
  'search-query.c',
)
subdir('replace')
public_headers += match_headers
install_headers(match_headers, subdir: api_name / 'libsearch' / 'match')
