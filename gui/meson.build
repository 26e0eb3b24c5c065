gui_include = include_directories('.')

# Later versions deprecate what this has no other way to do.
gtk_args = ['-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8']

gtk_dep = dependency('gtk4', version: '>= 4.8', required: get_option('gui'))
if gtk_dep.found()
  subdir('libsearch-gtk')
endif
subdir('editor')
