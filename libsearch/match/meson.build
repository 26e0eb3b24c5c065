match_headers = files(
  'search-edits.h',
  'search-hint.h',
  'search-match.h',
  'search-matcher.h',
  'search-owned-batch.h',
  'search-query.h',
  'search-replacer.h',
)

library_sources += files(
  'plan/search-equivalent.c',
  'plan/search-own-syntax.c',
  'plan/search-plan-literal.c',
  'plan/search-plan.c',
  'plan/search-planner.c',
  'plan/search-runner.c',
  'scan/search-pass.c',
  'scan/search-rules-composed.c',
  'scan/search-source.c',
  'scan/search-step-bounds.c',
  'scan/search-step-filtered.c',
  'scan/search-step-rules.c',
  'scan/search-step-whole.c',
  'scan/search-step.c',
  'search-hint.c',
  'search-match.c',
  'search-matcher-groups.c',
  'search-matcher-navigate.c',
  'search-matcher-scan.c',
  'search-matcher.c',
  'search-owned-batch.c',
  'search-query-check.c',
  'search-query.c',
  'search-required.c',
)
subdir('fold')
subdir('literal')
subdir('replace')
public_headers += match_headers
install_headers(match_headers, subdir: api_name / 'libsearch' / 'match')
