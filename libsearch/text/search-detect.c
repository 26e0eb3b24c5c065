/* Telling which encoding a file is in. */
#include "config.h"

#include "search-detect-private.h"
#include "search-utf8-private.h"

#include <string.h>

/* In UTF-16 the high bytes of Latin text are NUL. Those of Greek, Cyrillic, Hebrew and Arabic are
 * other control codes, between spaces whose high bytes are NUL. No 8-bit text looks like either. */
static gboolean
looks_like_utf16 (const guint8 *bytes, gsize length, guint high_at)
{
  gsize n_units = length / 2;
  gsize n_latin = 0;
  gsize n_alphabetic = 0;

  for (gsize i = 0; i < n_units; i++)
    {
      guint8 high = bytes[2 * i + high_at];
      guint8 low = bytes[2 * i + 1 - high_at];

      if (high == 0 && low < ' ' && !g_ascii_isspace (low) && low != '\033')
        return FALSE;
      n_latin += high == 0;
      n_alphabetic += high <= 0x06;
    }
  return n_units >= 2 && n_latin * 16 >= n_units && n_alphabetic * 4 >= n_units * 3;
}

static const char *
detect_utf16 (const guint8 *bytes, gsize length)
{
  length = MIN (length, SEARCH_ENCODING_START_LENGTH);
  if (length == 0 || memchr (bytes, 0, length) == NULL)
    return NULL;
  /* A short file of odd length is more likely a list with NULs between its items. */
  if (length % 2 != 0 && length < 16)
    return NULL;
  if (looks_like_utf16 (bytes, length, 1))
    return "UTF-16LE";
  return looks_like_utf16 (bytes, length, 0) ? "UTF-16BE" : NULL;
}

const char *
search_encoding_read_start (const char *asked, const guint8 *bytes, gsize length, gsize *bom_length)
{
  const SearchUnicodeForm *form = asked != NULL ? search_encoding_get_form (asked) : NULL;
  const char *unmarked = detect_utf16 (bytes, length);
  gsize n_forms;
  const SearchUnicodeForm *forms = search_encoding_list_forms (&n_forms);

  *bom_length = 0;
  if (asked != NULL && form == NULL)
    return asked;

  for (gsize i = 0; i < n_forms; i++)
    if ((asked == NULL || g_str_has_prefix (forms[i].name, asked)) &&
        length >= forms[i].bom_length && memcmp (bytes, forms[i].bom, forms[i].bom_length) == 0)
      {
        *bom_length = forms[i].bom_length;
        return forms[i].name;
      }

  if (asked == NULL || (unmarked != NULL && g_str_has_prefix (unmarked, asked)))
    return unmarked;
  return form->name;
}

gsize
search_encoding_count_ascii (const guint8 *bytes, gsize length)
{
  typedef guint64 Words __attribute__ ((vector_size (16), aligned (1), may_alias));
  gsize count = 0;

  for (; length - count >= 8 * sizeof (Words); count += 8 * sizeof (Words))
    {
      const Words *words = (const Words *) (bytes + count);
      Words any =
          words[0] | words[1] | words[2] | words[3] | words[4] | words[5] | words[6] | words[7];

      if ((any[0] | any[1]) & G_GUINT64_CONSTANT (0x8080808080808080))
        break;
    }
  while (count < length && bytes[count] < 0x80)
    count++;
  return count;
}

const char *
search_encoding_judge (const guint8 *bytes, gsize length)
{
  const guint8 *end = bytes + MIN (length, SEARCH_ENCODING_EVIDENCE_LENGTH);
  /* A sequence that the limit cuts short is no evidence. */
  const guint8 *stop =
      length < SEARCH_ENCODING_EVIDENCE_LENGTH ? end : end - (SEARCH_UTF8_MAX_LENGTH - 1);
  gssize lead = 0;

  for (const guint8 *at = bytes; at < stop && ABS (lead) <= stop - at;)
    {
      gunichar character;
      guint size = search_utf8_decode (at, end, &character);

      if (character >= 0x80)
        lead += size > 1 ? 1 : -1;
      else if (stop - at > 1 && at[1] < 0x80)
        size = search_encoding_count_ascii (at, stop - at);
      at += size;
    }
  return lead >= 0 ? SEARCH_ENCODING_UTF8 : SEARCH_ENCODING_FALLBACK;
}

/**
 * search_encoding_detect:
 * @bytes: (array length=length): part of a file, reaching its end or at least
 *   [const@Search.ENCODING_EVIDENCE_LENGTH] bytes past the first that is not ASCII
 * @length: the length of @bytes
 * @offset: where in the file @bytes starts; what comes before must have settled nothing
 * @bom_length: (out) (optional): the length of the byte order mark, or 0
 *
 * Tells a file's encoding as [class@Search.Decoder] would, for a caller that reads the file itself.
 *
 * Returns: (nullable): the encoding's name, or `NULL` if these bytes are plain ASCII
 */
const char *
search_encoding_detect (const guint8 *bytes, gsize length, guint64 offset, gsize *bom_length)
{
  const char *encoding = NULL;
  gsize n_marked = 0;
  gsize n_ascii;

  g_return_val_if_fail (bytes != NULL || length == 0, NULL);

  if (offset == 0)
    encoding = search_encoding_read_start (NULL, bytes, length, &n_marked);
  if (bom_length != NULL)
    *bom_length = n_marked;
  if (encoding != NULL)
    return encoding;
  n_ascii = search_encoding_count_ascii (bytes, length);
  return n_ascii < length ? search_encoding_judge (bytes + n_ascii, length - n_ascii) : NULL;
}
