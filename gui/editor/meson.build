editor_include = include_directories('.')

# It needs GIO alone, so that it can be tested and fuzzed without GTK.
editor_draft_source = files('drafts/editor-draft.c')

editor_deps = [
  gtk_dep,
  dependency('libadwaita-1', version: '>= 1.2', required: get_option('gui')),
  dependency('gtksourceview-5', version: '>= 5.6', required: get_option('gui')),
]
have_editor = true
foreach dep : editor_deps
  have_editor = have_editor and dep.found()
endforeach
if not have_editor
  subdir_done()
endif

editor_sources = files(
  'compare/editor-chart.c',
  'compare/editor-compare-window.c',
  'document/editor-buffer.c',
  'document/editor-document.c',
  'document/editor-line-ends.c',
  'document/editor-names.c',
  'drafts/editor-autosave.c',
  'drafts/editor-draft-slot.c',
  'editor-application.c',
  'editor-environment.c',
  'folder/editor-folder-change.c',
  'folder/editor-folder-choice.c',
  'folder/editor-folder-documents.c',
  'folder/editor-folder-line.c',
  'folder/editor-folder-list.c',
  'folder/editor-folder-panel.c',
  'page/editor-chooser.c',
  'page/editor-encodings.c',
  'page/editor-notice.c',
  'page/editor-page-open.c',
  'page/editor-page-save.c',
  'page/editor-page.c',
  'page/editor-status-bar.c',
  'page/editor-view.c',
  'window/editor-drop.c',
  'window/editor-focus.c',
  'window/editor-recent.c',
  'window/editor-recovery.c',
  'window/editor-sidebar.c',
  'window/editor-window.c',
  'window/editor-zoom.c',
)
editor_resources = gnome.compile_resources('editor-resources', 'editor.gresource.xml',
  c_name: 'editor',
  extra_args: '--manual-register',
)

editor_args = [gtk_args, '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2']

# Everything but main(), which the tests and the benchmark bring for themselves.
editor_dep = declare_dependency(
  link_with: static_library('editor', editor_sources, editor_draft_source, editor_resources,
    c_args: [editor_args, '-DG_LOG_DOMAIN="search-editor"'],
    c_pch: pch_dir / 'editor-pch.h',
    dependencies: [editor_deps, libsearch_gtk_dep],
  ),
  compile_args: editor_args,
  dependencies: [editor_deps, libsearch_gtk_dep],
  include_directories: editor_include,
)

search_editor = executable('search-editor', 'main.c',
  dependencies: editor_dep,
  install: true,
  install_rpath: tool_rpath,
)
