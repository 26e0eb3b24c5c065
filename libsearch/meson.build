library_sources = files('search-error.c')
public_headers = files('libsearch.h', 'search-error.h', 'search-macros.h')
install_headers(public_headers, 'search-plugin.h', subdir: api_name / 'libsearch')

# Each folder adds to library_sources and public_headers, and installs its own headers.
subdir('text')
subdir('strategy')
subdir('match')

library_deps = [gio_dep, gmodule_dep, math_dep, threads_dep]

# Tests of private functions link this; everything else links the shared library.
libsearch_internal = static_library('search-internal', library_sources,
  c_args: ['-DSEARCH_COMPILATION', '-DG_LOG_DOMAIN="libsearch"'],
  dependencies: library_deps,
  include_directories: root_include,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
libsearch_internal_dep = declare_dependency(
  link_with: libsearch_internal,
  dependencies: library_deps,
  include_directories: root_include,
)

libsearch = shared_library('search-1',
  link_whole: libsearch_internal,
  dependencies: library_deps,
  version: '0.0.0',
  install: true,
)
libsearch_dep = declare_dependency(
  link_with: libsearch,
  dependencies: gio_dep,
  include_directories: root_include,
)
meson.override_dependency(api_name, libsearch_dep)

pkgconfig.generate(libsearch,
  name: 'libsearch',
  filebase: api_name,
  description: 'Text search for editors',
  subdirs: api_name,
  requires: gio_dep,
  variables: {'plugindir': '${libdir}' / plugin_subdir},
)
