#include "config.h"

#include "guess/search-detect-private.h"
#include "search-count.h"
#include "search-decoder-private.h"
#include "search-encoder.h"
#include "search-file-state-private.h"
#include "search-save-private.h"
#include "search-text-private.h"

#include <glib/gi18n-lib.h>
#include <libsearch/search-error.h>

#define BLOCK_LENGTH (256 << 10)

#define ATTRIBUTES "standard::type,standard::size,time::modified,time::modified-nsec,unix::inode"

SearchFileState *
search_file_state_copy (const SearchFileState *self)
{
  SearchFileState *copy = g_memdup2 (self, sizeof *self);

  copy->location = self->location != NULL ? g_object_ref (self->location) : NULL;
  copy->etag = g_strdup (self->etag);
  copy->guess = self->guess != NULL ? search_guess_ref (self->guess) : NULL;
  copy->irreversible = self->irreversible != NULL ? g_error_copy (self->irreversible) : NULL;
  return copy;
}

void
search_file_state_free (SearchFileState *self)
{
  g_clear_object (&self->location);
  g_clear_pointer (&self->guess, search_guess_unref);
  g_clear_error (&self->irreversible);
  g_free (self->etag);
  g_free (self);
}

/* GIO's own tag is the time alone, which tools that copy files keep. */
static char *
build_etag (GFileInfo *info)
{
  return g_strdup_printf (
      "%" G_GUINT64_FORMAT ".%09u:%" G_GOFFSET_FORMAT ":%" G_GUINT64_FORMAT,
      g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_TIME_MODIFIED),
      g_file_info_get_attribute_uint32 (info, G_FILE_ATTRIBUTE_TIME_MODIFIED_NSEC),
      g_file_info_get_size (info),
      g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_UNIX_INODE));
}

char *
search_file_query_etag (GFile *location)
{
  g_autoptr (GFileInfo) info =
      g_file_query_info (location, ATTRIBUTES, G_FILE_QUERY_INFO_NONE, NULL, NULL);

  if (info == NULL || g_file_info_get_file_type (info) == G_FILE_TYPE_SYMBOLIC_LINK)
    return NULL;
  return build_etag (info);
}

/* The tag is taken first, so that a change during the reading counts as a change. */
static SearchDecoder *
open_decoder (SearchFileState *self,
              const char *encoding,
              guint64 *size,
              GCancellable *cancellable,
              GError **error)
{
  g_autoptr (GFileInfo) info =
      g_file_query_info (self->location, ATTRIBUTES, G_FILE_QUERY_INFO_NONE, cancellable, error);
  g_autoptr (GFileInputStream) stream = NULL;

  if (info == NULL)
    return NULL;
  if (g_file_info_get_file_type (info) == G_FILE_TYPE_SPECIAL)
    {
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_REGULAR_FILE,
                           _ ("Not a regular file"));
      return NULL;
    }
  g_free (self->etag);
  self->etag = build_etag (info);
  *size = g_file_info_get_size (info);

  stream = g_file_read (self->location, cancellable, error);
  return stream != NULL ? search_decoder_new (G_INPUT_STREAM (stream), encoding, error) : NULL;
}

static void
learn_encoding (SearchFileState *self, SearchDecoder *decoder)
{
  const char *encoding = search_decoder_get_encoding (decoder);
  SearchGuess *guess = search_decoder_get_guess (decoder);

  g_clear_pointer (&self->guess, search_guess_unref);
  self->guess = guess != NULL ? search_guess_ref (guess) : NULL;
  self->encoding = encoding != NULL ? encoding : "UTF-8";
  self->bom = search_decoder_has_bom (decoder);
  self->is_fallback = search_decoder_is_fallback (decoder);
  g_clear_error (&self->irreversible);
  search_decoder_check_reversible (decoder, &self->irreversible);
}

static void
learn_line_ends (SearchFileState *self, const guint8 *bytes, gsize length)
{
  const guint8 *end = bytes + length;
  gsize n_crlf = 0;
  gsize n_cr = 0;
  gsize n_lf;

  for (const guint8 *at = bytes; (at = memchr (at, '\r', end - at)) != NULL;)
    if (++at < end && *at == '\n')
      n_crlf++;
    else
      n_cr++;
  n_lf = search_count_line_ends (bytes, length) - n_crlf - n_cr;

  self->mixed_line_ends = (n_lf > 0) + (n_crlf > 0) + (n_cr > 0) > 1;
  if (n_lf >= MAX (n_crlf, n_cr))
    self->line_end = "\n";
  else
    self->line_end = n_crlf >= n_cr ? "\r\n" : "\r";
}

static gboolean
check_size (guint64 size, guint64 max_size, GError **error)
{
  g_autofree char *limit = NULL;

  if (max_size == 0 || size <= max_size)
    return TRUE;
  limit = g_format_size_full (max_size, G_FORMAT_SIZE_IEC_UNITS);
  g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT,
               _ ("The file is larger than the limit of %s"), limit);
  return FALSE;
}

static gboolean
resize (guint8 **bytes, guint64 size, GError **error)
{
  guint8 *resized = size <= G_MAXSSIZE ? g_try_realloc (*bytes, size) : NULL;

  if (resized == NULL)
    g_set_error_literal (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT,
                         _ ("The file does not fit in memory"));
  else
    *bytes = resized;
  return resized != NULL;
}

GBytes *
search_file_state_load (SearchFileState *self,
                        const char *encoding,
                        guint64 max_size,
                        int *progress,
                        GCancellable *cancellable,
                        GError **error)
{
  guint64 size = 0;
  g_autoptr (SearchDecoder) decoder = open_decoder (self, encoding, &size, cancellable, error);
  g_autofree guint8 *bytes = NULL;
  guint64 capacity = 0;
  gsize length = 0;
  gssize n_new = 1;

  if (decoder == NULL)
    return NULL;
  while (n_new > 0)
    {
      guint64 n_read = search_decoder_get_n_read (decoder);

      /* The file may be growing, or one of those whose size says nothing. */
      size = MAX (size, n_read);
      if (!check_size (size, max_size, error))
        return NULL;
      g_atomic_int_set (progress, (int) (n_read * SEARCH_FILE_PROGRESS_SCALE / MAX (size, 1)));

      if (capacity - length < BLOCK_LENGTH)
        {
          capacity = MAX (size, capacity + capacity / 2) + BLOCK_LENGTH;
          if (!resize (&bytes, capacity, error))
            return NULL;
        }
      n_new = g_input_stream_read (G_INPUT_STREAM (decoder), bytes + length, BLOCK_LENGTH,
                                   cancellable, error);
      if (n_new < 0)
        return NULL;
      length += n_new;
    }

  g_atomic_int_set (progress, SEARCH_FILE_PROGRESS_SCALE);
  learn_encoding (self, decoder);
  learn_line_ends (self, bytes, length);
  return g_bytes_new_take (g_realloc (g_steal_pointer (&bytes), length + 1), length);
}

/* A file that is gone holds nothing to lose. */
static gboolean
check_unchanged (SearchFileState *self, GError **error)
{
  g_autofree char *etag = search_file_query_etag (self->location);

  if (etag == NULL || g_strcmp0 (etag, self->etag) == 0)
    return TRUE;
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG,
                       _ ("The file changed on disk since it was read"));
  return FALSE;
}

/* Nothing records a guess, so the next reader has to come to the same text. */
static gboolean
check_guessable (SearchFileState *self, SearchSave *save, GError **error)
{
  g_autoptr (GMappedFile) content = self->is_fallback ? search_save_map (save) : NULL;

  return content == NULL ||
         search_detect_check_readable ((const guint8 *) g_mapped_file_get_contents (content),
                                       g_mapped_file_get_length (content), self->encoding, error);
}

static gboolean
commit (SearchFileState *self,
        SearchSave *save,
        SearchSaveFlags flags,
        GCancellable *cancellable,
        GError **error)
{
  if (!check_guessable (self, save, error) ||
      g_cancellable_set_error_if_cancelled (cancellable, error) ||
      (!(flags & SEARCH_SAVE_OVERWRITE) && !check_unchanged (self, error)) ||
      !search_save_commit (save, error))
    return FALSE;
  g_free (self->etag);
  self->etag = search_file_query_etag (self->location);
  return TRUE;
}

static gboolean
write_text (SearchText *text, GOutputStream *stream, GCancellable *cancellable, GError **error)
{
  g_autofree guint8 *block = g_malloc (BLOCK_LENGTH);
  guint64 length = search_text_get_length (text);

  for (guint64 offset = 0; offset < length; offset += BLOCK_LENGTH)
    {
      gsize count = MIN (length - offset, BLOCK_LENGTH);

      search_text_copy (text, offset, count, block);
      if (!g_output_stream_write_all (stream, block, count, NULL, cancellable, error))
        return FALSE;
    }
  return TRUE;
}

gboolean
search_file_state_save (SearchFileState *self,
                        SearchText *text,
                        SearchSaveFlags flags,
                        GCancellable *cancellable,
                        GError **error)
{
  g_autoptr (SearchSave) save = NULL;
  g_autoptr (GOutputStream) encoder = NULL;

  if (self->irreversible != NULL)
    {
      g_propagate_error (error, g_error_copy (self->irreversible));
      return FALSE;
    }
  save = search_save_begin (self->location, error);
  if (save == NULL)
    return FALSE;
  encoder = G_OUTPUT_STREAM (
      search_encoder_new (search_save_get_stream (save), self->encoding, self->bom, error));
  return encoder != NULL && write_text (text, encoder, cancellable, error) &&
         g_output_stream_close (encoder, cancellable, error) &&
         commit (self, save, flags, cancellable, error);
}

gboolean
search_file_state_rewrite (SearchFileState *self,
                           const char *encoding,
                           SearchRewriteFunc func,
                           gpointer user_data,
                           GCancellable *cancellable,
                           GError **error)
{
  guint64 size;
  g_autoptr (SearchDecoder) decoder = open_decoder (self, encoding, &size, cancellable, error);
  g_autoptr (SearchSave) save = decoder != NULL ? search_save_begin (self->location, error) : NULL;

  if (save == NULL)
    return FALSE;

  g_autoptr (GOutputStream) buffered =
      g_buffered_output_stream_new_sized (search_save_get_stream (save), BLOCK_LENGTH);
  g_autoptr (GOutputStream) encoder =
      G_OUTPUT_STREAM (search_encoder_new_for_decoder (buffered, decoder));

  if (!func (G_INPUT_STREAM (decoder), encoder, user_data, error) ||
      !g_output_stream_close (encoder, cancellable, error))
    return FALSE;
  learn_encoding (self, decoder);
  return commit (self, save, SEARCH_SAVE_NONE, cancellable, error);
}
