library_tests += {
  'decoder': {'sources': files('test-decoder.c', '../support/trickle-stream.c')},
  'file': {'sources': files('test-file.c'), 'suite': 'threads'},
  'location': {'sources': files('test-location.c')},
}
