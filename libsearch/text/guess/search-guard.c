#include "config.h"

#include "../codec/search-charset-private.h"
#include "../codec/search-codec-private.h"
#include "search-guard-private.h"

#include <glib/gi18n-lib.h>
#include <libsearch/search-error.h>

/* An ASCII byte is a character or ends one, except that GB18030 has digits in the middle. */
static gboolean
ends_character (guint8 byte)
{
  return byte < 0x80 && !g_ascii_isdigit (byte);
}

void
search_guard_pass (SearchGuard *self, const guint8 *text, gsize length)
{
  gsize n_open = 0;

  while (n_open < length && n_open <= SEARCH_GUARD_REACH &&
         !ends_character (text[length - 1 - n_open]))
    n_open++;
  if (n_open < length)
    {
      self->length = 0;
      self->is_lost = FALSE;
    }
  self->is_lost |= self->length + n_open > SEARCH_GUARD_REACH;
  if (!self->is_lost && n_open > 0)
    {
      memcpy (self->tail + self->length, text + length - n_open, n_open);
      self->length += n_open;
    }
}

static GString *
encode (const char *encoding, const guint8 *text, gsize length)
{
  return search_codec_convert_all (encoding, SEARCH_CODEC_ENCODE_UNCHECKED, text, length, TRUE);
}

static gboolean
is_within_character (const SearchGuard *self, const char *encoding, const char *rival)
{
  g_autoptr (GString) bytes = NULL;
  g_autoptr (GString) text = NULL;
  g_autoptr (SearchCodec) codec = NULL;

  if (search_charset_get (rival)->table != NULL)
    return FALSE;
  bytes = encode (encoding, self->tail, self->length);
  codec = search_codec_new (rival, SEARCH_CODEC_DECODE, NULL);
  if (self->is_lost || bytes == NULL || codec == NULL)
    return TRUE;
  text = g_string_new (NULL);
  search_codec_convert (codec, (const guint8 *) bytes->str, bytes->len, FALSE, text, NULL);
  return search_codec_is_within_character (codec);
}

static const char *
find_splitting_rival (const SearchGuard *self, SearchGuess *guess)
{
  if (self->length > 0 || self->is_lost)
    for (const char *const *rival = search_guess_get_rivals (guess); *rival != NULL; rival++)
      if (is_within_character (self, search_guess_get_encoding (guess), *rival))
        return *rival;
  return search_guess_get_near_utf16 (guess);
}

static gboolean
check_cut (const SearchGuard *self, SearchGuess *guess, GError **error)
{
  const char *rival = guess != NULL ? find_splitting_rival (self, guess) : NULL;

  if (rival != NULL)
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING,
                 _ ("The encoding %s is a guess, and in %s a match would split a character"),
                 search_guess_get_encoding (guess), rival);
  return rival == NULL;
}

/* UTF-8 and Windows-1252 are exempt: nearly every short Western text has a rival that reads it alike. */
static gboolean
check_new_text (SearchGuess *guess, const guint8 *text, gsize length, GError **error)
{
  const char *encoding = guess != NULL ? search_guess_get_encoding (guess) : NULL;

  if (encoding == NULL || g_str_equal (encoding, SEARCH_ENCODING_FALLBACK) ||
      g_str_equal (encoding, SEARCH_ENCODING_UTF8) ||
      search_encoding_count_ascii (text, length) == length)
    return TRUE;
  for (const char *const *rival = search_guess_get_rivals (guess); *rival != NULL; rival++)
    {
      g_autoptr (GString) ours = encode (encoding, text, length);
      g_autoptr (GString) theirs = encode (*rival, text, length);

      if (ours != NULL && theirs != NULL && !g_string_equal (ours, theirs))
        {
          g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING,
                       _ ("The encoding %s is a guess, and in %s the replacement has other bytes"),
                       encoding, *rival);
          return FALSE;
        }
    }
  return TRUE;
}

gboolean
search_guard_check (SearchGuard *self,
                    SearchGuess *guess,
                    const guint8 *old_text,
                    gsize old_length,
                    const guint8 *new_text,
                    gsize new_length,
                    GError **error)
{
  if (!check_cut (self, guess, error))
    return FALSE;
  search_guard_pass (self, old_text, old_length);
  return check_cut (self, guess, error) && check_new_text (guess, new_text, new_length, error);
}
