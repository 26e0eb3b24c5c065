# Id: what the module is built from, besides GLib.
plugin_specs = {
  'naive': {'sources': files('classic/naive.c')},
}

plugins = []
foreach id, spec : plugin_specs
  plugins += shared_module(id, spec['sources'],
    name_prefix: '',
    dependencies: [glib_dep, spec.get('dependencies', [])],
    link_with: spec.get('link_with', []),
    include_directories: root_include,
    gnu_symbol_visibility: 'hidden',
    install: true,
    install_dir: plugin_dir,
  )
endforeach
plugin_build_dir = meson.current_build_dir()
