if get_option('reference') and not introspection.allowed()
  error('The API reference is made from the GIR, so it needs -Dintrospection')
endif

gi_docgen = find_program('gi-docgen', required: get_option('reference'))

if introspection.allowed() and gi_docgen.found()
  reference_config = configure_file(
    input: 'libsearch.toml.in',
    output: 'libsearch.toml',
    configuration: {'VERSION': meson.project_version()},
  )

  reference = custom_target(
    input: libsearch_gir[0],
    output: api_name,
    command: [
      gi_docgen, 'generate', '--quiet', '--fatal-warnings', '--no-namespace-dir',
      '--config', reference_config,
      '--content-dir', meson.current_source_dir(),
      '--output-dir', '@OUTPUT@',
      '@INPUT@',
    ],
    depend_files: [reference_config, 'overview.md'],
    install: get_option('reference'),
    install_dir: get_option('datadir') / 'doc',
  )
  alias_target('reference', reference)
endif
