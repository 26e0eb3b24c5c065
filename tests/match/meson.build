library_tests += {
  'fast-paths': {'sources': files('test-fast-paths.c', 'support.c')},
  'hint': {'sources': files('test-hint.c', 'support.c')},
  'loose': {'sources': files('test-loose.c', 'reference.c', 'support.c')},
  'matcher': {
    'sources': files('test-matcher.c', 'support.c'),
    'dependencies': dependency('gio-unix-2.0'),
    'suite': 'threads',
  },
  'match-properties': {
    'sources': files('test-properties.c', 'reference.c', 'support.c', '../support/trickle-stream.c'),
  },
}
