/* Finding the CR or LF nearest to a match. Lines are short, so this is inline: two calls of
 * memchr() would cost more than the search did. */
#pragma once

#include <glib.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* Most lines end within one block, so the loops below seldom mispredict. */
#define TOOL_BLOCK_LENGTH 64

static inline gboolean
tool_is_break (guint8 byte)
{
  return byte == '\n' || byte == '\r';
}

/* A bit for each CR or LF in 16 bytes; the first byte's is the lowest. */
static inline guint64
tool_mark_vector (const guint8 *at)
{
  typedef guint8 Vector __attribute__ ((vector_size (16), aligned (1), may_alias));
  typedef guint64 Words __attribute__ ((vector_size (16)));
  Vector bytes = *(const Vector *) at;
  Words marks = (Words) ((bytes == '\n') | (bytes == '\r'));

#ifdef __SSE2__
  return (guint) _mm_movemask_epi8 ((__m128i) marks);
#else
  /* Each byte keeps a bit of its own, and the product adds them up in the top byte. */
  marks &= GUINT64_TO_LE (0x8040201008040201);
  marks = marks * 0x0101010101010101 >> 56;
  return marks[0] | marks[1] << 8;
#endif
}

static inline guint64
tool_mark_block (const guint8 *at)
{
  return tool_mark_vector (at) | tool_mark_vector (at + 16) << 16 |
         tool_mark_vector (at + 32) << 32 | tool_mark_vector (at + 48) << 48;
}

/* The first CR or LF, or `end`. */
static inline const guint8 *
tool_find_break (const guint8 *at, const guint8 *end)
{
  for (; end - at >= TOOL_BLOCK_LENGTH; at += TOOL_BLOCK_LENGTH)
    {
      guint64 marks = tool_mark_block (at);

      if (marks != 0)
        return at + __builtin_ctzll (marks);
    }
  while (at < end && !tool_is_break (*at))
    at++;
  return at;
}

/* Just past the last CR or LF before `at`, or `start`. */
static inline const guint8 *
tool_find_break_before (const guint8 *start, const guint8 *at)
{
  for (; at - start >= TOOL_BLOCK_LENGTH; at -= TOOL_BLOCK_LENGTH)
    {
      guint64 marks = tool_mark_block (at - TOOL_BLOCK_LENGTH);

      if (marks != 0)
        return at - __builtin_clzll (marks);
    }
  while (at > start && !tool_is_break (at[-1]))
    at--;
  return at;
}

/* Just past the line end that begins at `at`, or `end`. */
static inline const guint8 *
tool_pass_break (const guint8 *at, const guint8 *end)
{
  return at + (at < end) + (end - at >= 2 && at[0] == '\r' && at[1] == '\n');
}

/* The length of a line without its line end. */
static inline gsize
tool_chomp (const guint8 *line, gsize length)
{
  if (length > 0 && line[length - 1] == '\n')
    length--;
  return length > 0 && line[length - 1] == '\r' ? length - 1 : length;
}
