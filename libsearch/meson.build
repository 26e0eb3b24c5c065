library_sources = files('search-error.c', 'search-tables.c', 'search-translations.c')
public_headers = files('libsearch.h', 'search-error.h', 'search-macros.h')
install_headers(public_headers, 'search-plugin.h', subdir: api_name / 'libsearch')

# Each folder adds to library_sources and public_headers, and installs its own headers.
subdir('text')
subdir('strategy')
subdir('match')
subdir('live')
subdir('study')
subdir('folder')

enum_types = gnome.mkenums_simple('search-enum-types',
  sources: public_headers,
  decorator: 'SEARCH_API',
  header_prefix: '#include <libsearch/search-macros.h>',
  install_header: true,
  install_dir: get_option('includedir') / api_name / 'libsearch',
)
library_sources += enum_types

# The generated source includes each public header by its bare name.
header_folders = []
foreach folder : ['text', 'strategy', 'match', 'live', 'study', 'folder']
  if import('fs').is_dir(folder)
    header_folders += include_directories(folder)
  endif
endforeach

# Lies beside the library in the build tree alone, and leads it to the build's plugins.
configure_file(output: 'plugin-folder', command: ['echo', '../plugins'], capture: true)

library_deps = [gio_dep, gio_unix_dep, gmodule_dep, math_dep, threads_dep]

# Tests of private functions link this; everything else links the shared library.
libsearch_internal = static_library('search-internal', library_sources,
  c_args: ['-DSEARCH_COMPILATION', '-DG_LOG_DOMAIN="libsearch"'],
  c_pch: pch_dir / 'gio-pch.h',
  dependencies: [library_deps, uchardet_dep.partial_dependency(compile_args: true)],
  include_directories: [root_include, header_folders],
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
libsearch_internal_dep = declare_dependency(
  link_with: libsearch_internal,
  sources: enum_types[1],
  dependencies: library_deps,
  include_directories: root_include,
)

libsearch = shared_library('search-1',
  link_whole: libsearch_internal,
  include_directories: root_include, # For libsearch-1-uninstalled.pc.
  dependencies: library_deps,
  version: '0.0.0',
  install: true,
)
libsearch_dep = declare_dependency(
  link_with: libsearch,
  sources: enum_types[1],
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

subdir('tool')

introspection = get_option('introspection').require(
  find_program('g-ir-scanner', required: get_option('introspection')).found()
  and dependency('gobject-introspection-1.0', required: get_option('introspection')).found(),
)
if introspection.allowed()
  # The GIR, then the typelib.
  libsearch_gir = gnome.generate_gir(libsearch,
    sources: [public_headers, library_sources],
    namespace: 'Search',
    nsversion: '1',
    identifier_prefix: 'Search',
    symbol_prefix: 'search',
    header: 'libsearch/libsearch.h',
    export_packages: api_name,
    includes: 'Gio-2.0',
    include_directories: root_include,
    extra_args: '--quiet',
    fatal_warnings: get_option('werror'),
    install: true,
  )
  subdir('python')
endif
