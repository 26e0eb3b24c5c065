application_id = 'org.libsearch.Editor'
datadir = get_option('datadir')

desktop_file = i18n.merge_file(
  input: application_id + '.desktop.in',
  output: application_id + '.desktop',
  type: 'desktop',
  po_dir: '../po',
  install: true,
  install_dir: datadir / 'applications',
)
metainfo_file = i18n.merge_file(
  input: application_id + '.metainfo.xml.in',
  output: application_id + '.metainfo.xml',
  po_dir: '../po',
  install: true,
  install_dir: datadir / 'metainfo',
)

schema_file = files(application_id + '.gschema.xml')
icon_file = files('icons' / application_id + '.svg')
editor_man_page = files('search-editor.1')

install_data(schema_file, install_dir: datadir / 'glib-2.0/schemas')
install_data(icon_file, install_dir: datadir / 'icons/hicolor/scalable/apps')
install_man(editor_man_page)
gnome.post_install(glib_compile_schemas: true)

# An editor run from the build folder reads these.
compiled_schemas = gnome.compile_schemas(build_by_default: true, depend_files: schema_file)
data_build_dir = meson.current_build_dir()
