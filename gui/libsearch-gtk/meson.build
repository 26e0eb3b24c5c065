gtk_api_name = 'libsearch-gtk-1'

gtk_headers = files('libsearch-gtk.h', 'search-gtk-format.h')
install_headers(gtk_headers, subdir: gtk_api_name / 'libsearch-gtk')
foreach header : [
  'bar/search-gtk-bar.h',
  'buffer/search-gtk-mirror.h',
  'find/search-gtk-finder.h',
  'options/search-gtk-options.h',
  'options/search-gtk-switches.h',
  'results/search-gtk-overview.h',
  'results/search-gtk-rows.h',
]
  gtk_headers += files(header)
  install_headers(header, subdir: gtk_api_name / 'libsearch-gtk' / header.split('/')[0])
endforeach

gtk_sources = files(
  'bar/search-gtk-bar-actions.c',
  'bar/search-gtk-bar-keys.c',
  'bar/search-gtk-bar-status.c',
  'bar/search-gtk-bar.c',
  'bar/search-gtk-count.c',
  'bar/search-gtk-hint.c',
  'bar/search-gtk-history.c',
  'bar/search-gtk-inquiry.c',
  'bar/search-gtk-picker.c',
  'bar/search-gtk-terms.c',
  'buffer/search-gtk-disguise.c',
  'buffer/search-gtk-mirror-edit.c',
  'buffer/search-gtk-mirror-fill.c',
  'buffer/search-gtk-mirror.c',
  'buffer/search-gtk-rewrite.c',
  'buffer/search-gtk-words.c',
  'find/search-gtk-finder-replace.c',
  'find/search-gtk-finder-state.c',
  'find/search-gtk-finder-steps.c',
  'find/search-gtk-finder.c',
  'find/search-gtk-geometry.c',
  'find/search-gtk-highlighter.c',
  'options/search-gtk-flow.c',
  'options/search-gtk-options-query.c',
  'options/search-gtk-options.c',
  'options/search-gtk-switches.c',
  'results/search-gtk-excerpt.c',
  'results/search-gtk-overview.c',
  'results/search-gtk-results.c',
  'results/search-gtk-rows.c',
  'search-gtk-format.c',
)

libsearch_gtk = shared_library('search-gtk-1', gtk_sources,
  gnome.compile_resources('search-gtk-resources', 'search-gtk.gresource.xml',
    c_name: 'search_gtk',
    extra_args: '--internal',
  ),
  c_args: [gtk_args, '-DG_LOG_DOMAIN="libsearch-gtk"'],
  c_pch: pch_dir / 'gtk-pch.h',
  dependencies: [gtk_dep, libsearch_dep, math_dep],
  include_directories: [root_include, gui_include],
  gnu_symbol_visibility: 'hidden',
  version: '0.0.0',
  install: true,
  install_rpath: tool_rpath,
)
libsearch_gtk_dep = declare_dependency(
  link_with: libsearch_gtk,
  dependencies: [gtk_dep, libsearch_dep],
  include_directories: gui_include,
)
meson.override_dependency(gtk_api_name, libsearch_gtk_dep)

pkgconfig.generate(libsearch_gtk,
  name: 'libsearch-gtk',
  filebase: gtk_api_name,
  description: 'Find and replace for any GtkTextView',
  subdirs: gtk_api_name,
  requires: [gtk_dep, libsearch],
)

if introspection.allowed()
  libsearch_gtk_gir = gnome.generate_gir(libsearch_gtk,
    sources: [gtk_headers, gtk_sources],
    namespace: 'SearchGtk',
    nsversion: '1',
    identifier_prefix: 'SearchGtk',
    symbol_prefix: 'search_gtk',
    header: 'libsearch-gtk/libsearch-gtk.h',
    export_packages: gtk_api_name,
    includes: ['Gtk-4.0', libsearch_gir[0]],
    dependencies: [gtk_dep, libsearch_dep],
    include_directories: [root_include, gui_include],
    extra_args: '--quiet',
    fatal_warnings: get_option('werror'),
    install: true,
  )
endif
