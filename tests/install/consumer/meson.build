project('consumer', 'c')

executable('consumer', 'consumer.c',
  dependencies: dependency('libsearch-1',
    default_options: ['gui=disabled', 'introspection=disabled', 'tests=false'],
  ),
)
