/* A block of ASCII is moved whole. Any other block is converted with no branch on its characters,
 * since the mix of letters and spaces in Russian, say, defeats prediction. */
#include "config.h"

#include "search-transcode-private.h"

#include <string.h>

#define BLOCK 16

typedef guint16 Units __attribute__ ((vector_size (16)));
typedef guint8 Narrowed __attribute__ ((vector_size (8)));
typedef guint64 Words __attribute__ ((vector_size (16)));

#define N_UNITS (sizeof (Units) / sizeof (guint16))

static inline gboolean
is_zero (Words words)
{
  return (words[0] | words[1]) == 0;
}

static inline guint8 *
put_byte (const SearchByteTable *table, guint8 byte, guint8 *out)
{
  guint length = table->texts[byte][3];

  memcpy (out, table->texts[byte], 4);
  return out + length;
}

guint8 *
search_transcode_bytes (const SearchByteTable *table,
                        const guint8 *at,
                        const guint8 *end,
                        guint8 *out)
{
  for (; end - at >= BLOCK; at += BLOCK)
    {
      Words block;

      memcpy (&block, at, BLOCK);
      if (is_zero (block & G_GUINT64_CONSTANT (0x8080808080808080)))
        out = (guint8 *) memcpy (out, &block, BLOCK) + BLOCK;
      else
#pragma GCC unroll 16
        for (guint i = 0; i < BLOCK; i++)
          out = put_byte (table, at[i], out);
    }
  while (at < end)
    out = put_byte (table, *at++, out);
  return out;
}

static inline Units
swap_bytes (Units units)
{
  return units << 8 | units >> 8;
}

static inline Units
load_units (const guint8 *at, gboolean big_endian)
{
  Units units;

  memcpy (&units, at, sizeof units);
  return big_endian == (G_BYTE_ORDER == G_BIG_ENDIAN) ? units : swap_bytes (units);
}

static inline guint8 *
put_ascii_units (Units units, guint8 *out)
{
  Narrowed narrowed = __builtin_convertvector(units, Narrowed);

  return (guint8 *) memcpy (out, &narrowed, sizeof narrowed) + sizeof narrowed;
}

/* None is a surrogate. All three bytes of each are written, and the next covers those too many. */
static inline guint8 *
put_units (Units units, guint8 *out)
{
  Units is_one = (Units) (units < 0x80);
  Units is_three = (Units) (units >= 0x800);
  Units last = 0x80 | (units & 0x3F);
  Units of_two = 0xC0 | units >> 6 | last << 8;
  Units of_three = 0x80E0 | units >> 12 | (units << 2 & 0x3F00);
  Units heads = (is_one & units) | (is_three & of_three) | (~(is_one | is_three) & of_two);
  Units lengths = 2 + is_one - is_three;

  if (G_BYTE_ORDER == G_BIG_ENDIAN)
    heads = swap_bytes (heads);
#pragma GCC unroll 8
  for (guint i = 0; i < N_UNITS; i++)
    {
      guint16 head = heads[i];

      memcpy (out, &head, sizeof head);
      out[2] = last[i];
      out += lengths[i];
    }
  return out;
}

static inline guint
load_unit (const guint8 *at, gboolean big_endian)
{
  return at[!big_endian] << 8 | at[!!big_endian];
}

/* Returns its length in UTF-16, or 0 if it is unfinished or a lone surrogate. */
static inline guint
read_character (const guint8 *at, const guint8 *end, gboolean big_endian, gunichar *character)
{
  guint low;

  if (end - at < 2)
    return 0;
  *character = load_unit (at, big_endian);
  if ((*character & 0xF800) != 0xD800)
    return 2;
  if (*character >= 0xDC00 || end - at < 4)
    return 0;
  low = load_unit (at + 2, big_endian);
  *character = 0x10000 + ((*character & 0x3FF) << 10 | (low & 0x3FF));
  return (low & 0xFC00) == 0xDC00 ? 4 : 0;
}

guint8 *
search_transcode_utf16 (const guint8 **from, const guint8 *end, gboolean big_endian, guint8 *out)
{
  const guint8 *at = *from;

  for (;;)
    {
      gunichar character;
      guint size;

      while ((gsize) (end - at) >= 2 * sizeof (Units))
        {
          Units first = load_units (at, big_endian);
          Units second = load_units (at + sizeof (Units), big_endian);

          if (is_zero ((Words) ((first | second) & 0xFF80)))
            out = put_ascii_units (second, put_ascii_units (first, out));
          else if (is_zero ((Words) (((first & 0xF800) == 0xD800) | ((second & 0xF800) == 0xD800))))
            out = put_units (second, put_units (first, out));
          else
            break;
          at += 2 * sizeof (Units);
        }

      size = read_character (at, end, big_endian, &character);
      if (size == 0)
        break;
      out += g_unichar_to_utf8 (character, (char *) out);
      at += size;
    }
  *from = at;
  return out;
}
