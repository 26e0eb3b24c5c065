subdir('vector')

# Id: what the module is built from, besides GLib.
plugin_specs = {
  'aho-corasick': {'sources': files('classic/aho-corasick.c')},
  'automaton': {'sources': files('classic/automaton.c')},
  'boyer-moore': {'sources': files('classic/boyer-moore.c')},
  'boyer-moore-simple': {'sources': files('classic/boyer-moore-simple.c')},
  'harrison': {'sources': files('classic/harrison.c')},
  'horspool': {'sources': files('classic/horspool.c')},
  'kmp': {'sources': files('classic/kmp.c')},
  'menorfreq': {'sources': files('classic/menorfreq.c')},
  'naive': {'sources': files('classic/naive.c')},
  'rabin-karp': {'sources': files('classic/rabin-karp.c')},
}
subdir('rules')

subdir('fast')

plugins = []
foreach id, spec : plugin_specs
  plugins += shared_module(id, spec['sources'],
    name_prefix: '',
    dependencies: [glib_dep, spec.get('dependencies', [])],
    link_with: spec.get('link_with', []),
    include_directories: root_include,
    gnu_symbol_visibility: 'hidden',
    install: true,
    install_dir: plugin_dir,
  )
endforeach
plugin_build_dir = meson.current_build_dir()

# The planner never picks these for a literal pattern, so such a search need not load them.
configure_file(output: 'on-request',
  command: [
    'echo', 'aho-corasick', 'approximate', 'automaton', 'boyer-moore', 'boyer-moore-simple',
    'harrison', 'horspool', 'lazy-dfa', 'menorfreq', 'naive', 'regex',
  ],
  capture: true,
  install_dir: plugin_dir,
)
