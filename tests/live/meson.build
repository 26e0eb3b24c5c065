gate_plugin = shared_module('gate', 'gate-plugin.c',
  name_prefix: '',
  dependencies: glib_dep,
  include_directories: root_include,
)
gate_dep = declare_dependency(
  compile_args: '-DGATE_PLUGIN_DIR="@0@"'.format(meson.current_build_dir()),
)

foreach name : ['text', 'context', 'context-random', 'context-threads']
  library_tests += {
    name: {
      'sources': files('test-' + name + '.c', 'live-support.c'),
      'dependencies': gate_dep,
      'depends': gate_plugin,
      'suite': 'threads',
    },
  }
endforeach
