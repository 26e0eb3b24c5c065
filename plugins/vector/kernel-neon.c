#include "kernel.h"

#include <arm_neon.h>

#define TARGET
#define WIDTH 16
#define HAS_LOOK_UP 1

typedef uint8x16_t Vector;
typedef uint8x16_t Lanes;

INLINE Vector
load (const uint8_t *at)
{
  return vld1q_u8 (at);
}

INLINE Vector
splat (uint8_t byte)
{
  return vdupq_n_u8 (byte);
}

INLINE Vector
either (Vector a, Vector b)
{
  return vorrq_u8 (a, b);
}

INLINE Vector
common (Vector a, Vector b)
{
  return vandq_u8 (a, b);
}

INLINE Vector
look_up_low (Vector table, Vector text)
{
  return vqtbl1q_u8 (table, common (text, splat (15)));
}

INLINE Vector
look_up_high (Vector table, Vector text)
{
  return vqtbl1q_u8 (table, vshrq_n_u8 (text, 4));
}

INLINE Vector
load_table (const uint8_t *table)
{
  return load (table);
}

INLINE Lanes
equal (Vector a, Vector b)
{
  return vceqq_u8 (a, b);
}

INLINE Lanes
is_nonzero (Vector a)
{
  return vtstq_u8 (a, a);
}

INLINE Lanes
both (Lanes a, Lanes b)
{
  return common (a, b);
}

INLINE uint64_t
to_bits (const Lanes *parts)
{
  /* Each lane keeps the bit for its place among eight; three rounds of pairwise sums join them. */
  Vector places = vreinterpretq_u8_u64 (vdupq_n_u64 (UINT64_C (0x8040201008040201)));
  Vector sums = vpaddq_u8 (vpaddq_u8 (common (parts[0], places), common (parts[1], places)),
                           vpaddq_u8 (common (parts[2], places), common (parts[3], places)));

  return vgetq_lane_u64 (vreinterpretq_u64_u8 (vpaddq_u8 (sums, sums)), 0);
}

INLINE uint64_t
has_any (const Lanes *parts)
{
  Vector any = either (either (parts[0], parts[1]), either (parts[2], parts[3]));

  return vgetq_lane_u64 (vreinterpretq_u64_u8 (vpmaxq_u8 (any, any)), 0);
}

INLINE unsigned
find_nonzero_words (const uint64_t *words)
{
  return (words[0] != 0) | (words[1] != 0) << 1;
}

#include "kernel-template.h"

DEFINE_KERNEL (neon, 0.024, 0.07);
