#include "config.h"

#include "codec/search-codec-private.h"
#include "guess/search-detect-private.h"
#include "search-decoder-private.h"
#include "search-read-private.h"
#include "search-utf8-private.h"

#include <gio/gunixinputstream.h>
#include <glib/gi18n-lib.h>
#include <libsearch/search-error.h>
#include <sys/stat.h>
#include <unistd.h>

/**
 * SearchDecoder:
 *
 * A stream that gives the text of another as UTF-8, without a byte order mark.
 *
 * The encoding is the one asked for; else a BOM's; else UTF-16, where NULs alternate throughout the
 * start; else it is judged at the first byte that is not ASCII, however late that comes: UTF-8 if,
 * in 64 KiB from there, valid sequences are at least as many as stray bytes, and otherwise a
 * guess. On a pipe that falls silent, it is judged from what has come.
 *
 * No input is an error. In UTF-8 stray bytes are kept as they are. In other encodings a byte that
 * means nothing is given as two stray bytes, from which [class@Search.Encoder] restores it.
 */

#define BLOCK_LENGTH 65536

/* How long a silent pipe is given, in microseconds. The fallback is the costlier mistake, and one
 * character cut in two by the silence would look like it. */
#define SHORT_WAIT (200 * G_TIME_SPAN_MILLISECOND)
#define LONG_WAIT (3 * G_TIME_SPAN_SECOND)

/* Looking further ahead than this in a pipe keeps the text in a temporary file. */
#define MAX_HELD_LENGTH (4 << 20)

struct _SearchDecoder
{
  GFilterInputStream parent_instance;

  const char *asked;
  const char *encoding; /* NULL until it is settled; so is the codec. */
  SearchCodec *codec;
  gboolean started;
  gboolean has_bom;
  gboolean is_guess;
  SearchGuess *guess;
  GString *lead_in; /* The last of the ASCII that was given while nothing was settled. */

  guint64 n_read;
  gboolean base_ended;
  GFileIOStream *spool; /* Read before the rest of the base stream. */
  guint8 *block;        /* Where reads land. */
  GString *held;        /* Read, and not yet decoded. */
  GString *ready;       /* Decoded. */
  gsize n_given;        /* How much of `ready` the reader has had. */
  gboolean ended;

  /* Where decoding may not be reversible, the text is encoded again and compared. */
  SearchCodec *encoder;
  GString *original;
  GString *encoded;
  gboolean irreversible;
};

G_DEFINE_FINAL_TYPE (SearchDecoder, search_decoder, G_TYPE_FILTER_INPUT_STREAM)

static const guint8 *
bytes_of (const GString *string)
{
  return (const guint8 *) string->str;
}

static GInputStream *
get_base (SearchDecoder *self)
{
  return G_FILTER_INPUT_STREAM (self)->base_stream;
}

static gssize
read_base (
    SearchDecoder *self, void *buffer, gsize count, GCancellable *cancellable, GError **error)
{
  gssize length = 0;

  if (self->spool != NULL)
    length = g_input_stream_read (g_io_stream_get_input_stream (G_IO_STREAM (self->spool)), buffer,
                                  count, cancellable, error);
  if (length == 0 && !self->base_ended)
    {
      g_clear_object (&self->spool);
      length = g_input_stream_read (get_base (self), buffer, count, cancellable, error);
      self->base_ended = length == 0;
    }
  self->n_read += MAX (length, 0);
  return length;
}

/* Half a page from the slow place, for the read and for a copy to a reader's slow buffer too. */
static gssize
read_block (SearchDecoder *self,
            const guint8 **bytes,
            gsize count,
            GCancellable *cancellable,
            GError **error)
{
  guint8 *place;

  if (self->block == NULL)
    self->block = g_malloc (BLOCK_LENGTH + SEARCH_READ_SLACK);
  *bytes = place = search_read_place (self->block, self->n_read + SEARCH_READ_SLACK / 2);
  return read_base (self, place, MIN (count, BLOCK_LENGTH), cancellable, error);
}

static gboolean
hold_block (SearchDecoder *self, GCancellable *cancellable, GError **error)
{
  const guint8 *bytes;
  gssize length = read_block (self, &bytes, BLOCK_LENGTH, cancellable, error);

  g_string_append_len (self->held, (const char *) bytes, MAX (length, 0));
  return length >= 0;
}

static gboolean
stop_waiting (GObject *stream, gpointer user_data)
{
  return G_SOURCE_REMOVE;
}

static gboolean
falls_silent (SearchDecoder *self, GTimeSpan wait, GCancellable *cancellable)
{
  GPollableInputStream *base = (GPollableInputStream *) get_base (self);

  if (!G_IS_POLLABLE_INPUT_STREAM (base) || !g_pollable_input_stream_can_poll (base) ||
      g_pollable_input_stream_is_readable (base))
    return FALSE;

  g_autoptr (GMainContext) context = g_main_context_new ();
  g_autoptr (GSource) source = g_pollable_input_stream_create_source (base, cancellable);

  g_source_set_callback (source, G_SOURCE_FUNC (stop_waiting), NULL, NULL);
  g_source_set_ready_time (source, g_get_monotonic_time () + wait);
  g_source_attach (source, context);
  while (!g_source_is_destroyed (source))
    g_main_context_iteration (context, TRUE);
  return !g_pollable_input_stream_is_readable (base);
}

/* Reads until `length` bytes are held, the stream ends, or it is silent for that long. */
static gboolean
hold (SearchDecoder *self, gsize length, GTimeSpan wait, GCancellable *cancellable, GError **error)
{
  while (self->held->len < length && !self->base_ended && !falls_silent (self, wait, cancellable))
    if (!hold_block (self, cancellable, error))
      return FALSE;
  return !g_cancellable_set_error_if_cancelled (cancellable, error);
}

static gboolean
set_encoding (SearchDecoder *self, const char *encoding, GError **error)
{
  self->codec = search_codec_new (encoding, SEARCH_CODEC_DECODE, error);
  if (self->codec == NULL)
    return FALSE;
  self->encoding = encoding;
  if (!search_codec_is_reversible (self->codec))
    {
      self->encoder = search_codec_new (encoding, SEARCH_CODEC_ENCODE_UNCHECKED, NULL);
      self->irreversible = self->encoder == NULL;
    }
  return TRUE;
}

gboolean
search_decoder_start (SearchDecoder *self, GCancellable *cancellable, GError **error)
{
  const gsize longest_bom = 4;
  SearchDetected found;

  if (self->started)
    return TRUE;
  while (self->held->len < longest_bom && !self->base_ended &&
         !g_str_has_suffix (self->held->str, "\n"))
    if (!hold_block (self, cancellable, error))
      return FALSE;
  if (!hold (self, SEARCH_ENCODING_START_LENGTH, SHORT_WAIT, cancellable, error))
    return FALSE;

  found = search_detect_start (self->asked, bytes_of (self->held), self->held->len);
  g_string_erase (self->held, 0, (gssize) found.bom_length);
  self->has_bom = found.bom_length > 0;
  self->is_guess = found.is_guess;
  self->started = TRUE;
  return found.encoding == NULL || set_encoding (self, found.encoding, error);
}

static void
keep_lead_in (GString *lead_in, const void *ascii, gsize length)
{
  gsize n_new = MIN (length, SEARCH_GUESS_LEAD_IN);

  g_string_append_len (lead_in, (const char *) ascii + length - n_new, (gssize) n_new);
  if (lead_in->len > SEARCH_GUESS_LEAD_IN)
    g_string_erase (lead_in, 0, (gssize) lead_in->len - SEARCH_GUESS_LEAD_IN);
}

/* A text with a NUL is no other encoding's, and a character that is yet to end is no stray. */
static gboolean
has_stray (SearchDecoder *self, const GString *evidence)
{
  const char *stop;

  return !g_utf8_validate_len (evidence->str, evidence->len, &stop) && *stop != '\0' &&
         (self->base_ended || evidence->str + evidence->len - stop >= SEARCH_UTF8_MAX_LENGTH);
}

/* Returns the encoding that the held bytes show. */
static const char *
weigh_held (SearchDecoder *self)
{
  g_autoptr (GString) evidence = g_string_new_len (self->lead_in->str, (gssize) self->lead_in->len);

  g_string_append_len (evidence, self->held->str, (gssize) self->held->len);
  g_clear_pointer (&self->guess, search_guess_unref);
  self->guess = search_detect_evidence (bytes_of (evidence), evidence->len);
  self->is_guess = self->guess != NULL;
  if (!self->is_guess && has_stray (self, evidence))
    self->guess = search_guess_new_for_utf8 (bytes_of (evidence),
                                             MIN (evidence->len, SEARCH_ENCODING_EVIDENCE_LENGTH));
  if (self->guess != NULL && self->base_ended && evidence->len == self->n_read)
    search_guess_note_whole_file (self->guess, bytes_of (evidence), evidence->len);
  return self->is_guess ? search_guess_get_encoding (self->guess) : SEARCH_ENCODING_UTF8;
}

/* The held bytes begin with the first that is not ASCII, or there are none and the text is over. */
static gboolean
judge_held (SearchDecoder *self, GCancellable *cancellable, GError **error)
{
  const char *encoding;
  gsize length;

  if (!hold (self, SEARCH_ENCODING_EVIDENCE_LENGTH, SHORT_WAIT, cancellable, error))
    return FALSE;
  encoding = weigh_held (self);
  length = self->held->len;
  if (self->is_guess &&
      !hold (self, SEARCH_ENCODING_EVIDENCE_LENGTH, LONG_WAIT, cancellable, error))
    return FALSE;
  if (self->held->len > length)
    encoding = weigh_held (self);
  return set_encoding (self, encoding, error);
}

static void
compare_with_original (SearchDecoder *self, const guint8 *bytes, gsize length)
{
  gsize common;

  g_string_append_len (self->original, (const char *) bytes, (gssize) length);
  self->irreversible = !search_codec_convert (self->encoder, bytes_of (self->ready),
                                              self->ready->len, self->ended, self->encoded, NULL);
  common = MIN (self->original->len, self->encoded->len);
  if (memcmp (self->original->str, self->encoded->str, common) != 0 ||
      (self->ended && self->original->len != self->encoded->len))
    self->irreversible = TRUE;
  g_string_erase (self->original, 0, (gssize) common);
  g_string_erase (self->encoded, 0, (gssize) common);
}

static gboolean
pass_ascii (SearchDecoder *self, GCancellable *cancellable, GError **error)
{
  gsize length;

  if (self->held->len == 0 && !hold_block (self, cancellable, error))
    return FALSE;
  length = search_encoding_count_ascii (bytes_of (self->held), self->held->len);
  if (length == 0)
    return judge_held (self, cancellable, error);
  g_string_append_len (self->ready, self->held->str, (gssize) length);
  keep_lead_in (self->lead_in, self->held->str, length);
  g_string_erase (self->held, 0, (gssize) length);
  return TRUE;
}

/* Takes one step towards having something ready, once the reader has had all that was. */
static gboolean
decode_more (SearchDecoder *self, GCancellable *cancellable, GError **error)
{
  const guint8 *bytes = bytes_of (self->held);
  gssize length = (gssize) self->held->len;

  g_string_truncate (self->ready, 0);
  self->n_given = 0;
  if (self->codec == NULL)
    return pass_ascii (self, cancellable, error);
  if (length == 0 && (length = read_block (self, &bytes, BLOCK_LENGTH, cancellable, error)) < 0)
    return FALSE;

  self->ended = length == 0;
  search_codec_convert (self->codec, bytes, length, self->ended, self->ready, NULL);
  if (self->encoder != NULL && !self->irreversible)
    compare_with_original (self, bytes, length);
  g_string_truncate (self->held, 0);
  return TRUE;
}

/* ASCII and UTF-8 go straight to the reader's buffer. Returns 0 if none could. */
static gssize
read_directly (
    SearchDecoder *self, guint8 *buffer, gsize count, GCancellable *cancellable, GError **error)
{
  const guint8 *bytes;
  gssize length;
  gssize n_ascii;

  if (self->held->len > 0 || (self->codec != NULL && !search_codec_is_identity (self->codec)))
    return 0;
  if (!search_read_is_slow (buffer, self->n_read))
    length = read_base (self, buffer, count, cancellable, error);
  else if ((length = read_block (self, &bytes, count, cancellable, error)) > 0)
    memcpy (buffer, bytes, length);
  if (length <= 0 || self->codec != NULL)
    return length;

  n_ascii = (gssize) search_encoding_count_ascii (buffer, length);
  keep_lead_in (self->lead_in, buffer, n_ascii);
  g_string_append_len (self->held, (const char *) buffer + n_ascii, length - n_ascii);
  return n_ascii;
}

static gssize
search_decoder_read (
    GInputStream *stream, void *buffer, gsize count, GCancellable *cancellable, GError **error)
{
  SearchDecoder *self = SEARCH_DECODER (stream);

  if (!search_decoder_start (self, cancellable, error))
    return -1;
  while (self->n_given == self->ready->len && !self->ended)
    {
      gssize length = read_directly (self, buffer, count, cancellable, error);

      if (length != 0)
        return length;
      if (!decode_more (self, cancellable, error))
        return -1;
    }
  count = MIN (count, self->ready->len - self->n_given);
  memcpy (buffer, self->ready->str + self->n_given, count);
  self->n_given += count;
  return (gssize) count;
}

/* The parent class would skip undecoded bytes. */
static gssize
search_decoder_skip (GInputStream *stream, gsize count, GCancellable *cancellable, GError **error)
{
  g_autofree guint8 *scrap = g_malloc (BLOCK_LENGTH);

  return search_decoder_read (stream, scrap, MIN (count, BLOCK_LENGTH), cancellable, error);
}

/* Reads on, dropping ASCII, until `held` is the evidence. All that it reads also goes to `copy`. */
static gboolean
hold_evidence (SearchDecoder *self, GOutputStream *copy, GCancellable *cancellable, GError **error)
{
  for (;;)
    {
      gsize n_ascii = search_encoding_count_ascii (bytes_of (self->held), self->held->len);
      gsize used;

      keep_lead_in (self->lead_in, self->held->str, n_ascii);
      used = g_string_erase (self->held, 0, (gssize) n_ascii)->len;
      if (used >= SEARCH_ENCODING_EVIDENCE_LENGTH || self->base_ended ||
          falls_silent (self, LONG_WAIT, cancellable))
        return !g_cancellable_set_error_if_cancelled (cancellable, error);
      if (!hold_block (self, cancellable, error) ||
          (copy != NULL &&
           !g_output_stream_write_all (copy, self->held->str + used, self->held->len - used, NULL,
                                       cancellable, error)))
        return FALSE;
    }
}

/* Moves the base stream from where it is, if it can. GIO does not seek in a bare descriptor. */
static gboolean
move_base (SearchDecoder *self, goffset distance)
{
  GInputStream *base = get_base (self);

  if (G_IS_UNIX_INPUT_STREAM (base))
    {
      int fd = g_unix_input_stream_get_fd (G_UNIX_INPUT_STREAM (base));
      struct stat status;

      return fstat (fd, &status) == 0 && S_ISREG (status.st_mode) &&
             lseek (fd, distance, SEEK_CUR) >= 0;
    }
  return G_IS_SEEKABLE (base) &&
         g_seekable_seek (G_SEEKABLE (base), distance, G_SEEK_CUR, NULL, NULL);
}

static gboolean
look_ahead_by_seeking (SearchDecoder *self, GCancellable *cancellable, GError **error)
{
  guint64 n_read = self->n_read;

  if (!hold_evidence (self, NULL, cancellable, error))
    return FALSE;
  self->base_ended = FALSE;
  if (move_base (self, -(goffset) (self->n_read - n_read)))
    return TRUE;
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_FAILED,
                       _ ("Cannot go back in the file after looking for its encoding"));
  return FALSE;
}

static gboolean
look_ahead_by_spooling (SearchDecoder *self, GCancellable *cancellable, GError **error)
{
  g_autoptr (GFileIOStream) spool = NULL;
  g_autoptr (GFile) file = g_file_new_tmp ("libsearch-XXXXXX", &spool, error);

  if (file == NULL || !g_file_delete (file, NULL, error) ||
      !hold_evidence (self, g_io_stream_get_output_stream (G_IO_STREAM (spool)), cancellable,
                      error))
    return FALSE;
  self->spool = g_steal_pointer (&spool);
  return g_seekable_seek (G_SEEKABLE (self->spool), 0, G_SEEK_SET, cancellable, error);
}

gboolean
search_decoder_settle (SearchDecoder *self, GCancellable *cancellable, GError **error)
{
  g_autoptr (GString) kept = NULL;
  const char *encoding;
  guint64 n_read;
  gboolean ok = TRUE;

  if (!search_decoder_start (self, cancellable, error))
    return FALSE;
  if (self->encoding != NULL)
    return TRUE;
  if (!hold (self, MAX_HELD_LENGTH, LONG_WAIT, cancellable, error))
    return FALSE;

  kept = g_string_new_len (self->held->str, (gssize) self->held->len);
  n_read = self->n_read;
  if (kept->len >= MAX_HELD_LENGTH)
    ok = move_base (self, 0) ? look_ahead_by_seeking (self, cancellable, error)
                             : look_ahead_by_spooling (self, cancellable, error);
  encoding = weigh_held (self);

  g_string_free (self->held, TRUE);
  self->held = g_steal_pointer (&kept);
  self->n_read = n_read;
  return ok && set_encoding (self, encoding, error);
}

gboolean
search_decoder_check_reversible (SearchDecoder *self, GError **error)
{
  if (self->irreversible)
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING,
                 _ ("Writing this text in %s would change bytes that were not edited"),
                 self->encoding);
  return !self->irreversible;
}

SearchGuess *
search_decoder_get_guess (SearchDecoder *self)
{
  return self->guess;
}

guint64
search_decoder_get_n_read (SearchDecoder *self)
{
  return self->n_read;
}

static void
search_decoder_finalize (GObject *object)
{
  SearchDecoder *self = SEARCH_DECODER (object);

  g_clear_pointer (&self->codec, search_codec_free);
  g_clear_pointer (&self->encoder, search_codec_free);
  g_clear_pointer (&self->guess, search_guess_unref);
  g_clear_object (&self->spool);
  g_free (self->block);
  g_string_free (self->lead_in, TRUE);
  g_string_free (self->held, TRUE);
  g_string_free (self->ready, TRUE);
  g_string_free (self->original, TRUE);
  g_string_free (self->encoded, TRUE);

  G_OBJECT_CLASS (search_decoder_parent_class)->finalize (object);
}

/* A binding can construct one with no base stream, and reading is then an error. */
static void
search_decoder_constructed (GObject *object)
{
  GFilterInputStream *filter = G_FILTER_INPUT_STREAM (object);

  G_OBJECT_CLASS (search_decoder_parent_class)->constructed (object);
  if (filter->base_stream != NULL)
    return;
  filter->base_stream = g_memory_input_stream_new ();
  g_input_stream_close (filter->base_stream, NULL, NULL);
}

static void
search_decoder_class_init (SearchDecoderClass *klass)
{
  G_OBJECT_CLASS (klass)->constructed = search_decoder_constructed;
  G_OBJECT_CLASS (klass)->finalize = search_decoder_finalize;
  G_INPUT_STREAM_CLASS (klass)->read_fn = search_decoder_read;
  G_INPUT_STREAM_CLASS (klass)->skip = search_decoder_skip;
}

static void
search_decoder_init (SearchDecoder *self)
{
  self->lead_in = g_string_new (NULL);
  self->held = g_string_new (NULL);
  self->ready = g_string_new (NULL);
  self->original = g_string_new (NULL);
  self->encoded = g_string_new (NULL);
}

/**
 * search_decoder_new:
 * @base: the stream to decode, at the start of its text
 * @encoding: (nullable): any name that iconv knows, `none` for raw bytes, or `NULL` to detect it
 * @error: set to `SEARCH_ERROR_ENCODING` if @encoding is unknown
 *
 * Makes a decoder. Nothing is read yet.
 *
 * Returns: (transfer full): the decoder, or `NULL` on error
 */
SearchDecoder *
search_decoder_new (GInputStream *base, const char *encoding, GError **error)
{
  SearchDecoder *self;

  g_return_val_if_fail (G_IS_INPUT_STREAM (base), NULL);

  if (encoding != NULL && !search_encoding_check (encoding, error))
    return NULL;
  self = g_object_new (SEARCH_TYPE_DECODER, "base-stream", base, NULL);
  self->asked = encoding != NULL ? search_encoding_normalize (encoding) : NULL;
  return self;
}

/**
 * search_decoder_get_encoding:
 * @self: a decoder
 *
 * Gets the encoding being read. Text that is ASCII to its end is UTF-8.
 *
 * Returns: (nullable): its name, or `NULL` while nothing that was read has settled it
 */
const char *
search_decoder_get_encoding (SearchDecoder *self)
{
  g_return_val_if_fail (SEARCH_IS_DECODER (self), NULL);

  return self->encoding;
}

/**
 * search_decoder_has_bom:
 * @self: a decoder
 *
 * Tells, after the first read, whether the text began with a byte order mark.
 *
 * Returns: whether it did
 */
gboolean
search_decoder_has_bom (SearchDecoder *self)
{
  g_return_val_if_fail (SEARCH_IS_DECODER (self), FALSE);

  return self->has_bom;
}

/**
 * search_decoder_is_fallback:
 * @self: a decoder
 *
 * Tells whether the encoding is a guess: the text is not UTF-8, and nothing says what it is. The
 * user should be told.
 *
 * Returns: whether it is
 */
gboolean
search_decoder_is_fallback (SearchDecoder *self)
{
  g_return_val_if_fail (SEARCH_IS_DECODER (self), FALSE);

  return self->is_guess;
}
