program_tests += {
  'translation': {
    'script': files('test_translation.py'),
    'depends': [catalogues, have_editor ? [search_editor, compiled_schemas] : []],
  },
}
