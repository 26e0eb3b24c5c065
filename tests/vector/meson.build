kernel_test = files('test-kernels.c')
test('kernels',
  executable('test-kernels', kernel_test,
    link_with: vector_kernels,
    include_directories: root_include,
  ),
  args: ['scalar'] + (host_machine.cpu_family() == 'aarch64' ? ['neon'] : ['sse2', 'avx2', 'avx512']),
  protocol: 'tap',
)

# The kernels of other processors run in emulation, or else are reported as skipped.
if cc.has_header('simde/x86/avx512.h')
  test('kernel-avx512-simde',
    executable('test-kernel-avx512-simde', kernel_test, avx512_kernel_source,
      c_args: ['-DSIMDE_ENABLE_NATIVE_ALIASES', '-Wno-psabi'],
      include_directories: root_include,
      override_options: ['optimization=1', 'debug=false', 'b_sanitize=none'],
    ),
    args: 'avx512',
    protocol: 'tap',
    suite: 'no-sanitizer',
  )
else
  test('kernel-avx512-simde', find_program('echo'),
    args: '1..0 # SKIP needs SIMDe',
    protocol: 'tap',
  )
endif

arm_compiler = find_program('aarch64-linux-gnu-gcc', required: false)
arm_emulator = find_program('qemu-aarch64', required: false)
if arm_compiler.found() and arm_emulator.found()
  neon_test = custom_target('test-kernel-neon',
    input: [kernel_test, portable_kernel_sources, neon_kernel_source],
    output: 'test-kernel-neon',
    depend_files: kernel_headers,
    command: [arm_compiler, '-O2', '-Wall', '-Wextra', '-Wno-missing-field-initializers', '-Werror',
              '-static', '-I', meson.project_source_root(), '@INPUT@', '-o', '@OUTPUT@'],
  )
  test('kernel-neon-qemu', arm_emulator,
    args: [neon_test, 'neon'],
    protocol: 'tap',
    suite: 'no-sanitizer',
  )
else
  test('kernel-neon-qemu', find_program('echo'),
    args: '1..0 # SKIP needs aarch64-linux-gnu-gcc and qemu-aarch64',
    protocol: 'tap',
  )
endif
