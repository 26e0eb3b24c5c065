gui_env = {
  'G_DEBUG': 'fatal-criticals',
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'LC_ALL': 'C.UTF-8',
}

test('draft',
  executable('test-draft', 'test-draft.c', editor_draft_source,
    dependencies: gio_dep,
    include_directories: [root_include, editor_include],
  ),
  env: gui_env,
  protocol: 'tap',
)

if not have_editor
  subdir_done()
endif

with_display = find_program('with-display')

# The strategy picker has to say why this was refused.
configure_file(output: 'not-a-plugin.so', configuration: {})

gui_env += {
  'GSETTINGS_SCHEMA_DIR': data_build_dir,
  'SEARCH_EDITOR': search_editor.full_path(),
  'SEARCH_PLUGIN_PATH': meson.current_build_dir() + ':' + import('fs').parent(wildcard_plugin.full_path()),
}

driver_deps = [editor_dep, dependency('x11')]

test_editor = executable('test-editor',
  'driver.c',
  'main.c',
  'shot.c',
  'test-bar.c',
  'test-encodings.c',
  'test-files.c',
  'test-find.c',
  'test-finder.c',
  'test-folder.c',
  'test-pixels.c',
  'test-recovery.c',
  'test-replace.c',
  'test-tabs.c',
  'test-window.c',
  c_pch: pch_dir / 'editor-pch.h',
  dependencies: driver_deps,
)

test('editor', with_display,
  args: test_editor,
  depends: [plugins, wildcard_plugin, search_editor, compiled_schemas],
  env: gui_env,
  protocol: 'tap',
  suite: 'gui',
  timeout: 600,
)

test('notepad-c', with_display,
  args: [
    files('try-notepad'),
    executable('notepad', '../../examples/notepad/notepad.c', dependencies: libsearch_gtk_dep),
  ],
  depends: plugins,
  suite: 'gui',
  timeout: 120,
)
if has_bindings
  test('notepad-python', with_display,
    args: [files('try-notepad'), gi_python, files('../../examples/notepad/notepad.py')],
    depends: [plugins, libsearch_gtk_gir],
    env: bindings_env,
    suite: 'gui',
    timeout: 120,
  )
endif

test('editor-data', find_program('python3'),
  args: files('../support/tap.py', 'test_data.py'),
  depends: [search_editor, desktop_file, metainfo_file],
  env: gui_env,
  protocol: 'tap',
  suite: 'gui',
)

foreach name : ['bench-editor', 'bench-folder']
  executable(name, name + '.c', 'driver.c', 'shot.c', 'stopwatch.c',
    c_args: [
      '-DSCHEMA_DIR="@0@"'.format(data_build_dir),
      '-DSTATE_DIR="@0@"'.format(meson.current_build_dir() / 'bench-state'),
    ],
    dependencies: driver_deps,
  )
endforeach
