#include "config.h"

#include "../codec/search-codec-private.h"
#include "../search-utf8-private.h"
#include "search-detect-private.h"

#include <glib/gi18n-lib.h>
#include <libsearch/search-error.h>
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

/* For bytes that begin with one that is not ASCII. */
static gboolean
is_utf8 (const guint8 *bytes, gsize length)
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
  return lead >= 0;
}

gboolean
search_detect_is_utf8 (const guint8 *bytes, gsize length)
{
  gsize n_ascii = search_encoding_count_ascii (bytes, length);

  return n_ascii == length || is_utf8 (bytes + n_ascii, length - n_ascii);
}

static const char *
guess_utf16 (const guint8 *bytes, gsize length)
{
  length = MIN (length, SEARCH_ENCODING_START_LENGTH);
  return search_detect_is_utf8 (bytes, length) ? NULL : search_guess_utf16 (bytes, length);
}

SearchDetected
search_detect_start (const char *asked, const guint8 *bytes, gsize length)
{
  const SearchUnicodeForm *form = asked != NULL ? search_encoding_get_form (asked) : NULL;
  gsize n_forms;
  const SearchUnicodeForm *forms = search_encoding_list_forms (&n_forms);
  SearchDetected unmarked = { NULL };

  if (asked != NULL && form == NULL)
    return (SearchDetected){ asked };

  for (gsize i = 0; i < n_forms; i++)
    if ((asked == NULL || g_str_has_prefix (forms[i].name, asked)) &&
        length >= forms[i].bom_length && memcmp (bytes, forms[i].bom, forms[i].bom_length) == 0)
      return (SearchDetected){ forms[i].name, forms[i].bom_length };

  if (asked != NULL && !g_str_equal (asked, "UTF-16"))
    return (SearchDetected){ form->name };
  unmarked.encoding = detect_utf16 (bytes, length);
  if (unmarked.encoding == NULL)
    {
      unmarked.encoding = guess_utf16 (bytes, length);
      unmarked.is_guess = unmarked.encoding != NULL && asked == NULL;
    }
  return asked != NULL && unmarked.encoding == NULL ? (SearchDetected){ form->name } : unmarked;
}

SearchGuess *
search_detect_evidence (const guint8 *bytes, gsize length)
{
  gsize n_ascii = search_encoding_count_ascii (bytes, length);
  gsize lead_in = MIN (n_ascii, SEARCH_GUESS_LEAD_IN);

  if (n_ascii == length || is_utf8 (bytes + n_ascii, length - n_ascii))
    return NULL;
  return search_guess_new (bytes + n_ascii - lead_in,
                           lead_in + MIN (length - n_ascii, SEARCH_ENCODING_EVIDENCE_LENGTH));
}

SearchDetected
search_detect (const guint8 *bytes, gsize length, guint64 offset)
{
  SearchDetected found = { NULL };
  g_autoptr (SearchGuess) guess = NULL;
  gsize n_ascii;

  if (offset == 0)
    found = search_detect_start (NULL, bytes, length);
  if (found.encoding != NULL || (n_ascii = search_encoding_count_ascii (bytes, length)) == length)
    return found;

  n_ascii -= MIN (n_ascii, SEARCH_GUESS_LEAD_IN);
  guess = search_detect_evidence (bytes + n_ascii, length - n_ascii);
  found.encoding = guess != NULL ? search_guess_get_encoding (guess) : SEARCH_ENCODING_UTF8;
  found.is_guess = guess != NULL;
  return found;
}

static gboolean
read_alike (const guint8 *bytes, gsize length, const char *first, const char *second)
{
  const gsize step = SEARCH_ENCODING_EVIDENCE_LENGTH;
  g_autoptr (SearchCodec) first_codec = search_codec_new (first, SEARCH_CODEC_DECODE, NULL);
  g_autoptr (SearchCodec) second_codec = search_codec_new (second, SEARCH_CODEC_DECODE, NULL);
  g_autoptr (GString) first_text = g_string_new (NULL);
  g_autoptr (GString) second_text = g_string_new (NULL);

  for (gsize at = 0; at < length && g_string_equal (first_text, second_text); at += step)
    {
      gboolean at_end = length - at <= step;

      search_codec_convert (first_codec, bytes + at, MIN (length - at, step), at_end,
                            g_string_truncate (first_text, 0), NULL);
      search_codec_convert (second_codec, bytes + at, MIN (length - at, step), at_end,
                            g_string_truncate (second_text, 0), NULL);
    }
  return g_string_equal (first_text, second_text);
}

gboolean
search_detect_check_readable (const guint8 *bytes,
                              gsize length,
                              const char *encoding,
                              GError **error)
{
  const char *found = search_detect (bytes, length, 0).encoding;

  if (found == NULL)
    found = SEARCH_ENCODING_UTF8;
  if (g_str_equal (found, encoding) || read_alike (bytes, length, found, encoding))
    return TRUE;
  g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING,
               _ ("The encoding %s is a guess, and the new text would be taken for %s"), encoding,
               found);
  return FALSE;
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
  SearchDetected found;

  g_return_val_if_fail (bytes != NULL || length == 0, NULL);

  found = search_detect (bytes, length, offset);
  if (bom_length != NULL)
    *bom_length = found.bom_length;
  return found.encoding;
}
