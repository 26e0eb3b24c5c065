library_tests += {
  'match-properties': {
    'sources': files('test-properties.c', 'reference.c', '../support/trickle-stream.c'),
  },
}
