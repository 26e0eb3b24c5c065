/* Every x86-64 processor has this one. It has no byte shuffle, so nibbles go a byte at a time. */

#include "kernel.h"

#include <emmintrin.h>

#define TARGET
#define WIDTH 16
#define HAS_LOOK_UP 0

typedef __m128i Vector;
typedef __m128i Lanes;

INLINE Vector
load (const uint8_t *at)
{
  return _mm_loadu_si128 ((const __m128i *) at);
}

INLINE Vector
splat (uint8_t byte)
{
  return _mm_set1_epi8 ((char) byte);
}

INLINE Vector
either (Vector a, Vector b)
{
  return _mm_or_si128 (a, b);
}

INLINE Lanes
equal (Vector a, Vector b)
{
  return _mm_cmpeq_epi8 (a, b);
}

INLINE Lanes
both (Lanes a, Lanes b)
{
  return _mm_and_si128 (a, b);
}

INLINE uint64_t
to_bits (const Lanes *parts)
{
  uint64_t bits = 0;

#pragma GCC unroll 4
  for (unsigned i = 0; i < BLOCK_SIZE / WIDTH; i++)
    bits |= (uint64_t) (uint32_t) _mm_movemask_epi8 (parts[i]) << (i * WIDTH);
  return bits;
}

INLINE uint64_t
has_any (const Lanes *parts)
{
  return (uint32_t) _mm_movemask_epi8 (
      either (either (parts[0], parts[1]), either (parts[2], parts[3])));
}

INLINE unsigned
find_nonzero_words (const uint64_t *words)
{
  return (words[0] != 0) | (words[1] != 0) << 1;
}

#include "kernel-template.h"

DEFINE_KERNEL (sse2, 0.024, 1.0);
