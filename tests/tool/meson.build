faults = shared_module('faults', 'faults.c', dependencies: cc.find_library('dl', required: false))

program_tests += {
  'tool-matches': {'script': files('test_matches.py')},
  'tool-like-grep': {'script': files('test_like_grep.py')},
  'tool-find': {'script': files('test_find.py')},
  'tool-folders': {'script': files('test_folders.py')},
  'tool-diff': {'script': files('test_diff.py')},
  'tool-editors': {'script': files('test_editors.py')},
  'tool-help': {'script': files('test_help.py')},
  'tool-encodings': {'script': files('test_encodings.py')},
  'tool-terminal': {'script': files('test_terminal.py')},
  'tool-large-files': {'script': files('test_large_files.py'), 'suite': 'threads'},
  'tool-replace': {'script': files('test_replace.py')},
  'tool-failed-saves': {'script': files('test_failed_saves.py'), 'depends': faults},
  'tool-reads': {'script': files('test_reads.py'), 'depends': faults},
  'tool-limits': {'script': files('test_limits.py'), 'suite': 'no-sanitizer'},
}
test_env.set('SEARCH_FAULTS_LIBRARY', faults.full_path())
