#include "config.h"

#include "../search-utf8-private.h"
#include "search-codec-private.h"
#include "search-transcode-private.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <libsearch/search-error.h>

struct _SearchCodec
{
  const SearchCharset *charset;
  SearchCodecDirection direction;
  GIConv iconv;
  GString *unfinished; /* The start of a character that the last piece cut. */

  /* iconv writes a likeness for some characters and drops others, and says nothing of it. */
  SearchCodec *reader;
  GString *written; /* The text that `reader` has still to give back. */
  GString *read_back;
};

static gboolean
open_iconv (SearchCodec *self)
{
  const SearchCharset *charset = self->charset;

  if (charset->is_identity || charset->table != NULL)
    return TRUE;
  if (self->direction != SEARCH_CODEC_DECODE)
    self->iconv = g_iconv_open (charset->name, "UTF-8");
  else if (charset->form != NULL && charset->unit == 2)
    return TRUE;
  else
    self->iconv = g_iconv_open ("UTF-8", charset->name);
  return self->iconv != SEARCH_NO_ICONV;
}

SearchCodec *
search_codec_new (const char *encoding, SearchCodecDirection direction, GError **error)
{
  g_autoptr (SearchCodec) self = g_new0 (SearchCodec, 1);

  self->charset = search_charset_get (encoding);
  self->direction = direction;
  self->iconv = SEARCH_NO_ICONV;
  self->unfinished = g_string_new (NULL);
  if (self->charset == NULL || !open_iconv (self))
    {
      g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING, _ ("Unknown encoding “%s”"),
                   encoding);
      return NULL;
    }

  if (direction == SEARCH_CODEC_ENCODE && !self->charset->is_identity)
    {
      self->reader = search_codec_new (encoding, SEARCH_CODEC_DECODE, error);
      if (self->reader == NULL)
        return NULL;
      self->written = g_string_new (NULL);
      self->read_back = g_string_new (NULL);
    }
  return g_steal_pointer (&self);
}

void
search_codec_free (SearchCodec *self)
{
  if (self->iconv != SEARCH_NO_ICONV)
    g_iconv_close (self->iconv);
  if (self->reader != NULL)
    {
      search_codec_free (self->reader);
      g_string_free (self->written, TRUE);
      g_string_free (self->read_back, TRUE);
    }
  g_string_free (self->unfinished, TRUE);
  g_free (self);
}

gboolean
search_codec_is_identity (SearchCodec *self)
{
  return self->charset->is_identity;
}

gboolean
search_codec_is_reversible (SearchCodec *self)
{
  return self->charset->is_reversible;
}

gboolean
search_codec_is_within_character (SearchCodec *self)
{
  return self->unfinished->len > 0;
}

/* Converts as much as it can, and returns 0 or the errno that stopped it. With no input, it writes
 * what iconv holds back and returns it to its first state. */
static int
run_iconv (SearchCodec *self, const guint8 **at, const guint8 *end, GString *out)
{
  int code = self->iconv != SEARCH_NO_ICONV ? E2BIG : 0;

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

static guint8 *
make_room (GString *out, gsize room)
{
  gsize used = out->len;

  return (guint8 *) g_string_set_size (out, used + room)->str + used;
}

static void
keep_up_to (GString *out, const guint8 *end)
{
  g_string_truncate (out, (const char *) end - out->str);
}

/* Japanese programs mean ASCII by these two bytes, whatever their fonts draw. */
static void
undo_yen (GString *out, gsize from)
{
  guint8 *next = (guint8 *) out->str + from;
  const guint8 *end = (const guint8 *) out->str + out->len;

  for (const guint8 *at = next; at < end; next++)
    {
      gboolean is_yen = at[0] == 0xC2 && at[1] == 0xA5;
      gboolean is_overline = at[0] == 0xE2 && at[1] == 0x80 && at[2] == 0xBE;

      *next = is_yen ? '\\' : is_overline ? '~' : *at;
      at += is_yen ? strlen ("¥") : is_overline ? strlen ("‾") : 1;
    }
  keep_up_to (out, next);
}

/* Decodes up to a bad or unfinished character, and returns 0, EILSEQ or EINVAL as iconv would. */
static int
decode_good (SearchCodec *self, const guint8 **at, const guint8 *end, GString *out)
{
  const SearchCharset *charset = self->charset;
  const guint8 *start = *at;
  gsize used = out->len;
  int code;

  if (self->iconv == SEARCH_NO_ICONV)
    {
      guint8 *next = make_room (out, SEARCH_TRANSCODE_ROOM (end - start));

      if (charset->table != NULL)
        next = search_transcode_bytes (charset->table, start, *at = end, next);
      else
        next = search_transcode_utf16 (at, end, g_str_has_suffix (charset->name, "BE"), next);
      keep_up_to (out, next);
      return *at == end ? 0 : end - *at < 4 ? EINVAL : EILSEQ;
    }

  code = run_iconv (self, at, end, out);
  if (charset->has_yen)
    undo_yen (out, used);
  if (code == EILSEQ && charset->overshoots && *at - start >= 2 &&
      memcmp (*at - 2, SEARCH_OVERSHOT_PAIR, 2) == 0)
    *at -= 2;
  return code;
}

/* How many bytes go with a bad one; 0 if that depends on what is to come. An unassigned pair goes
 * whole, or its second byte would put the rest of the line out of step; ASCII never goes. */
static gsize
measure_bad (const SearchCharset *charset, const guint8 *at, const guint8 *end, gboolean at_end)
{
  gsize wanted = charset->unit == 1 && charset->leads[*at] ? 2 : charset->unit;

  if ((gsize) (end - at) < wanted)
    return at_end ? end - at : 0;
  return wanted > charset->unit && at[1] < 0x80 ? 1 : wanted;
}

/* This and encode() return where they stopped, short of an unfinished character. */
static const guint8 *
decode (SearchCodec *self, const guint8 *at, const guint8 *end, gboolean at_end, GString *out)
{
  while (at < end)
    {
      int code = decode_good (self, &at, end, out);
      gsize n_bad;

      if (at == end || (code == EINVAL && !at_end))
        break;
      n_bad = measure_bad (self->charset, at, end, at_end);
      if (n_bad == 0)
        break;
      if (self->charset->holds_back)
        run_iconv (self, NULL, NULL, out);
      for (; n_bad > 0; n_bad--)
        search_escape_byte (*at++, make_room (out, 2));
    }
  return at;
}

static const guint8 *
encode_bytes (const SearchByteTable *table, const guint8 *at, const guint8 *end, GString *out)
{
  guint8 *next = make_room (out, end - at);

  while (at < end)
    {
      gunichar character;
      guint size = search_utf8_decode (at, end, &character);
      guint8 byte = table->bytes[character % G_N_ELEMENTS (table->bytes)];

      if (table->characters[byte] != character)
        break;
      *next++ = byte;
      at += size;
    }
  keep_up_to (out, next);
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

static void
refuse_character (SearchCodec *self, const guint8 *at, const guint8 *end, GError **error)
{
  gunichar character;
  guint size = search_utf8_decode (at, end, &character);

  if (search_utf8_is_stray (character))
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING,
                 _ ("The stray byte 0x%02X cannot be written in %s"),
                 search_is_escape (at, end) ? search_unescape_byte (at) : *at, self->charset->name);
  else
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING,
                 _ ("The character “%.*s” (U+%04X) cannot be written in %s"), (int) size,
                 (const char *) at, character, self->charset->name);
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

      if (self->charset->table != NULL)
        at = encode_bytes (self->charset->table, at, stray, out);
      else
        run_iconv (self, &at, stray, out);

      if (at == end || (at == stray && end - at < SEARCH_UTF8_MAX_LENGTH && !at_end))
        break;
      if (!search_is_escape (at, end))
        {
          refuse_character (self, at, end, error);
          return NULL;
        }
      run_iconv (self, NULL, NULL, out);
      g_string_append_c (out, (char) search_unescape_byte (at));
      at += 2;
    }
  return at;
}

/* Fails unless the bytes written so far decode to the text that they were made from. */
static gboolean
check_written (SearchCodec *self, const char *bytes, gsize length, gboolean at_end, GError **error)
{
  GString *written = self->written;
  GString *read_back = self->read_back;
  const guint8 *start = (const guint8 *) written->str;
  const guint8 *end = start + written->len;
  gsize same = 0;

  search_codec_convert (self->reader, (const guint8 *) bytes, length, at_end, read_back, NULL);
  if (read_back->len <= written->len && memcmp (start, read_back->str, read_back->len) == 0 &&
      (!at_end || read_back->len == written->len))
    {
      g_string_erase (written, 0, (gssize) read_back->len);
      g_string_truncate (read_back, 0);
      return TRUE;
    }

  while (same + 1 < written->len && same < read_back->len &&
         written->str[same] == read_back->str[same])
    same++;
  if (same > 0 && search_is_escape (start + same - 1, end))
    same--;
  refuse_character (self, search_utf8_find_start (start, start + same, end), end, error);
  return FALSE;
}

gboolean
search_codec_convert (SearchCodec *self,
                      const guint8 *bytes,
                      gsize length,
                      gboolean at_end,
                      GString *out,
                      GError **error)
{
  GString *unfinished = self->unfinished;
  gboolean resumes = unfinished->len > 0 || length == 0;
  gsize used = out->len;
  const guint8 *stop;

  if (self->charset->is_identity)
    {
      g_string_append_len (out, (const char *) bytes, (gssize) length);
      return TRUE;
    }
  if (resumes)
    {
      g_string_append_len (unfinished, (const char *) bytes, (gssize) length);
      bytes = (const guint8 *) unfinished->str;
      length = unfinished->len;
    }

  stop = self->direction == SEARCH_CODEC_DECODE
             ? decode (self, bytes, bytes + length, at_end, out)
             : encode (self, bytes, bytes + length, at_end, out, error);
  if (stop == NULL)
    return FALSE;
  if (at_end)
    run_iconv (self, NULL, NULL, out);
  if (self->reader != NULL)
    g_string_append_len (self->written, (const char *) bytes, stop - bytes);

  if (resumes)
    g_string_erase (unfinished, 0, stop - bytes);
  else
    g_string_append_len (unfinished, (const char *) stop, bytes + length - stop);
  return self->reader == NULL ||
         check_written (self, out->str + used, out->len - used, at_end, error);
}

GString *
search_codec_convert_all (const char *encoding,
                          SearchCodecDirection direction,
                          const void *bytes,
                          gsize length,
                          gboolean at_end)
{
  g_autoptr (SearchCodec) self = search_codec_new (encoding, direction, NULL);
  g_autoptr (GString) out = g_string_new (NULL);

  if (self == NULL || !search_codec_convert (self, bytes, length, at_end, out, NULL))
    return NULL;
  return g_steal_pointer (&out);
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
