project('wildcard', 'c', default_options: ['buildtype=release'])

libsearch = dependency('libsearch-1')

# A plugin takes the headers of libsearch, and links GLib at most.
shared_module('wildcard', 'wildcard.c',
  name_prefix: '',
  dependencies: [libsearch.partial_dependency(compile_args: true), dependency('glib-2.0')],
  gnu_symbol_visibility: 'hidden',
  install: true,
  install_dir: libsearch.get_variable('plugindir'),
)
