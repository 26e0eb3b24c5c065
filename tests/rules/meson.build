rules_harness = files('harness.c')

library_tests += {
  'approximate': {'sources': [files('test-approximate.c'), rules_harness]},
  'own-syntax': {
    'sources': [files('test-own-syntax.c'), rules_harness],
    'depends': wildcard_plugin,
  },
  'regex': {'sources': [files('test-regex.c'), rules_harness]},
  'regex-random': {
    'sources': files('test-regex-random.c', 'differential.c', 'interpreter.c'),
    'dependencies': pcre2_dep,
  },
  'replace': {'sources': [files('test-replace.c'), rules_harness]},
}
