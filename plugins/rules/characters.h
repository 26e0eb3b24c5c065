/* Stepping through UTF-8 in which stray bytes count as characters. */
#pragma once

#include <glib.h>

#define MAX_CHARACTER_LENGTH 4

#define ALWAYS_INLINE static inline __attribute__ ((always_inline))

/* Stray byte b reads as this plus b: a lone surrogate, which valid UTF-8 never gives. */
#define STRAY_BYTE 0xDC00

static inline gboolean
is_stray (gunichar character)
{
  return (character & ~0xFFU) == STRAY_BYTE;
}

static inline gboolean
is_line_end (gunichar character)
{
  return character == '\n' || character == '\r';
}

static inline gboolean
is_continuation (guint8 byte)
{
  return (byte & 0xC0) == 0x80;
}

static inline gboolean
is_capital (gunichar character)
{
  return g_unichar_isupper (character) || g_unichar_istitle (character);
}

/* Reads the character at `*offset`, which is before `end`, and steps past it. */
ALWAYS_INLINE gunichar
read_character (const guint8 *bytes, gsize *offset, gsize end)
{
  const guint8 *at = bytes + (*offset)++;
  gunichar character;

  if (at[0] < 0x80)
    return at[0];
  if (at[0] >= 0xC2 && at[0] < 0xE0 && *offset < end && is_continuation (at[1]))
    {
      ++*offset;
      return (at[0] & 0x1FU) << 6 | (at[1] & 0x3FU);
    }
  if (at[0] >> 4 == 0xE && end - *offset >= 2 && is_continuation (at[1]) && is_continuation (at[2]))
    {
      character = (at[0] & 0xFU) << 12 | (at[1] & 0x3FU) << 6 | (at[2] & 0x3FU);
      if (character < 0x800 || character >> 11 == 0xD800 >> 11)
        return STRAY_BYTE + at[0];
      *offset += 2;
      return character;
    }
  character = g_utf8_get_char_validated ((const char *) at, bytes + end - at);
  if (character > 0x10FFFF)
    return STRAY_BYTE + at[0];
  *offset += g_utf8_skip[at[0]] - 1;
  return character;
}

/* The start of the character that holds the byte at `offset`, in bytes[start, end). */
static inline gsize
find_character_start (const guint8 *bytes, gsize start, gsize offset, gsize end)
{
  gsize lead = offset;
  gsize next;

  if (offset >= end)
    return end;
  while (lead > start && offset - lead < MAX_CHARACTER_LENGTH - 1 && is_continuation (bytes[lead]))
    lead--;
  next = lead;
  read_character (bytes, &next, end);
  return next > offset ? lead : offset;
}

/* Reads the character that ends at `*offset`, which is after `start`, and steps before it. */
ALWAYS_INLINE gunichar
read_character_before (const guint8 *bytes, gsize start, gsize *offset)
{
  gsize end = *offset;
  gsize next;

  if (bytes[end - 1] < 0x80)
    return bytes[--*offset];
  if (end - start >= 2 && bytes[end - 2] >= 0xC2 && bytes[end - 2] < 0xE0 &&
      is_continuation (bytes[end - 1]))
    {
      *offset -= 2;
      return (bytes[end - 2] & 0x1FU) << 6 | (bytes[end - 1] & 0x3FU);
    }
  next = *offset = find_character_start (bytes, start, end - 1, end);
  return read_character (bytes, &next, end);
}

/* Just past the last line end in bytes[start, end), or `start` if there is none. */
static inline gsize
find_last_line_start (const guint8 *bytes, gsize start, gsize end)
{
  while (end > start && !is_line_end (bytes[end - 1]))
    end--;
  return end;
}
