# Under a prefix that the loader does not search, the program must say where the library is.
tool_rpath = get_option('prefix') == '/usr' ? '' : get_option('prefix') / get_option('libdir')

tool_sources = files(
  'tool-check-plugin.c',
  'tool-compare.c',
  'tool-find-files.c',
  'tool-find.c',
  'tool-format.c',
  'tool-hint.c',
  'tool-main.c',
  'tool-options.c',
  'tool-output.c',
  'tool-pieces.c',
  'tool-pool.c',
  'tool-preview.c',
  'tool-query.c',
  'tool-replace-file.c',
  'tool-replace.c',
  'tool-replay.c',
  'tool-report.c',
  'tool-result.c',
  'tool-scan.c',
  'tool-ring.c',
  'tool-source.c',
  'tool-stdout.c',
  'tool-strategies.c',
  'tool-trace.c',
  'tool-walk.c',
)

search_tool = executable('search-tool', tool_sources,
  dependencies: [libsearch_dep, gio_unix_dep, math_dep, threads_dep],
  # Meson pads a shorter path with a relative folder, which the loader would search in vain.
  build_rpath: meson.project_build_root() / 'libsearch',
  install: true,
  install_rpath: tool_rpath,
)
