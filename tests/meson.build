test_env = environment({
  'G_DEBUG': 'fatal-criticals',
  'LC_ALL': 'C.UTF-8',
  'SEARCH_PLUGIN_PATH': plugin_build_dir,
  # Keeps the user's own plugins out of the tests.
  'XDG_DATA_HOME': meson.current_build_dir() / 'no-user-data',
})

# Each folder adds 'name': {'sources': …} here, with optional 'dependencies', 'depends', 'suite'.
# These are GTest programs that may call the library's private functions.
library_tests = {}

# And here 'name': {'script': files(…)}, with optional 'args', 'depends' and 'suite'.
# These are Python unittest files that drive programs; support/searchtool.py runs the tool.
program_tests = {}

subdir('strategy') # First, since others use its plugins.
subdir('abi')
subdir('api')
subdir('files')
subdir('folder')
subdir('gui')
subdir('fuzz')
subdir('translation')
subdir('match')
subdir('study')
subdir('bench')
subdir('live')
subdir('vector')
subdir('rules')
subdir('tool')

foreach name, spec : library_tests
  test(name,
    executable('test-' + name, spec['sources'],
      dependencies: [libsearch_internal_dep, spec.get('dependencies', [])],
    ),
    depends: [plugins, spec.get('depends', [])],
    env: test_env,
    protocol: 'tap',
    suite: spec.get('suite', []),
    timeout: 300,
  )
endforeach

python = find_program('python3')
program_env = test_env
program_env.set('SEARCH_TOOL', search_tool.full_path())
foreach name, spec : program_tests
  test(name, python,
    args: [files('support/tap.py'), spec['script'], spec.get('args', [])],
    depends: [search_tool, plugins, spec.get('depends', [])],
    env: program_env,
    protocol: 'tap',
    suite: spec.get('suite', []),
    timeout: 300,
  )
endforeach
