/* Sets of bytes, and how much of a text they take in. */
#pragma once

#include <glib.h>

typedef struct
{
  guint64 words[4];
} ByteSet;

#define ALL_BYTES ((ByteSet){ { G_MAXUINT64, G_MAXUINT64, G_MAXUINT64, G_MAXUINT64 } })

/* No character holds this byte, so it stands for what lies past either end of the text. */
#define NO_BYTE 0xFF

static inline gboolean
byteset_has (const ByteSet *self, guint byte)
{
  return self->words[byte / 64] >> (byte % 64) & 1;
}

static inline void
byteset_add (ByteSet *self, guint byte)
{
  self->words[byte / 64] |= G_GUINT64_CONSTANT (1) << (byte % 64);
}

static inline void
byteset_unite (ByteSet *self, const ByteSet *other)
{
  for (guint i = 0; i < 4; i++)
    self->words[i] |= other->words[i];
}

static inline void
byteset_intersect (ByteSet *self, const ByteSet *other)
{
  for (guint i = 0; i < 4; i++)
    self->words[i] &= other->words[i];
}

static inline gboolean
byteset_is_full (const ByteSet *self)
{
  return (self->words[0] & self->words[1] & self->words[2] & self->words[3]) == G_MAXUINT64;
}

/* The low halves of its bytes that have this high half, as bits. */
static inline guint16
byteset_get_row (const ByteSet *self, guint high)
{
  return self->words[high / 4] >> (high % 4 * 16);
}

/* The share of the text that each byte value makes up, summed in fours for each subset of them. */
typedef struct
{
  float of_four[64][16];
} Odds;

void odds_init (Odds *self, const guint64 *frequencies);

static inline float
odds_of_row (const Odds *self, guint high, guint row)
{
  const float (*fours)[16] = self->of_four + 4 * high;

  return fours[0][row & 15] + fours[1][row >> 4 & 15] + fours[2][row >> 8 & 15] +
         fours[3][row >> 12];
}

/* Bytes that are wanted together come together more often than their shares promise. */
static inline float
odds_allow_for_correlation (float share)
{
  return share * 2 / (1 + share);
}

/* The chance that a byte beside others that passed their tests is in the set. */
float odds_of_passing (const Odds *self, const ByteSet *set);
