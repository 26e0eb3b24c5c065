# Under a prefix that the loader does not search, the program must say where the library is.
tool_rpath = get_option('prefix') == '/usr' ? '' : get_option('prefix') / get_option('libdir')

tool_sources = files(
  'tool-check-plugin.c',
  'tool-main.c',
  'tool-options.c',
  'tool-output.c',
  'tool-source.c',
  'tool-strategies.c',
)

search_tool = executable('search-tool', tool_sources,
  dependencies: [libsearch_dep, gio_unix_dep, math_dep, threads_dep],
  install: true,
  install_rpath: tool_rpath,
)
