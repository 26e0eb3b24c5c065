#include "kernel.h"

#include <immintrin.h>

#define TARGET __attribute__ ((target ("avx2,bmi,bmi2,popcnt")))
#define WIDTH 32
#define HAS_LOOK_UP 1
#define COUNT_TRAILING_ZEROS _tzcnt_u64

typedef __m256i Vector;
typedef __m256i Lanes;

INLINE Vector
load (const uint8_t *at)
{
  return _mm256_loadu_si256 ((const Vector *) at);
}

INLINE Vector
splat (uint8_t byte)
{
  return _mm256_set1_epi8 ((char) byte);
}

INLINE Vector
either (Vector a, Vector b)
{
  return _mm256_or_si256 (a, b);
}

INLINE Vector
common (Vector a, Vector b)
{
  return _mm256_and_si256 (a, b);
}

INLINE Vector
look_up_low (Vector table, Vector text)
{
  return _mm256_shuffle_epi8 (table, common (text, splat (15)));
}

INLINE Vector
look_up_high (Vector table, Vector text)
{
  return look_up_low (table, _mm256_srli_epi16 (text, 4));
}

INLINE Vector
load_table (const uint8_t *table)
{
  return _mm256_broadcastsi128_si256 (_mm_loadu_si128 ((const __m128i *) table));
}

INLINE Lanes
equal (Vector a, Vector b)
{
  return _mm256_cmpeq_epi8 (a, b);
}

INLINE Lanes
is_nonzero (Vector a)
{
  /* Only a lane's top bit is ever read. */
  return _mm256_adds_epu8 (a, splat (0x7F));
}

INLINE Lanes
both (Lanes a, Lanes b)
{
  return common (a, b);
}

INLINE uint64_t
to_bits (const Lanes *parts)
{
  return (uint32_t) _mm256_movemask_epi8 (parts[0]) |
         (uint64_t) (uint32_t) _mm256_movemask_epi8 (parts[1]) << 32;
}

INLINE uint64_t
has_any (const Lanes *parts)
{
  return (uint32_t) _mm256_movemask_epi8 (either (parts[0], parts[1]));
}

INLINE unsigned
find_nonzero_words (const uint64_t *words)
{
  Vector zeros = _mm256_cmpeq_epi64 (load ((const uint8_t *) words), _mm256_setzero_si256 ());

  return _mm256_movemask_pd (_mm256_castsi256_pd (zeros)) ^ 15;
}

#include "kernel-template.h"

DEFINE_KERNEL (avx2, 0.012, 0.04);
