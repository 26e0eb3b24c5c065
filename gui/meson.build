editor_include = include_directories('.')

# It needs GIO alone, so that it can be tested and fuzzed without GTK.
editor_draft_source = files('drafts/editor-draft.c')

editor_deps = [
  dependency('gtk4', version: '>= 4.8', required: get_option('gui')),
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
  'document/editor-display-text.c',
  'document/editor-document.c',
  'document/editor-loader.c',
  'drafts/editor-autosave.c',
  'drafts/editor-draft-slot.c',
  'drafts/editor-recovery.c',
  'editor-application.c',
  'editor-environment.c',
  'editor-format.c',
  'find/editor-excerpt.c',
  'find/editor-query.c',
  'find/editor-results.c',
  'find/editor-rewrite.c',
  'find/editor-rows.c',
  'find/editor-search-bar.c',
  'find/editor-search-replace.c',
  'find/editor-search-status.c',
  'find/editor-search.c',
  'find/editor-strategy-picker.c',
  'view/editor-highlighter.c',
  'view/editor-overview.c',
  'view/editor-view.c',
  'window/editor-notice.c',
  'window/editor-status-bar.c',
  'window/editor-window-focus.c',
  'window/editor-window-open.c',
  'window/editor-window-save.c',
  'window/editor-window.c',
)
editor_resources = gnome.compile_resources('editor-resources', 'editor.gresource.xml',
  c_name: 'editor',
  extra_args: '--manual-register',
)

# Later versions deprecate what these have no other way to do.
editor_args = ['-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8', '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2']

# Everything but main(), which the tests and the benchmark bring for themselves.
editor_dep = declare_dependency(
  link_with: static_library('editor', editor_sources, editor_draft_source, editor_resources,
    c_args: [editor_args, '-DG_LOG_DOMAIN="search-editor"'],
    dependencies: [editor_deps, libsearch_dep],
  ),
  compile_args: editor_args,
  dependencies: [editor_deps, libsearch_dep],
  include_directories: editor_include,
)

search_editor = executable('search-editor', 'main.c',
  dependencies: editor_dep,
  install: true,
  install_rpath: tool_rpath,
)
