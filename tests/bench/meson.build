race_sources = files('contender-libc.c', 'contender-libsearch.c', 'contender.c', 'race.c')
race_deps = [libsearch_dep]
race_args = []

# A peer that is not installed is reported as missing.
foreach peer, package : {
  'gtksourceview': 'gtksourceview-5',
  'hyperscan': 'libhs',
  'pcre2': 'libpcre2-8',
}
  wanted = peer == 'gtksourceview' and get_option('gui').disabled() ? get_option('gui') : false
  peer_dep = dependency(package, required: wanted, include_type: 'system')
  if peer_dep.found()
    race_sources += files('contender-' + peer + '.c')
    race_deps += peer_dep
    race_args += '-DHAVE_' + peer.to_upper()
  endif
endforeach

race = executable('race', race_sources, c_args: race_args, dependencies: race_deps)

program_tests += {
  'bench': {'script': files('test_bench.py'), 'depends': race},
}
