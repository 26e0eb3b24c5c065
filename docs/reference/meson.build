if get_option('reference') and not introspection.allowed()
  error('The API reference is made from the GIR, so it needs -Dintrospection')
endif

gi_docgen = find_program('gi-docgen', required: get_option('reference'))

if introspection.allowed() and gi_docgen.found()
  libraries = {'libsearch': [libsearch_gir[0], 'overview.md']}
  if gtk_dep.found()
    libraries += {'libsearch-gtk': [libsearch_gtk_gir[0], 'gtk-overview.md']}
  endif

  reference = []
  foreach name, sources : libraries
    reference_config = configure_file(
      input: name + '.toml.in',
      output: name + '.toml',
      configuration: {'VERSION': meson.project_version()},
    )
    reference += custom_target(
      input: sources[0],
      output: name + '-1',
      command: [
        gi_docgen, 'generate', '--quiet', '--fatal-warnings', '--no-namespace-dir',
        '--config', reference_config,
        '--content-dir', meson.current_source_dir(),
        '--add-include-path', meson.project_build_root() / 'libsearch',
        '--output-dir', '@OUTPUT@',
        '@INPUT@',
      ],
      depend_files: [reference_config, sources[1]],
      install: get_option('reference'),
      install_dir: get_option('datadir') / 'doc',
    )
  endforeach
  alias_target('reference', reference)
endif
