subdir('wildcard')
subdir('fixtures')

library_tests += {
  'classics': {'sources': files('test-classics.c')},
  'registry': {'sources': files('test-registry.c'), 'depends': fixtures},
}
program_tests += {
  'broken-plugins': {'script': files('test_broken_plugins.py'), 'depends': fixtures},
  'conformance': {'script': files('test_conformance.py')},
  'check-plugin': {'script': files('test_check_plugin.py'), 'depends': fixtures},
  'check-rules': {'script': files('test_check_rules.py'), 'depends': fixtures},
  'example-plugin': {'script': files('test_example_plugin.py'), 'suite': 'no-sanitizer'},
  'tool-own-syntax': {'script': files('test_own_syntax.py'), 'depends': fixtures},
  'rings': {'script': files('test_rings.py')},
}
