/* A block of ASCII is moved whole. Any other block is converted with no branch on its characters,
 * since the mix of letters and spaces in Russian, say, defeats prediction. */
#include "config.h"

#include "search-transcode-private.h"

#include <pthread.h>
#include <string.h>

#ifdef __x86_64__
#include <immintrin.h>
#endif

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

#ifdef __x86_64__

/* For each choice of which of eight units take one byte rather than two: the bytes to keep, and last
 * how many they are. */
static guint8 squeezes[1 << N_UNITS][2 * N_UNITS + 1];

static void
learn_squeezes (void)
{
  for (guint ones = 0; ones < G_N_ELEMENTS (squeezes); ones++)
    for (guint byte = 0; byte < 2 * N_UNITS; byte++)
      if (byte % 2 == 0 || !(ones >> byte / 2 & 1))
        squeezes[ones][squeezes[ones][2 * N_UNITS]++] = byte;
}

/* Latin, Greek, Cyrillic, Hebrew and Arabic take at most two bytes, and a shuffle packs those. */
__attribute__ ((target ("ssse3"))) static inline guint8 *
put_short_units (Units units, guint8 *out)
{
  Units is_one = (Units) ((units & 0xFF80) == 0);
  Units pairs = (is_one & units) | (~is_one & (0x80C0 | units >> 6 | (units & 0x3F) << 8));
  const guint8 *squeeze =
      squeezes[_mm_movemask_epi8 (_mm_packs_epi16 ((__m128i) is_one, _mm_setzero_si128 ()))];
  guint length = squeeze[2 * N_UNITS];

  _mm_storeu_si128 (
      (__m128i *) out,
      _mm_shuffle_epi8 ((__m128i) pairs, _mm_loadu_si128 ((const __m128i *) squeeze)));
  return out + length;
}

#endif

/* Stops at the last whole block, or at one with a surrogate. */
__attribute__ ((always_inline)) static inline guint8 *
put_blocks (const guint8 **from,
            const guint8 *end,
            gboolean big_endian,
            guint8 *out,
            guint8 *(*put_short) (Units, guint8 *) )
{
  const guint8 *at = *from;

  for (; (gsize) (end - at) >= 2 * sizeof (Units); at += 2 * sizeof (Units))
    {
      Units first = load_units (at, big_endian);
      Units second = load_units (at + sizeof (Units), big_endian);

      if (is_zero ((Words) ((first | second) & 0xFF80)))
        out = put_ascii_units (second, put_ascii_units (first, out));
      else if (is_zero ((Words) ((first | second) & 0xF800)))
        out = put_short (second, put_short (first, out));
      else if (is_zero ((Words) (((first & 0xF800) == 0xD800) | ((second & 0xF800) == 0xD800))))
        out = put_units (second, put_units (first, out));
      else
        break;
    }
  *from = at;
  return out;
}

#ifdef __x86_64__

__attribute__ ((target ("ssse3"))) static guint8 *
put_blocks_with_ssse3 (const guint8 **at, const guint8 *end, gboolean big_endian, guint8 *out)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;

  pthread_once (&once, learn_squeezes);
  return put_blocks (at, end, big_endian, out, put_short_units);
}

#endif

static guint8 *
put_blocks_quickest (const guint8 **at, const guint8 *end, gboolean big_endian, guint8 *out)
{
#ifdef __x86_64__
  if (__builtin_cpu_supports ("ssse3"))
    return put_blocks_with_ssse3 (at, end, big_endian, out);
#endif
  return put_blocks (at, end, big_endian, out, put_units);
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
search_transcode_utf16 (const guint8 **at, const guint8 *end, gboolean big_endian, guint8 *out)
{
  for (;;)
    {
      out = put_blocks_quickest (at, end, big_endian, out);
      for (guint i = 0; i < 2 * N_UNITS; i++)
        {
          gunichar character;
          guint size = read_character (*at, end, big_endian, &character);

          if (size == 0)
            return out;
          out += g_unichar_to_utf8 (character, (char *) out);
          *at += size;
        }
    }
}
