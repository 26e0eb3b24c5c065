/* Characters in text that need not be valid UTF-8: each stray byte counts as one character. */
#pragma once

#include <glib.h>

#define SEARCH_UTF8_MAX_LENGTH 4

/* Stray byte b decodes to this plus b: a lone surrogate, which valid UTF-8 never gives. */
#define SEARCH_UTF8_STRAY 0xDC00

static inline gboolean
search_utf8_is_continuation (guint8 byte)
{
  return (byte & 0xC0) == 0x80;
}

static inline gboolean
search_utf8_is_stray (gunichar character)
{
  return (character & ~0xFFU) == SEARCH_UTF8_STRAY;
}

/* Decodes the character at `at`, which is before `end`, and returns its length. */
static inline guint
search_utf8_decode (const guint8 *at, const guint8 *end, gunichar *character)
{
  guint lead = at[0];

  if (lead < 0x80)
    {
      *character = lead;
      return 1;
    }
  if (lead >= 0xC2 && end - at >= 2 && search_utf8_is_continuation (at[1]))
    {
      if (lead < 0xE0)
        {
          *character = (lead & 0x1F) << 6 | (at[1] & 0x3FU);
          return 2;
        }
      if (end - at >= 3 && search_utf8_is_continuation (at[2]))
        {
          gunichar value = (lead & 0x0F) << 12 | (at[1] & 0x3FU) << 6 | (at[2] & 0x3FU);

          if (lead < 0xF0 && value >= 0x800 && (value & 0xF800) != 0xD800)
            {
              *character = value;
              return 3;
            }
          if (lead >= 0xF0 && end - at >= 4 && search_utf8_is_continuation (at[3]))
            {
              *character = value << 6 | (at[3] & 0x3FU);
              if (*character >= 0x10000 && *character <= 0x10FFFF)
                return 4;
            }
        }
    }
  *character = SEARCH_UTF8_STRAY + lead;
  return 1;
}

/* The start of the character that holds the byte at `at`, in the text from `start` to `end`. */
static inline const guint8 *
search_utf8_find_start (const guint8 *start, const guint8 *at, const guint8 *end)
{
  const guint8 *lead = at;
  gunichar character;

  while (lead > start && at - lead < SEARCH_UTF8_MAX_LENGTH - 1 &&
         search_utf8_is_continuation (*lead))
    lead--;
  return lead < at && lead + search_utf8_decode (lead, end, &character) > at ? lead : at;
}

/* Decodes the character that ends at `at`, which is after `start`, and returns its length. */
static inline guint
search_utf8_decode_before (const guint8 *start, const guint8 *at, gunichar *character)
{
  return search_utf8_decode (search_utf8_find_start (start, at - 1, at), at, character);
}
