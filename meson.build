project('libsearch', 'c',
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

gnome = import('gnome')
i18n = import('i18n')
pkgconfig = import('pkgconfig')
cc = meson.get_compiler('c')

api_name = 'libsearch-1'
plugin_subdir = api_name / 'plugins'
plugin_dir = get_option('libdir') / plugin_subdir

glib_dep = dependency('glib-2.0', version: '>= 2.74')
gio_dep = dependency('gio-2.0', version: '>= 2.74')
gio_unix_dep = dependency('gio-unix-2.0', version: '>= 2.74')
gmodule_dep = dependency('gmodule-no-export-2.0', version: '>= 2.74')
math_dep = cc.find_library('m', required: false)
threads_dep = dependency('threads')
# Only its header is used in building: the library is loaded when a file needs it.
uchardet_dep = dependency('uchardet', required: get_option('uchardet'))
summary('uchardet, to help guess encodings', uchardet_dep.found(), bool_yn: true)

config = configuration_data()
config.set_quoted('GETTEXT_PACKAGE', 'libsearch')
config.set_quoted('PACKAGE_VERSION', meson.project_version())
config.set_quoted('LOCALE_DIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('PLUGIN_DIR', get_option('prefix') / plugin_dir)
config.set_quoted('PLUGIN_SUBDIR', plugin_subdir)
config.set('HAVE_UCHARDET', uchardet_dep.found())
configure_file(output: 'config.h', configuration: config)

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  cc.get_supported_arguments(
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wvla',
    '-Wwrite-strings',
    '-Wno-unused-parameter',
    '-Wno-missing-field-initializers',
  ),
  language: 'c',
)

root_include = include_directories('.')

# Reading GIO's and GTK's headers is half the time of compiling a file.
pch_dir = meson.current_source_dir() / 'pch'

subdir('libsearch')
subdir('plugins')
subdir('data/tool')
subdir('po')
subdir('gui')
subdir('docs/reference')
if have_editor
  subdir('data')
endif
if get_option('tests')
  subdir('tests')
endif
