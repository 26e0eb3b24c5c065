foreach name : ['choose', 'scan']
  library_tests += {
    'folder-' + name: {
      'sources': files('test-' + name + '.c', 'tree.c'),
      'suite': name == 'choose' ? [] : 'threads',
    },
  }
endforeach
