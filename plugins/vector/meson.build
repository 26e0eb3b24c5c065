kernel_headers = files('kernel.h', 'kernel-template.h')
portable_kernel_sources = files('kernel-choose.c', 'kernel-scalar.c')
neon_kernel_source = files('kernel-neon.c')
avx512_kernel_source = files('kernel-avx512.c')

# Each function names the instructions that it needs, so no file takes special flags.
kernel_sources = portable_kernel_sources
if host_machine.cpu_family() == 'x86_64'
  kernel_sources += files('kernel-sse2.c', 'kernel-avx2.c') + avx512_kernel_source
elif host_machine.cpu_family() == 'aarch64' and host_machine.endian() == 'little'
  kernel_sources += neon_kernel_source
endif

vector_kernels = static_library('vector-kernels', kernel_sources,
  # Tracking variables through so many inlined loops takes longer than compiling them.
  c_args: [get_option('b_sanitize') == 'none' ? [] : ['-DKERNEL_SANITIZED', '-Wno-pass-failed'], get_option('debug') ? '-g1' : []],
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
