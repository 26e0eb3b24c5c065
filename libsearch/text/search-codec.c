#include "config.h"

#include "search-codec-private.h"
#include "search-encoding-private.h"
#include "search-utf8-private.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <libsearch/search-error.h>
#include <pthread.h>

/* An undecodable byte is this plus its top two bits, then a continuation byte with the other six.
 * UTF-8 never holds 0xFC to 0xFF. */
#define ESCAPE 0xFC

#define NO_ICONV ((GIConv) -1) /* NOLINT(performance-no-int-to-ptr) */

struct _SearchCodec
{
  const char *encoding;
  const SearchUnicodeForm *form;
  SearchCodecDirection direction;
  GIConv iconv;
  gboolean is_fallback;
  GString *unfinished; /* The start of a character that the last piece cut. */
};

static gunichar fallback_characters[256];

/* Windows-1252 leaves five bytes undefined; Windows and browsers read them as control codes. */
static void
learn_fallback_characters (void)
{
  GIConv iconv = g_iconv_open ("UTF-8", SEARCH_ENCODING_FALLBACK);

  for (guint byte = 0; byte < G_N_ELEMENTS (fallback_characters); byte++)
    {
      g_autofree char *text = NULL;

      if (byte >= 0x80 && iconv != NO_ICONV)
        text = g_convert_with_iconv (&(char){ (char) byte }, 1, iconv, NULL, NULL, NULL);
      fallback_characters[byte] = text != NULL ? g_utf8_get_char (text) : byte;
    }
  if (iconv != NO_ICONV)
    g_iconv_close (iconv);
}

static gboolean
open_iconv (SearchCodec *self)
{
  /* iconv takes no name for the locale's encoding, and “//IGNORE” as leave to drop text. */
  if (*self->encoding == '\0' || strchr (self->encoding, '/') != NULL)
    return FALSE;
  if (self->direction == SEARCH_CODEC_DECODE)
    self->iconv = g_iconv_open ("UTF-8", self->encoding);
  else
    self->iconv = g_iconv_open (self->encoding, "UTF-8");
  return self->iconv != NO_ICONV;
}

SearchCodec *
search_codec_new (const char *encoding, SearchCodecDirection direction, GError **error)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  g_autoptr (SearchCodec) self = g_new0 (SearchCodec, 1);

  self->encoding = search_encoding_normalize (encoding);
  self->form = search_encoding_get_form (self->encoding);
  if (self->form != NULL)
    self->encoding = self->form->name;
  self->direction = direction;
  self->iconv = NO_ICONV;
  self->is_fallback = g_str_equal (self->encoding, SEARCH_ENCODING_FALLBACK);
  self->unfinished = g_string_new (NULL);

  if (self->is_fallback)
    pthread_once (&once, learn_fallback_characters);
  else if (!g_str_equal (self->encoding, SEARCH_ENCODING_UTF8) &&
           !g_str_equal (self->encoding, SEARCH_ENCODING_RAW) && !open_iconv (self))
    {
      g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING, _ ("Unknown encoding “%s”"),
                   encoding);
      return NULL;
    }
  return g_steal_pointer (&self);
}

void
search_codec_free (SearchCodec *self)
{
  if (self->iconv != NO_ICONV)
    g_iconv_close (self->iconv);
  g_string_free (self->unfinished, TRUE);
  g_free (self);
}

gboolean
search_codec_is_identity (SearchCodec *self)
{
  return self->iconv == NO_ICONV && !self->is_fallback;
}

gboolean
search_codec_is_reversible (SearchCodec *self)
{
  return self->iconv == NO_ICONV || self->form != NULL;
}

/* Converts as much as it can, and returns 0 or the errno that stopped it. With no input, it writes
 * what iconv holds back and returns it to its first state. */
static int
run_iconv (SearchCodec *self, const guint8 **at, const guint8 *end, GString *out)
{
  int code = self->iconv != NO_ICONV ? E2BIG : 0;

  while (code == E2BIG)
    {
      gsize in_left = at != NULL ? end - *at : 0;
      gsize out_left = MIN (2 * in_left, 65536) + 64;
      gsize used = out->len;
      char *next = g_string_set_size (out, used + out_left)->str + used;

      code =
          g_iconv (self->iconv, (char **) at, &in_left, &next, &out_left) == (gsize) -1 ? errno : 0;
      g_string_truncate (out, next - out->str);
    }
  return code;
}

static const guint8 *
decode_fallback (const guint8 *at, const guint8 *end, GString *out)
{
  gsize used = out->len;
  char *next = g_string_set_size (out, used + 3 * (end - at))->str + used;

  for (; at < end; at++)
    if (*at < 0x80)
      *next++ = (char) *at;
    else
      next += g_unichar_to_utf8 (fallback_characters[*at], next);
  g_string_truncate (out, next - out->str);
  return end;
}

/* This and encode() return where they stopped, short of an unfinished character. */
static const guint8 *
decode (SearchCodec *self, const guint8 *at, const guint8 *end, gboolean at_end, GString *out)
{
  guint unit = self->form != NULL ? self->form->unit : 1;

  if (self->is_fallback)
    return decode_fallback (at, end, out);

  while (at < end)
    {
      int code = run_iconv (self, &at, end, out);

      if (code == EINVAL && !at_end)
        break;
      for (guint i = 0; i < unit && at < end; i++, at++)
        {
          g_string_append_c (out, (char) (ESCAPE | *at >> 6));
          g_string_append_c (out, (char) (0x80 | (*at & 0x3F)));
        }
    }
  return at;
}

static const guint8 *
encode_fallback (const guint8 *at, const guint8 *end, GString *out)
{
  while (at < end)
    {
      gunichar character;
      guint size = search_utf8_decode (at, end, &character);
      guint byte = character;

      if (byte > 0xFF || fallback_characters[byte] != character)
        for (byte = 0x80; fallback_characters[byte] != character; byte++)
          if (byte == 0xFF)
            return at;
      g_string_append_c (out, (char) byte);
      at += size;
    }
  return at;
}

static const guint8 *
find_stray (const guint8 *at, const guint8 *end)
{
  const char *stop = (const char *) at;

  /* GLib's check also stops at each NUL. */
  while (!g_utf8_validate_len (stop, (const char *) end - stop, &stop) && *stop == '\0')
    stop++;
  return (const guint8 *) stop;
}

/* Where an encoding lacks the tag characters of flag emoji, glibc drops them and says nothing. */
static const guint8 *
find_dropped_tag (SearchCodec *self, const guint8 *at, const guint8 *end)
{
  for (; self->form == NULL && (at = memmem (at, end - at, "\xF3\xA0", 2)) != NULL;
       at += SEARCH_UTF8_MAX_LENGTH)
    {
      gsize length = 0;

      g_free (g_convert ((const char *) at, SEARCH_UTF8_MAX_LENGTH, self->encoding, "UTF-8", NULL,
                         &length, NULL));
      if (length == 0)
        return at;
    }
  return end;
}

static void
refuse_character (SearchCodec *self, const guint8 *at, const guint8 *end, GError **error)
{
  gunichar character;
  guint size = search_utf8_decode (at, end, &character);

  if (search_utf8_is_stray (character))
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING,
                 _ ("The stray byte 0x%02X cannot be written in %s"), *at, self->encoding);
  else
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING,
                 _ ("The character “%.*s” (U+%04X) cannot be written in %s"), (int) size,
                 (const char *) at, character, self->encoding);
}

static const guint8 *
encode (SearchCodec *self,
        const guint8 *at,
        const guint8 *end,
        gboolean at_end,
        GString *out,
        GError **error)
{
  while (at < end)
    {
      const guint8 *stray = find_stray (at, end);

      if (self->is_fallback)
        at = encode_fallback (at, stray, out);
      else
        run_iconv (self, &at, find_dropped_tag (self, at, stray), out);

      if (at == end || (at == stray && end - at < SEARCH_UTF8_MAX_LENGTH && !at_end))
        break;
      if (self->is_fallback || *at < ESCAPE || end - at < 2 || !search_utf8_is_continuation (at[1]))
        {
          refuse_character (self, at, end, error);
          return NULL;
        }
      run_iconv (self, NULL, NULL, out);
      g_string_append_c (out, (char) (at[0] << 6 | (at[1] & 0x3F)));
      at += 2;
    }
  return at;
}

gboolean
search_codec_convert (SearchCodec *self,
                      const guint8 *bytes,
                      gsize length,
                      gboolean at_end,
                      GString *out,
                      GError **error)
{
  GString *input = search_codec_is_identity (self) ? out : self->unfinished;

  g_string_append_len (input, (const char *) bytes, (gssize) length);
  if (input == out)
    return TRUE;

  const guint8 *start = (const guint8 *) input->str;
  const guint8 *stop = self->direction == SEARCH_CODEC_DECODE
                           ? decode (self, start, start + input->len, at_end, out)
                           : encode (self, start, start + input->len, at_end, out, error);

  if (stop == NULL)
    return FALSE;
  g_string_erase (input, 0, stop - start);
  if (at_end)
    run_iconv (self, NULL, NULL, out);
  return TRUE;
}

/**
 * search_encoding_check:
 * @encoding: a name that iconv may know, or `none` for raw bytes
 * @error: set to `SEARCH_ERROR_ENCODING` if it is unknown
 *
 * Checks that text can be read in an encoding.
 *
 * Returns: whether it can
 */
gboolean
search_encoding_check (const char *encoding, GError **error)
{
  g_return_val_if_fail (encoding != NULL, FALSE);

  g_autoptr (SearchCodec) codec = search_codec_new (encoding, SEARCH_CODEC_DECODE, error);

  return codec != NULL;
}
