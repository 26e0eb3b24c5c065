# The tutorial's plugin, in a folder of its own for tests to add to SEARCH_PLUGIN_PATH.
wildcard_plugin = shared_module('wildcard', '../../../examples/wildcard/wildcard.c',
  name_prefix: '',
  dependencies: glib_dep,
  include_directories: root_include,
)
test_env.set('SEARCH_WILDCARD_FOLDER', meson.current_build_dir())
