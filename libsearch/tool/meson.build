# Under a prefix that the loader does not search, the program must say where the library is.
tool_rpath = get_option('prefix') == '/usr' ? '' : get_option('prefix') / get_option('libdir')

tool_sources = files(
  'common/tool-files.c',
  'common/tool-options.c',
  'common/tool-output.c',
  'common/tool-query.c',
  'common/tool-source.c',
  'find/tool-find-files.c',
  'find/tool-find.c',
  'find/tool-format.c',
  'find/tool-hint.c',
  'find/tool-report.c',
  'plugins/tool-check-plugin.c',
  'plugins/tool-strategies.c',
  'replace/tool-diff.c',
  'replace/tool-hunks.c',
  'replace/tool-preview.c',
  'replace/tool-replace-file.c',
  'replace/tool-replace.c',
  'replace/tool-stdout.c',
  'study/tool-compare.c',
  'study/tool-ring.c',
  'study/tool-trace.c',
  'tool-main.c',
)

search_tool = executable('search-tool', tool_sources,
  c_pch: pch_dir / 'gio-pch.h',
  dependencies: [libsearch_dep, gio_unix_dep, math_dep, threads_dep],
  # Meson pads a shorter path with a relative folder, which the loader would search in vain.
  build_rpath: meson.project_build_root() / 'libsearch',
  install: true,
  install_rpath: tool_rpath,
)
