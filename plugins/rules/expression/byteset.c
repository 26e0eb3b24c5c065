#include "byteset.h"

/* A guess at the frequencies counts as a sample of about this many bytes. */
#define GUESS_WEIGHT 64.0F

/* In thousandths, for prose or source code in any script. */
static float
guess_share (guint byte)
{
  if (byte == ' ')
    return 120;
  if (g_ascii_islower (byte))
    return strchr ("jqxz", (int) byte) != NULL ? 2 : strchr ("aeinorst", (int) byte) ? 45 : 15;
  if (byte == '\n' || byte == '.' || byte == ',')
    return 12;
  if (byte == 0xC3 || byte == 0xD0 || byte == 0xD1 || (byte >= 0xE0 && byte <= 0xE9))
    return 5;
  return g_ascii_isprint (byte) || byte == '\t' || byte == '\r' ? 2
         : byte >= 0x80 && byte < 0xC0                          ? 1
                                                                : 0.05F;
}

void
odds_init (Odds *self, const guint64 *frequencies)
{
  float counts[256];
  float total = 0;

  for (guint byte = 0; byte < 256; byte++)
    {
      counts[byte] = (float) frequencies[byte] + guess_share (byte) * (GUESS_WEIGHT / 1000);
      total += counts[byte];
    }
  for (guint four = 0; four < 64; four++)
    {
      float *sums = self->of_four[four];

      sums[0] = 0;
      for (guint subset = 1; subset < 16; subset++)
        sums[subset] =
            sums[subset & (subset - 1)] + counts[4 * four + __builtin_ctz (subset)] / total;
    }
}

float
odds_of_passing (const Odds *self, const ByteSet *set)
{
  float share = 0;

  if (byteset_is_full (set))
    return 1;
  for (guint high = 0; high < 16; high++)
    if (byteset_get_row (set, high) != 0)
      share += odds_of_row (self, high, byteset_get_row (set, high));
  return odds_allow_for_correlation (share);
}
