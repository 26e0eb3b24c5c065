#include "config.h"

#include "codec/search-codec-private.h"
#include "guess/search-guard-private.h"
#include "search-decoder-private.h"
#include "search-encoder-private.h"
#include "search-encoding-private.h"

/**
 * SearchEncoder:
 *
 * A stream that takes UTF-8 and writes it to another in some encoding.
 *
 * A character that the encoding lacks is `SEARCH_ERROR_ENCODING`, never a question mark or a
 * likeness: what is written is read back and compared. The text is complete only once the stream
 * has been closed without an error.
 */

#define BLOCK_LENGTH 65536

struct _SearchEncoder
{
  GFilterOutputStream parent_instance;

  SearchDecoder *decoder; /* Says what to write, if no encoding was named. */
  const char *encoding;
  gboolean bom;

  SearchCodec *codec; /* NULL, which copies, with no decoder or while it has settled nothing. */
  gboolean started;
  GString *encoded;
  SearchGuard guard;
};

G_DEFINE_FINAL_TYPE (SearchEncoder, search_encoder, G_TYPE_FILTER_OUTPUT_STREAM)

static gboolean
write_base (
    SearchEncoder *self, const void *bytes, gsize length, GCancellable *cancellable, GError **error)
{
  return length == 0 || g_output_stream_write_all (G_FILTER_OUTPUT_STREAM (self)->base_stream,
                                                   bytes, length, NULL, cancellable, error);
}

/* ASCII is the same in every encoding that a decoder can still choose. Anything else has to wait
 * for its choice. */
static gboolean
follow_decoder (SearchEncoder *self,
                const guint8 *bytes,
                gsize length,
                GCancellable *cancellable,
                GError **error)
{
  if (!search_decoder_start (self->decoder, cancellable, error))
    return FALSE;
  if (search_encoding_count_ascii (bytes, length) < length &&
      !search_decoder_settle (self->decoder, cancellable, error))
    return FALSE;

  self->encoding = search_decoder_get_encoding (self->decoder);
  self->bom = search_decoder_has_bom (self->decoder);
  if (self->encoding == NULL)
    return TRUE;
  self->codec = search_codec_new (self->encoding, SEARCH_CODEC_ENCODE, error);
  return self->codec != NULL;
}

static gboolean
write_bom (SearchEncoder *self, GCancellable *cancellable, GError **error)
{
  const SearchUnicodeForm *form = self->bom ? search_encoding_get_form (self->encoding) : NULL;

  self->started = TRUE;
  return form == NULL || write_base (self, form->bom, form->bom_length, cancellable, error);
}

static gboolean
encode (SearchEncoder *self,
        const guint8 *bytes,
        gsize length,
        gboolean at_end,
        GCancellable *cancellable,
        GError **error)
{
  if (self->codec == NULL && self->decoder != NULL &&
      !follow_decoder (self, bytes, length, cancellable, error))
    return FALSE;
  if (self->decoder != NULL && !search_decoder_check_reversible (self->decoder, error))
    return FALSE;
  if (!self->started && !write_bom (self, cancellable, error))
    return FALSE;
  if (self->codec == NULL || search_codec_is_identity (self->codec))
    return write_base (self, bytes, length, cancellable, error);

  g_string_truncate (self->encoded, 0);
  return search_codec_convert (self->codec, bytes, length, at_end, self->encoded, error) &&
         write_base (self, self->encoded->str, self->encoded->len, cancellable, error);
}

static gssize
search_encoder_write (GOutputStream *stream,
                      const void *buffer,
                      gsize count,
                      GCancellable *cancellable,
                      GError **error)
{
  count = MIN (count, BLOCK_LENGTH);
  return encode (SEARCH_ENCODER (stream), buffer, count, FALSE, cancellable, error) ? (gssize) count
                                                                                    : -1;
}

static gboolean
search_encoder_close (GOutputStream *stream, GCancellable *cancellable, GError **error)
{
  GOutputStreamClass *parent = G_OUTPUT_STREAM_CLASS (search_encoder_parent_class);
  gboolean ok = encode (SEARCH_ENCODER (stream), NULL, 0, TRUE, cancellable, error);

  return parent->close_fn (stream, cancellable, ok ? error : NULL) && ok;
}

void
search_encoder_note_kept (SearchEncoder *self, const guint8 *text, gsize length)
{
  search_guard_pass (&self->guard, text, length);
}

gboolean
search_encoder_check_edit (SearchEncoder *self,
                           const guint8 *old_text,
                           gsize old_length,
                           const guint8 *new_text,
                           gsize new_length,
                           GError **error)
{
  if (self->decoder == NULL)
    return TRUE;
  if (search_decoder_get_encoding (self->decoder) == NULL &&
      search_encoding_count_ascii (new_text, new_length) < new_length &&
      !search_decoder_settle (self->decoder, NULL, error))
    return FALSE;
  return search_guard_check (&self->guard, search_decoder_get_guess (self->decoder), old_text,
                             old_length, new_text, new_length, error);
}

static void
search_encoder_finalize (GObject *object)
{
  SearchEncoder *self = SEARCH_ENCODER (object);

  g_clear_object (&self->decoder);
  g_clear_pointer (&self->codec, search_codec_free);
  g_string_free (self->encoded, TRUE);

  G_OBJECT_CLASS (search_encoder_parent_class)->finalize (object);
}

/* A binding can construct one with no base stream, and writing is then an error. */
static void
search_encoder_constructed (GObject *object)
{
  GFilterOutputStream *filter = G_FILTER_OUTPUT_STREAM (object);

  G_OBJECT_CLASS (search_encoder_parent_class)->constructed (object);
  if (filter->base_stream == NULL)
    filter->base_stream = g_memory_output_stream_new (NULL, 0, NULL, NULL);
}

static void
search_encoder_class_init (SearchEncoderClass *klass)
{
  G_OBJECT_CLASS (klass)->constructed = search_encoder_constructed;
  G_OBJECT_CLASS (klass)->finalize = search_encoder_finalize;
  G_OUTPUT_STREAM_CLASS (klass)->write_fn = search_encoder_write;
  G_OUTPUT_STREAM_CLASS (klass)->close_fn = search_encoder_close;
}

static void
search_encoder_init (SearchEncoder *self)
{
  self->encoded = g_string_new (NULL);
}

/**
 * search_encoder_new:
 * @base: the stream to write to
 * @encoding: any name that iconv knows, or `none` for raw bytes
 * @bom: whether to begin with a byte order mark, if @encoding is UTF-8, UTF-16 or UTF-32
 * @error: set to `SEARCH_ERROR_ENCODING` if @encoding is unknown
 *
 * Makes an encoder.
 *
 * Returns: (transfer full): the encoder, or `NULL` on error
 */
SearchEncoder *
search_encoder_new (GOutputStream *base, const char *encoding, gboolean bom, GError **error)
{
  SearchEncoder *self;
  SearchCodec *codec;

  g_return_val_if_fail (G_IS_OUTPUT_STREAM (base), NULL);
  g_return_val_if_fail (encoding != NULL, NULL);

  codec = search_codec_new (encoding, SEARCH_CODEC_ENCODE, error);
  if (codec == NULL)
    return NULL;
  self = g_object_new (SEARCH_TYPE_ENCODER, "base-stream", base, NULL);
  self->encoding = search_encoding_normalize (encoding);
  self->bom = bom;
  self->codec = codec;
  return self;
}

/**
 * search_encoder_new_for_decoder:
 * @base: the stream to write to
 * @decoder: where the text comes from
 *
 * Makes an encoder that undoes @decoder: text copied from one to the other comes out as the bytes
 * that went in, or else writing fails.
 *
 * If text that is not ASCII is written before @decoder has met any, @decoder looks ahead for its
 * encoding, so use both from one thread.
 *
 * Given such an encoder, [method@Search.Replacer.replace_stream] refuses a replacement that is
 * right only if a close guess at the encoding was.
 *
 * Returns: (transfer full): the encoder
 */
SearchEncoder *
search_encoder_new_for_decoder (GOutputStream *base, SearchDecoder *decoder)
{
  SearchEncoder *self;

  g_return_val_if_fail (G_IS_OUTPUT_STREAM (base), NULL);
  g_return_val_if_fail (SEARCH_IS_DECODER (decoder), NULL);

  self = g_object_new (SEARCH_TYPE_ENCODER, "base-stream", base, NULL);
  self->decoder = g_object_ref (decoder);
  return self;
}
