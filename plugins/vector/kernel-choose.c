#include "kernel.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* In bytes. A cap from another processor family still limits the width. */
static unsigned
get_width (const char *name)
{
  static const struct
  {
    const char *name;
    unsigned width;
  } widths[] = { { "scalar", 8 }, { "sse2", 16 }, { "neon", 16 }, { "avx2", 32 } };

  for (size_t i = 0; name != NULL && i < sizeof widths / sizeof widths[0]; i++)
    if (strcmp (name, widths[i].name) == 0)
      return widths[i].width;
  return UINT_MAX;
}

const Kernel *
kernel_choose (const char *cap)
{
  unsigned width = get_width (cap);

  if (width < 16)
    return &kernel_scalar;
#if defined(__x86_64__)
  if (width < 32 || !__builtin_cpu_supports ("avx2") || !__builtin_cpu_supports ("bmi2"))
    return &kernel_sse2;
  return width < 64 || !__builtin_cpu_supports ("avx512bw") ? &kernel_avx2 : &kernel_avx512;
#elif defined(__AARCH64EL__)
  return &kernel_neon;
#else
  return &kernel_scalar;
#endif
}

const Kernel *
kernel_get (void)
{
  return kernel_choose (getenv ("SEARCH_SIMD"));
}
