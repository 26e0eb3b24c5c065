rules_harness = files('harness.c')

library_tests += {
  'approximate': {'sources': [files('test-approximate.c'), rules_harness]},
  'regex': {'sources': [files('test-regex.c'), rules_harness]},
  'regex-random': {'sources': [files('test-regex-random.c'), rules_harness]},
  'replace': {'sources': [files('test-replace.c'), rules_harness]},
}
