#include "kernel.h"

/* The tests run this file through SIMDe on processors that lack these instructions. */
#ifdef SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#define TARGET
#else
#include <immintrin.h>
#define TARGET __attribute__ ((target ("avx512f,avx512bw,bmi,bmi2,popcnt")))
#define COUNT_TRAILING_ZEROS _tzcnt_u64
#endif

#define WIDTH 64
#define HAS_LOOK_UP 1

typedef __m512i Vector;
typedef uint64_t Lanes;

INLINE Vector
load (const uint8_t *at)
{
  return _mm512_loadu_si512 ((const Vector *) at);
}

INLINE Vector
splat (uint8_t byte)
{
  return _mm512_set1_epi8 ((char) byte);
}

INLINE Vector
either (Vector a, Vector b)
{
  return _mm512_or_si512 (a, b);
}

INLINE Vector
common (Vector a, Vector b)
{
  return _mm512_and_si512 (a, b);
}

INLINE Vector
look_up_low (Vector table, Vector text)
{
  return _mm512_shuffle_epi8 (table, common (text, splat (15)));
}

INLINE Vector
look_up_high (Vector table, Vector text)
{
  return look_up_low (table, _mm512_srli_epi16 (text, 4));
}

INLINE Vector
load_table (const uint8_t *table)
{
  return _mm512_broadcast_i32x4 (_mm_loadu_si128 ((const __m128i *) table));
}

INLINE Lanes
equal (Vector a, Vector b)
{
  return _mm512_cmpeq_epi8_mask (a, b);
}

INLINE Lanes
is_nonzero (Vector a)
{
  return _mm512_test_epi8_mask (a, a);
}

INLINE Lanes
both (Lanes a, Lanes b)
{
  return a & b;
}

INLINE uint64_t
to_bits (const Lanes *parts)
{
  return parts[0];
}

INLINE uint64_t
has_any (const Lanes *parts)
{
  return parts[0];
}

INLINE unsigned
find_nonzero_words (const uint64_t *words)
{
  Vector vector = load ((const uint8_t *) words);

  return _mm512_test_epi64_mask (vector, vector);
}

#include "kernel-template.h"

DEFINE_KERNEL (avx512, 0.007, 0.022);
