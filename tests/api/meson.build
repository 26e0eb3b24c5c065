# A program that loads the typelib, or links the library, cannot load a sanitized one.
is_sanitized = get_option('b_sanitize') != 'none'

test_env.set('SEARCH_BUILD_ROOT', meson.project_build_root())
test_env.set('SEARCH_LIBRARY', libsearch.full_path())

program_tests += {
  'install': {
    'script': files('test_install.py'),
    'depends': have_editor ? [search_editor, desktop_file, metainfo_file] : [],
    'suite': 'no-sanitizer',
  },
}

# PyGObject comes with the system's Python, which need not be the first on PATH.
gi_python = ''
foreach name : ['python3', '/usr/bin/python3']
  candidate = find_program(name, required: false)
  if candidate.found() and run_command(candidate, '-c', 'import gi', check: false).returncode() == 0
    gi_python = candidate.full_path()
  endif
endforeach

has_bindings = introspection.allowed() and gi_python != '' and not is_sanitized
if has_bindings
  test_env.set('SEARCH_GI_PYTHON', gi_python)
  test_env.set('GI_TYPELIB_PATH', meson.project_build_root() / 'libsearch')
  if gtk_dep.found()
    test_env.append('GI_TYPELIB_PATH', meson.project_build_root() / 'gui/libsearch-gtk')
  endif
  test_env.prepend('PYTHONPATH', python_overrides_path)
  test_env.set('PYTHONDONTWRITEBYTECODE', '1')
  bindings_env = test_env
  bindings_env.prepend('LD_LIBRARY_PATH', meson.project_build_root() / 'libsearch')
  bindings_env.prepend('LD_LIBRARY_PATH', meson.project_build_root() / 'gui/libsearch-gtk')
  test('bindings', find_program(gi_python),
    args: files('../support/tap.py', 'test_bindings.py'),
    depends: [libsearch_gir, plugins, wildcard_plugin],
    env: bindings_env,
    protocol: 'tap',
  )
endif

if has_bindings and is_variable('libsearch_gtk_gir')
  gtk_folder = meson.project_build_root() / 'gui' / 'libsearch-gtk'
  gtk_bindings_env = bindings_env
  gtk_bindings_env.prepend('GI_TYPELIB_PATH', gtk_folder)
  gtk_bindings_env.prepend('LD_LIBRARY_PATH', gtk_folder)
  test('gtk-bindings', find_program('../gui/with-display'),
    args: [gi_python, files('../support/tap.py', 'test_gtk_bindings.py')],
    depends: [libsearch_gtk_gir, plugins],
    env: gtk_bindings_env,
    protocol: 'tap',
    suite: 'gui',
    timeout: 300,
  )
endif

if introspection.allowed()
  program_tests += {
    'reference': {
      'script': files('test_reference.py'),
      'depends': [libsearch_gir, get_variable('libsearch_gtk_gir', []), get_variable('reference', [])],
    },
  }
endif

program_tests += {
  'examples': {
    'script': files('test_examples.py'),
    'depends': has_bindings ? [libsearch_gir, get_variable('libsearch_gtk_gir', [])] : [],
    'suite': 'no-sanitizer',
  },
}
