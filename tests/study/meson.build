library_tests += {'study': {'sources': files('test-study.c'), 'suite': 'threads'}}
program_tests += {
  'compare': {'script': files('test_compare.py'), 'depends': fixtures},
  'trace': {'script': files('test_trace.py'), 'depends': fixtures},
}
