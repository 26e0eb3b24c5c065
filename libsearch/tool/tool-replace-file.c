#include "config.h"

#include "tool-output.h"
#include "tool-preview.h"
#include "tool-replace-file.h"
#include "tool-stdout.h"

#include <glib/gi18n.h>

void
tool_replace_init (ToolReplace *self)
{
  *self =
      (ToolReplace){ .files_done = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) };
  tool_query_init (&self->query, TOOL_DEFAULT_OPTIONS);
  self->query.reading = &self->reading;
}

void
tool_replace_clear (ToolReplace *self)
{
  g_clear_object (&self->replacer);
  g_clear_object (&self->matcher);
  g_hash_table_unref (self->files_done);
  tool_query_clear (&self->query);
}

gboolean
tool_replace_check (ToolReplace *self, GError **error)
{
  if (self->matcher == NULL)
    self->matcher = tool_query_prepare (&self->query, NULL, error);
  if (self->matcher != NULL && self->replacer == NULL)
    self->replacer = search_replacer_new (self->matcher, self->replacement, self->flags, error);
  self->bad_query = self->replacer == NULL;
  return !self->bad_query;
}

/* The source's text from its start, with the replacer ready for it. */
static GInputStream *
open_text (ToolReplace *self, const ToolSource *source, SearchDecoder **decoder, GError **error)
{
  g_autoptr (GInputStream) stream = NULL;

  *decoder = tool_source_decode (source, self->reading.encoding, error);
  if (*decoder != NULL)
    stream = tool_query_prepare_for_stream (&self->query, &self->matcher, G_INPUT_STREAM (*decoder),
                                            &self->bad_query, error);
  return stream != NULL && tool_replace_check (self, error) ? g_steal_pointer (&stream) : NULL;
}

typedef struct
{
  gboolean minds_binary;
  gboolean binary;
  gboolean matches;
  guint64 seen;
} Survey;

static gboolean
survey_batch (const SearchBatch *batch, gpointer user_data)
{
  Survey *survey = user_data;

  survey->matches |= batch->n_matches > 0;
  if (batch->done > survey->seen)
    survey->binary |= memchr (batch->bytes + (survey->seen - batch->offset), 0,
                              batch->done - survey->seen) != NULL;
  survey->seen = batch->done;
  return survey->minds_binary ? !survey->binary : !survey->matches;
}

/* Reads the file once beforehand, so that one with nothing to replace is not even opened for
 * writing. */
static gboolean
survey_file (ToolReplace *self, const ToolSource *source, Survey *survey, GError **error)
{
  g_autoptr (SearchDecoder) decoder = NULL;
  g_autoptr (GInputStream) stream = open_text (self, source, &decoder, error);

  if (stream == NULL ||
      !search_matcher_scan_stream (self->matcher, stream, survey_batch, survey, NULL, error))
    return FALSE;
  if (self->in_place && !self->dry_run && !survey->matches && !survey->binary &&
      search_decoder_is_fallback (decoder))
    tool_note_guess (source->name, search_decoder_get_encoding (decoder));
  return TRUE;
}

static gboolean
replace_stream (GInputStream *input, GOutputStream *output, gpointer user_data, GError **error)
{
  ToolReplace *self = user_data;
  guint64 n_replaced = 0;
  gboolean ok =
      search_replacer_replace_stream (self->replacer, input, output, &n_replaced, NULL, error);

  self->found |= n_replaced > 0;
  return ok;
}

/* A terminal is given UTF-8; anything else, the file's own encoding. */
static gboolean
print_result (ToolReplace *self,
              const ToolSource *source,
              GInputStream *stream,
              SearchDecoder *decoder,
              GError **error)
{
  g_autoptr (ToolStdout) base = tool_stdout_new (!source->is_plain);
  g_autoptr (GOutputStream) output =
      tool_output_is_terminal ()
          ? G_OUTPUT_STREAM (g_object_ref (base))
          : G_OUTPUT_STREAM (search_encoder_new_for_decoder (G_OUTPUT_STREAM (base), decoder));

  if (replace_stream (stream, output, self, error))
    return g_output_stream_close (output, NULL, error);
  tool_stdout_abandon (base);
  return FALSE;
}

static gboolean
print_changes (ToolReplace *self,
               const ToolSource *source,
               GInputStream *stream,
               SearchDecoder *decoder,
               GError **error)
{
  g_autoptr (GBytes) bytes = tool_read_stream (stream, G_MAXSIZE, error);

  if (bytes == NULL)
    return FALSE;

  g_autoptr (SearchText) text = search_text_new (bytes);
  g_autoptr (SearchEdits) edits =
      search_replacer_replace_all (self->replacer, text, NULL, NULL, error);
  g_autoptr (GInputStream) again = g_memory_input_stream_new_from_bytes (bytes);
  g_autoptr (GOutputStream) scrap = g_memory_output_stream_new_resizable ();
  g_autoptr (GOutputStream) encoder =
      G_OUTPUT_STREAM (search_encoder_new_for_decoder (scrap, decoder));
  g_autoptr (GString) out = g_string_new (NULL);

  if (edits == NULL)
    return FALSE;
  if (search_edits_get_n_edits (edits) == 0)
    return TRUE;
  /* This fails where saving would. */
  if (!search_replacer_replace_stream (self->replacer, again, encoder, NULL, NULL, error) ||
      !g_output_stream_close (encoder, NULL, error))
    return FALSE;
  self->found = TRUE;
  tool_preview (out, source->name, text, edits);
  tool_write (out->str, out->len);
  return TRUE;
}

static gboolean
print_file (ToolReplace *self, const ToolSource *source, GError **error)
{
  g_autoptr (SearchDecoder) decoder = NULL;
  g_autoptr (GInputStream) stream = open_text (self, source, &decoder, error);
  gboolean ok = stream != NULL && (self->dry_run ? print_changes : print_result) (
                                      self, source, stream, decoder, error);

  if (stream != NULL && search_decoder_is_fallback (decoder))
    tool_note_guess (source->name, search_decoder_get_encoding (decoder));
  return ok;
}

static char *
identify (const struct stat *status)
{
  return g_strdup_printf ("%" G_GUINT64_FORMAT ":%" G_GUINT64_FORMAT, (guint64) status->st_dev,
                          (guint64) status->st_ino);
}

static gboolean
was_done (ToolReplace *self, const ToolSource *source)
{
  g_autofree char *identity = identify (&source->status);

  return g_hash_table_contains (self->files_done, identity);
}

/* A file that has two names, or is named twice, must not have its own replacements replaced. */
static void
note_done (ToolReplace *self, const char *path)
{
  struct stat status;

  if (stat (path, &status) == 0)
    g_hash_table_add (self->files_done, identify (&status));
}

static gboolean
save_file (ToolReplace *self, const char *path, GError **error)
{
  g_autoptr (GFile) location = search_locate (path, NULL, error);
  g_autoptr (SearchFile) file = search_file_new (location);

  if (location == NULL ||
      !search_file_rewrite (file, self->reading.encoding, replace_stream, self, NULL, error))
    return FALSE;
  if (search_file_is_fallback (file))
    tool_note_guess (path, search_file_get_encoding (file));
  note_done (self, path);
  return TRUE;
}

gboolean
tool_replace_file (ToolReplace *self, const char *path, GError **error)
{
  gboolean saves = self->in_place && !self->dry_run;
  g_auto (ToolSource) source = { 0 };
  Survey survey = { .minds_binary = self->reading.recursive };
  const char *refusal = NULL;

  if (self->in_place && g_file_test (path, G_FILE_TEST_EXISTS) &&
      !g_file_test (path, G_FILE_TEST_IS_REGULAR | G_FILE_TEST_IS_DIR))
    refusal = _ ("Not a regular file");
  else if (!tool_source_open (&source, path, error))
    return FALSE;
  else if (!saves && tool_source_is_output (&source))
    refusal = _ ("The input file is also the output");
  if (refusal != NULL)
    {
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_FAILED, refusal);
      return FALSE;
    }

  if (was_done (self, &source))
    return TRUE;
  if ((saves || (survey.minds_binary && source.is_plain)) &&
      !survey_file (self, &source, &survey, error))
    return FALSE;
  if (survey.minds_binary && survey.binary)
    return TRUE;
  if (saves)
    return !survey.matches || save_file (self, path, error);
  if (self->dry_run && !source.is_stdin)
    note_done (self, path);
  return print_file (self, &source, error);
}
