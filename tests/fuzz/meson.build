fs = import('fs')

tool_parts = []
foreach source : tool_sources
  if fs.name(source) != 'tool-main.c'
    tool_parts += source
  endif
endforeach

# Name: what the target needs besides the library.
fuzz_targets = {
  'automata': {
    'sources': files('../rules/differential.c', '../rules/interpreter.c'),
    'dependencies': pcre2_dep,
  },
  'draft': {
    'sources': editor_draft_source,
    'dependencies': declare_dependency(include_directories: editor_include),
  },
  'encodings': {},
  'ignore': {},
  'regex': {'sources': files('../rules/interpreter.c'), 'dependencies': pcre2_dep},
  'ring': {'objects': search_tool.extract_objects(tool_parts)},
  'strategies': {'sources': files('../match/reference.c')},
  'template': {},
}

fuzz_support = static_library('fuzz-support', 'fuzz.c', get_option('fuzz') ? [] : 'replay.c',
  dependencies: libsearch_internal_dep,
)

# Without libFuzzer each target is a test, which replays its seeds and past findings.
foreach name, spec : fuzz_targets
  program = executable('fuzz-' + name, 'fuzz-' + name + '.c', spec.get('sources', []),
    objects: spec.get('objects', []),
    dependencies: [libsearch_internal_dep, spec.get('dependencies', [])],
    link_whole: fuzz_support,
    link_args: get_option('fuzz') ? '-fsanitize=fuzzer' : [],
  )
  if get_option('fuzz')
    alias_target('fuzz-' + name + '-and-plugins', program, plugins)
  else
    test('fuzz-' + name, program,
      args: meson.current_source_dir() / 'seeds' / name,
      depends: plugins,
      env: test_env,
      protocol: 'tap',
    )
  endif
endforeach
