/* Eight bytes in a 64-bit word, for any processor. */

#include "kernel.h"

#include <string.h>

#define TARGET
#define WIDTH 8
#define HAS_LOOK_UP 0
#define EVERY_BYTE UINT64_C (0x0101010101010101)

typedef uint64_t Vector;
typedef uint64_t Lanes; /* A byte is zero for true. */

INLINE Vector
load (const uint8_t *at)
{
  uint64_t word;

  memcpy (&word, at, sizeof word);
  return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64 (word) : word;
}

INLINE Vector
splat (uint8_t byte)
{
  return byte * EVERY_BYTE;
}

INLINE Vector
either (Vector a, Vector b)
{
  return a | b;
}

INLINE Lanes
equal (Vector a, Vector b)
{
  return a ^ b;
}

INLINE Lanes
both (Lanes a, Lanes b)
{
  return a | b;
}

INLINE uint64_t
to_bits (const Lanes *parts)
{
  const uint64_t low = 0x7F * EVERY_BYTE;
  uint64_t bits = 0;

#pragma GCC unroll 8
  for (unsigned i = 0; i < BLOCK_SIZE / WIDTH; i++)
    {
      uint64_t tops_of_zeros = ~(((parts[i] & low) + low) | parts[i] | low);

      /* The product gathers the top bit of each byte in the top byte. */
      bits |= tops_of_zeros * UINT64_C (0x0002040810204081) >> 56 << (i * WIDTH);
    }
  return bits;
}

INLINE uint64_t
has_any (const Lanes *parts)
{
  uint64_t borrows = 0;

#pragma GCC unroll 8
  for (unsigned i = 0; i < BLOCK_SIZE / WIDTH; i++)
    borrows |= (parts[i] - EVERY_BYTE) & ~parts[i];
  return borrows & 0x80 * EVERY_BYTE;
}

INLINE unsigned
find_nonzero_words (const uint64_t *words)
{
  return words[0] != 0;
}

#include "kernel-template.h"

DEFINE_KERNEL (scalar, 0.08, 1.0);
