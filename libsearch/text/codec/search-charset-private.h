/* What there is to know about an encoding before converting it. iconv describes none, so each is
 * learnt by trying bytes on it, once. */
#pragma once

#include "../search-encoding-private.h"

#define SEARCH_NO_ICONV ((GIConv) -1) /* NOLINT(performance-no-int-to-ptr) */

/* An undecodable byte is read as this plus its top two bits, then a continuation byte with the
 * other six. UTF-8 never holds 0xFC to 0xFF. */
#define SEARCH_ESCAPE 0xFC

/* An encoding in which each byte is one character, or none, and ASCII is itself. */
typedef struct
{
  guint8 texts[256][4]; /* As UTF-8 or an escape, with the length last. */
  gunichar characters[256];
  guint8 bytes[0x10000]; /* By character; right only where `characters` agrees. */
} SearchByteTable;

typedef struct
{
  const char *name;
  const SearchUnicodeForm *form;
  SearchByteTable *table;
  gboolean is_identity;
  gboolean is_reversible; /* No character has two codes. */
  guint unit;             /* Every character is a multiple of this many bytes. */
  gboolean leads[256];    /* The bytes beyond ASCII that begin a longer character. */

  /* iconv's ways with it. */
  GIConv pin;          /* Never closed, or glibc would unload and load its tables for each file. */
  gboolean holds_back; /* A letter is given only once no accent has followed it. */
  gboolean has_yen;    /* Shift_JIS, with 5C and 7E read as “¥” and “‾”. */
  gboolean overshoots; /* It steps over SEARCH_OVERSHOT_PAIR before refusing it. */
} SearchCharset;

#define SEARCH_OVERSHOT_PAIR "\xA2\xE8"

/* NULL if the encoding is unknown. It is never freed, and any thread may use it. */
const SearchCharset *search_charset_get (const char *encoding);

static inline guint8 *
search_escape_byte (guint8 byte, guint8 *out)
{
  out[0] = SEARCH_ESCAPE | byte >> 6;
  out[1] = 0x80 | (byte & 0x3F);
  return out + 2;
}

static inline gboolean
search_is_escape (const guint8 *at, const guint8 *end)
{
  return end - at >= 2 && at[0] >= SEARCH_ESCAPE && (at[1] & 0xC0) == 0x80;
}

static inline guint8
search_unescape_byte (const guint8 *at)
{
  return at[0] << 6 | (at[1] & 0x3F);
}
