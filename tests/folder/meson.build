foreach name : ['choose', 'scan', 'signature', 'context', 'change']
  library_tests += {
    'folder-' + name: {
      'sources': files('test-' + name + '.c', 'tree.c'),
      'suite': name in ['choose', 'signature'] ? [] : 'threads',
    },
  }
endforeach
