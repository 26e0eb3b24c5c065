test_env = environment({
  'G_DEBUG': 'fatal-criticals',
  'LC_ALL': 'C.UTF-8',
  'SEARCH_PLUGIN_PATH': plugin_build_dir,
  # Keeps the user's own plugins out of the tests.
  'XDG_DATA_HOME': meson.current_build_dir() / 'no-user-data',
})

# Each folder adds 'name': {'sources': …} here, with optional 'dependencies' and 'depends'.
# These are GTest programs that may call the library's private functions.
library_tests = {}

foreach name, spec : library_tests
  test(name,
    executable('test-' + name, spec['sources'],
      dependencies: [libsearch_internal_dep, spec.get('dependencies', [])],
    ),
    depends: [plugins, spec.get('depends', [])],
    env: test_env,
    protocol: 'tap',
    timeout: 300,
  )
endforeach
