library_tests += {
  'decoder': {'sources': files('test-decoder.c', '../support/trickle-stream.c')},
  'file': {'sources': files('test-file.c'), 'suite': 'threads'},
  'guess': {'sources': files('test-guess.c', '../support/trickle-stream.c')},
  'location': {'sources': files('test-location.c')},
}
