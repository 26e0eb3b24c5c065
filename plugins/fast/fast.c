#include "fast.h"

/* What a byte that the sample lacks is counted as. */
#define UNSEEN_COUNT 0.25

/* A linear stretch pays for the comparisons that led to it, and then the fast way is tried again. */
#define LEAST_LINEAR_STRETCH ((gsize) 32 << 10)

void
needle_init (Needle *self, const SearchPluginPattern *pattern)
{
  guint8 head[HEAD_LENGTH];
  guint8 free_bits[HEAD_LENGTH];

  for (gsize i = 0; i < HEAD_LENGTH; i++)
    {
      head[i] = i < pattern->length ? pattern->bytes[i] : 0xFF;
      free_bits[i] = i < pattern->length ? pattern_get_free_bits (pattern, i) : 0xFF;
    }
  memcpy (&self->head, head, HEAD_LENGTH);
  memcpy (&self->head_free_bits, free_bits, HEAD_LENGTH);
  self->pattern = *pattern;
}

gsize
needle_count_equal (const Needle *self, const guint8 *at)
{
  const SearchPluginPattern *pattern = &self->pattern;
  gsize n = 0;

  for (; n + sizeof (guint64) <= pattern->length; n += sizeof (guint64))
    {
      guint64 text;
      guint64 wanted;
      guint64 free_bits = 0;

      memcpy (&text, at + n, sizeof text);
      memcpy (&wanted, pattern->bytes + n, sizeof wanted);
      if (pattern->free_bits != NULL)
        memcpy (&free_bits, pattern->free_bits + n, sizeof free_bits);
      if ((text | free_bits) != wanted)
        return n + __builtin_ctzll (GUINT64_TO_LE ((text | free_bits) ^ wanted)) / 8;
    }
  while (n < pattern->length && (at[n] | pattern_get_free_bits (pattern, n)) == pattern->bytes[n])
    n++;
  return n;
}

void
shares_init (Shares *self, const guint64 *frequencies)
{
  guint64 total = 0;
  float scale;

  for (guint byte = 0; byte < 256; byte++)
    total += frequencies[byte];
  scale = 1 / ((float) total + 256 * (float) UNSEEN_COUNT);
  for (guint byte = 0; byte < 256; byte++)
    self->of_byte[byte] = ((float) (gint64) frequencies[byte] + (float) UNSEEN_COUNT) * scale;
}

float
shares_get (const Shares *self, const SearchPluginPattern *pattern, gsize index)
{
  guint free_bits = pattern_get_free_bits (pattern, index);
  float sum = self->of_byte[pattern->bytes[index]];

  for (guint cleared = free_bits; cleared != 0; cleared = (cleared - 1) & free_bits)
    sum += self->of_byte[pattern->bytes[index] ^ cleared];
  return sum;
}

guint32 *
borders_new (const SearchPluginPattern *pattern)
{
  guint32 *borders = g_new0 (guint32, pattern->length + 1);
  guint32 border = 0;

  for (gsize i = 1; i < pattern->length; i++)
    {
      while (border > 0 && pattern->bytes[i] != pattern->bytes[border])
        border = borders[border];
      border += pattern->bytes[i] == pattern->bytes[border];
      borders[i + 1] = border;
    }
  return borders;
}

gboolean
scan_linearly (const SearchPluginPattern *pattern,
               const guint32 *borders,
               SearchScan *scan,
               gsize *from)
{
  gsize length = pattern->length;
  gsize end = MIN (scan->length, *from + MAX (LEAST_LINEAR_STRETCH, 4 * length) + length - 1);
  gsize matched = 0;

  for (gsize at = *from; at < end; at++)
    {
      while (matched > 0 && scan->bytes[at] != pattern->bytes[matched])
        matched = borders[matched];
      matched += scan->bytes[at] == pattern->bytes[matched];
      if (matched < length)
        continue;
      if (!search_scan_report (scan, at + 1 - length))
        return FALSE;
      matched = borders[length];
    }
  *from = end + 1 - length;
  return TRUE;
}
