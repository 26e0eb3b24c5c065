fast_common = static_library('fast-common', 'fast.c',
  dependencies: glib_dep,
  include_directories: root_include,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

plugin_specs += {
  'filtered-aho-corasick': {'sources': files('filtered-aho-corasick.c', 'backward-automaton.c')},
  'menorfreq-vector': {
    'sources': files('menorfreq-vector.c'),
    'link_with': [fast_common, vector_kernels],
  },
  'q-gram': {'sources': files('q-gram.c'), 'link_with': fast_common},
  'teddy': {'sources': files('teddy.c', 'teddy-probes.c'), 'link_with': [fast_common, vector_kernels]},
}
