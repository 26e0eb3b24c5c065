# Built against the first release's header, as a third party's plugin would have been.
frozen_plugin = shared_module('frozen', 'frozen-plugin.c',
  name_prefix: '',
  dependencies: glib_dep,
  include_directories: 'frozen',
)
program_tests += {
  'frozen-plugin': {'script': files('test_frozen_plugin.py'), 'depends': frozen_plugin},
}

# The baseline is what gcc describes on x86-64.
if (find_program('abidiff', required: false).found() and get_option('debug')
    and cc.get_id() == 'gcc' and host_machine.cpu_family() == 'x86_64'
    and get_option('b_sanitize') == 'none' and not get_option('b_coverage'))
  # Its suffix keeps it from being taken for a plugin.
  abi_probe = shared_library('probe', 'probe.c',
    name_suffix: 'elf',
    dependencies: glib_dep,
    include_directories: root_include,
  )
  check_abi = find_program('check-abi')
  abi_arguments = [libsearch, abi_probe, get_variable('libsearch_gtk', [])]
  test('abi', check_abi, args: abi_arguments, timeout: 300)
  run_target('update-abi', command: [check_abi, '--update', abi_arguments])
else
  test('abi', find_program('echo'),
    args: '1..0 # SKIP needs abidiff, and a plain build by gcc for x86-64',
    protocol: 'tap',
    suite: 'no-sanitizer',
  )
endif
