#include "config.h"

#include <string.h>

#include "search-count-private.h"
#include "search-utf8-private.h"

/* Every processor that we run on has vectors of this width, so nothing is chosen at run time. */
typedef gint8 Vector __attribute__ ((vector_size (16)));
typedef guint8 Tally __attribute__ ((vector_size (16)));

#define WIDTH sizeof (Vector)
#define STRIDE (4 * WIDTH)

/* A lane of a tally gains at most 3 from each of a stride's 4 vectors, and holds 255. */
#define STRIDES_PER_TALLY 21

/* Below this, stepping is cheaper than counting. */
#define SHORT_SKIP 32
#define LINE_SKIP_STRIDE 256

static inline Vector
load (const guint8 *at)
{
  Vector vector;

  memcpy (&vector, at, WIDTH);
  return vector;
}

static inline gsize
add_lanes (Tally tally)
{
  const guint64 low_bytes = 0x00FF00FF00FF00FF;
  guint64 halves[2];
  guint64 sums;

  memcpy (halves, &tally, WIDTH);
  sums = (halves[0] & low_bytes) + (halves[0] >> 8 & low_bytes) + (halves[1] & low_bytes) +
         (halves[1] >> 8 & low_bytes);
  return sums * 0x0001000100010001 >> 48;
}

static inline gboolean
stride_is_ascii (const guint8 *at)
{
  Vector all = load (at) | load (at + WIDTH) | load (at + 2 * WIDTH) | load (at + 3 * WIDTH);
  guint64 halves[2];

  memcpy (halves, &all, WIDTH);
  return ((halves[0] | halves[1]) & 0x8080808080808080) == 0;
}

/* As signed bytes, 0x80 to 0xFF ascend from -128 and lie below ASCII. */
static inline Vector
is_below (Vector bytes, guint8 bound)
{
  return bytes < (gint8) bound;
}

static inline Vector
is_byte (Vector bytes, guint8 value)
{
  return bytes == (gint8) value;
}

/* For each lane, how many more bytes belong to a valid character that starts there. */
static inline Tally
count_trailing_bytes (const guint8 *at)
{
  Vector lead = load (at);
  Vector second = load (at + 1);
  Vector below_90 = is_below (second, 0x90);
  Vector below_a0 = is_below (second, 0xA0);
  Vector forbidden = (is_byte (lead, 0xE0) & below_a0) | (is_byte (lead, 0xED) & ~below_a0) |
                     (is_byte (lead, 0xF0) & below_90) | (is_byte (lead, 0xF4) & ~below_90);
  Vector has_second = is_below (second, 0xC0) & ~forbidden;
  Vector has_third = has_second & is_below (load (at + 2), 0xC0);
  Vector has_fourth = has_third & is_below (load (at + 3), 0xC0);

  return (Tally) ((has_second & ~is_below (lead, 0xC2) & is_below (lead, 0xE0) & 1) |
                  (has_third & ~is_below (lead, 0xE0) & is_below (lead, 0xF0) & 2) |
                  (has_fourth & ~is_below (lead, 0xF0) & is_below (lead, 0xF5) & 3));
}

/**
 * search_count_chars:
 * @bytes: (array length=length): UTF-8, which need not be valid
 * @length: the length of @bytes
 *
 * Counts characters as [class@Search.Text] does: each code point, NUL included, is one, and so is
 * each byte that is no part of a valid sequence.
 *
 * Returns: the number of characters
 */
gsize
search_count_chars (const guint8 *bytes, gsize length)
{
  const gsize reach = STRIDE + SEARCH_UTF8_MAX_LENGTH - 1;
  gsize n_trailing = 0;
  gsize at = 0;

  g_return_val_if_fail (bytes != NULL || length == 0, 0);

  while (length - at >= reach)
    {
      Tally tally = { 0 };

      for (guint i = 0; i < STRIDES_PER_TALLY && length - at >= reach; i++, at += STRIDE)
        if (!stride_is_ascii (bytes + at))
          for (gsize part = 0; part < STRIDE; part += WIDTH)
            tally += count_trailing_bytes (bytes + at + part);
      n_trailing += add_lanes (tally);
    }

  /* The rest of a character that was counted above decodes as stray bytes, which add nothing. */
  for (; at < length; at++)
    {
      gunichar character;

      n_trailing += search_utf8_decode (bytes + at, bytes + length, &character) - 1;
    }
  return length - n_trailing;
}

static inline Tally
find_line_ends (const guint8 *at)
{
  Vector bytes = load (at);

  return (Tally) ((bytes == '\n') | ((bytes == '\r') & (load (at + 1) != '\n')));
}

static inline gboolean
ends_line (const guint8 *bytes, gsize length, gsize at)
{
  return bytes[at] == '\n' || (bytes[at] == '\r' && (at + 1 == length || bytes[at + 1] != '\n'));
}

/**
 * search_count_line_ends:
 * @bytes: (array length=length): some text
 * @length: the length of @bytes
 *
 * Counts each LF, CRLF and lone CR once. A CR in the last byte counts, so a caller that goes
 * through a text in pieces must not cut inside a CRLF.
 *
 * Returns: the number of line ends
 */
gsize
search_count_line_ends (const guint8 *bytes, gsize length)
{
  gsize count = 0;
  gsize at = 0;

  g_return_val_if_fail (bytes != NULL || length == 0, 0);

  while (length - at > WIDTH)
    {
      Tally tally = { 0 };

      for (guint i = 0; i < STRIDES_PER_TALLY && length - at > STRIDE; i++, at += STRIDE)
        tally -= find_line_ends (bytes + at) + find_line_ends (bytes + at + WIDTH) +
                 find_line_ends (bytes + at + 2 * WIDTH) + find_line_ends (bytes + at + 3 * WIDTH);
      for (; length - at > WIDTH && length - at <= STRIDE; at += WIDTH)
        tally -= find_line_ends (bytes + at);
      count += add_lanes (tally);
    }
  for (; at < length; at++)
    count += ends_line (bytes, length, at);
  return count;
}

gsize
search_find_cut (const guint8 *bytes, gsize length, gsize offset)
{
  if (offset >= length)
    return length;
  if (offset > 0 && bytes[offset] == '\n' && bytes[offset - 1] == '\r')
    return offset - 1;
  return search_utf8_find_start (bytes, bytes + offset, bytes + length) - bytes;
}

gsize
search_skip_chars (const guint8 *bytes, gsize length, gsize n_chars)
{
  gsize at = 0;
  gunichar character;

  /* A character is at least one byte, so this never goes too far. */
  while (n_chars > SHORT_SKIP && at < length)
    {
      gsize step = search_find_cut (bytes + at, length - at, n_chars);

      n_chars -= search_count_chars (bytes + at, step);
      at += step;
    }
  for (; n_chars > 0 && at < length; n_chars--)
    at += search_utf8_decode (bytes + at, bytes + length, &character);
  return at;
}

gsize
search_skip_line_ends (const guint8 *bytes, gsize length, gsize n_line_ends)
{
  gsize at = 0;

  while (at < length)
    {
      gsize step = search_find_cut (bytes + at, length - at, LINE_SKIP_STRIDE);
      gsize count = search_count_line_ends (bytes + at, step);

      if (count >= n_line_ends)
        break;
      n_line_ends -= count;
      at += step;
    }
  for (; n_line_ends > 0 && at < length; at++)
    n_line_ends -= ends_line (bytes, length, at);
  return at;
}
