#include "config.h"

#include "libsearch/tool/common/tool-output.h"
#include "libsearch/tool/common/tool-source.h"
#include "tool-diff.h"
#include "tool-preview.h"
#include "tool-replace-file.h"
#include "tool-stdout.h"

#include <fcntl.h>
#include <glib/gi18n.h>
#include <unistd.h>

/* How much of a text the planner is shown. */
#define SAMPLE_LENGTH 65536

void
tool_replace_init (ToolReplace *self)
{
  *self =
      (ToolReplace){ .files_done = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) };
  tool_query_init (&self->query, TOOL_DEFAULT_OPTIONS);
  self->query.files = &self->files;
}

void
tool_replace_clear (ToolReplace *self)
{
  g_clear_object (&self->replacer);
  g_clear_object (&self->matcher);
  g_hash_table_unref (self->files_done);
  tool_query_clear (&self->query);
  tool_files_clear (&self->files);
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

/* Makes the replacer, if this is the first file. Only a plain one can spare a sample. */
static gboolean
prepare (ToolReplace *self, const ToolSource *source, GError **error)
{
  if (self->matcher == NULL && source->is_plain)
    {
      g_autoptr (SearchDecoder) decoder = tool_source_decode (source, self->files.encoding, NULL);
      g_autoptr (GBytes) start =
          decoder != NULL ? tool_read_stream (G_INPUT_STREAM (decoder), SAMPLE_LENGTH, NULL) : NULL;
      g_autoptr (SearchText) sample = start != NULL ? search_text_new (start) : NULL;

      self->matcher = tool_query_prepare (&self->query, sample, NULL);
    }
  return tool_replace_check (self, error);
}

static void
note_guess (ToolReplace *self, const char *path, SearchDecoder *decoder, gboolean matters)
{
  if (decoder != NULL && search_decoder_is_fallback (decoder))
    tool_files_note_guess (&self->files, path, search_decoder_get_encoding (decoder), matters);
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
survey_file (
    ToolReplace *self, const char *path, const ToolSource *source, Survey *survey, GError **error)
{
  g_autoptr (SearchDecoder) decoder = tool_source_decode (source, self->files.encoding, error);

  if (decoder == NULL || !search_matcher_scan_stream (self->matcher, G_INPUT_STREAM (decoder),
                                                      survey_batch, survey, NULL, error))
    return FALSE;
  if (self->in_place && !self->dry_run && !survey->matches && !survey->binary)
    note_guess (self, path, decoder, FALSE);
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
print_result (ToolReplace *self, const char *path, const ToolSource *source, GError **error)
{
  g_autoptr (SearchDecoder) decoder = tool_source_decode (source, self->files.encoding, error);
  g_autoptr (ToolStdout) base = tool_stdout_new (!source->is_plain || self->files.line_buffered);
  g_autoptr (GOutputStream) output = NULL;
  gboolean ok;

  if (decoder == NULL)
    return FALSE;
  output = tool_output_is_terminal ()
               ? G_OUTPUT_STREAM (g_object_ref (base))
               : G_OUTPUT_STREAM (search_encoder_new_for_decoder (G_OUTPUT_STREAM (base), decoder));
  ok = replace_stream (G_INPUT_STREAM (decoder), output, self, error);
  if (!ok)
    tool_stdout_abandon (base);
  ok = ok && g_output_stream_close (output, NULL, error);
  note_guess (self, path, decoder, TRUE);
  return ok;
}

/* What would be saved, or NULL where saving would be refused. */
static GBytes *
rehearse (ToolReplace *self, GBytes *text, SearchDecoder *decoder, GError **error)
{
  g_autoptr (GInputStream) input = g_memory_input_stream_new_from_bytes (text);
  g_autoptr (GOutputStream) memory = g_memory_output_stream_new_resizable ();
  g_autoptr (GOutputStream) encoder =
      G_OUTPUT_STREAM (search_encoder_new_for_decoder (memory, decoder));

  if (!search_replacer_replace_stream (self->replacer, input, encoder, NULL, NULL, error) ||
      !g_output_stream_close (encoder, NULL, error))
    return NULL;
  return g_memory_output_stream_steal_as_bytes (G_MEMORY_OUTPUT_STREAM (memory));
}

/* Saving under a guess is also refused if the result would be guessed otherwise. */
static gboolean
check_guessable (SearchDecoder *decoder, GBytes *after, SearchEdits *edits, GError **error)
{
  if (!search_decoder_is_fallback (decoder))
    return TRUE;

  g_autoptr (GInputStream) memory = g_memory_input_stream_new_from_bytes (after);
  g_autoptr (SearchDecoder) reader = search_decoder_new (memory, NULL, NULL);
  g_autoptr (GBytes) read_back = tool_read_stream (G_INPUT_STREAM (reader), G_MAXSIZE, NULL);
  g_autoptr (GBytes) meant = search_edits_apply (edits, NULL);

  if (g_bytes_equal (read_back, meant))
    return TRUE;
  g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING,
               _ ("The encoding %s is a guess, and the new text would be taken for %s"),
               search_decoder_get_encoding (decoder), search_decoder_get_encoding (reader));
  return FALSE;
}

static void
show_changes (
    ToolReplace *self, const char *path, GBytes *sides[2], GBytes *text, SearchEdits *edits)
{
  const char *name = tool_files_get_name (&self->files, path);
  g_autofree char *diff_name = NULL;
  g_autoptr (GBytes) new_text = NULL;
  g_autoptr (GString) out = g_string_new (NULL);

  if (self->as_diff)
    diff_name = g_str_equal (path, "-") ? g_strdup (name) : tool_diff_name_file (path);
  if (!self->as_diff)
    tool_preview (out, name, self->files.ends_names_with_nul ? '\0' : ':', text, edits);
  else if (tool_output_is_terminal ())
    {
      new_text = search_edits_apply (edits, NULL);
      tool_diff (out, diff_name, text, new_text, text, edits);
    }
  else
    tool_diff (out, diff_name, sides[0], sides[1], text, edits);
  self->found = TRUE;
  tool_write (out->str, out->len);
}

static GBytes *
read_all (const ToolSource *source, const char *encoding, GError **error)
{
  g_autoptr (SearchDecoder) decoder = tool_source_decode (source, encoding, error);

  return decoder != NULL ? tool_read_stream (G_INPUT_STREAM (decoder), G_MAXSIZE, error) : NULL;
}

static gboolean
print_changes (ToolReplace *self, const char *path, const ToolSource *source, GError **error)
{
  g_autoptr (GBytes) before = read_all (source, "none", error);

  if (before == NULL)
    return FALSE;

  g_autoptr (GInputStream) memory = g_memory_input_stream_new_from_bytes (before);
  g_autoptr (SearchDecoder) decoder = search_decoder_new (memory, self->files.encoding, NULL);
  g_autoptr (GBytes) bytes = tool_read_stream (G_INPUT_STREAM (decoder), G_MAXSIZE, NULL);
  g_autoptr (SearchText) text = search_text_new (bytes);
  g_autoptr (SearchEdits) edits =
      search_replacer_replace_all (self->replacer, text, NULL, NULL, error);
  g_autoptr (GBytes) after = NULL;

  if (edits == NULL)
    return FALSE;
  note_guess (self, path, decoder, search_edits_get_n_edits (edits) > 0);
  if (search_edits_get_n_edits (edits) == 0)
    return TRUE;
  after = rehearse (self, bytes, decoder, error);
  if (after == NULL || !check_guessable (decoder, after, edits, error))
    return FALSE;
  show_changes (self, path, (GBytes *[]){ before, after }, bytes, edits);
  return TRUE;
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
save_file (ToolReplace *self, const char *path, const char *way, GError **error)
{
  g_autoptr (GFile) location = search_locate (way, NULL, error);
  g_autoptr (SearchFile) file = search_file_new (location);

  if (location == NULL ||
      !search_file_rewrite (file, self->files.encoding, replace_stream, self, NULL, error))
    return FALSE;
  if (search_file_is_fallback (file))
    tool_files_note_guess (&self->files, path, search_file_get_encoding (file), TRUE);
  note_done (self, way);
  return TRUE;
}

/* `way` is a path to the file that the kernel takes. */
static gboolean
replace_by_way (ToolReplace *self, const char *path, const char *way, GError **error)
{
  gboolean saves = self->in_place && !self->dry_run;
  g_auto (ToolSource) source = { 0 };
  Survey survey = { .minds_binary = (self->files.flags & SEARCH_FOLDER_SKIP_BINARY) != 0 };

  if (self->in_place && g_file_test (way, G_FILE_TEST_EXISTS) &&
      !g_file_test (way, G_FILE_TEST_IS_REGULAR | G_FILE_TEST_IS_DIR))
    {
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_FAILED, _ ("Not a regular file"));
      return FALSE;
    }
  if (!tool_source_open (&source, way, error) ||
      (!saves && !tool_output_check_input (source.status.st_dev, source.status.st_ino, error)))
    return FALSE;

  if (was_done (self, &source))
    return TRUE;
  if (!prepare (self, &source, error) || ((saves || (survey.minds_binary && source.is_plain)) &&
                                          !survey_file (self, path, &source, &survey, error)))
    return FALSE;
  if (survey.minds_binary && survey.binary)
    return TRUE;
  if (saves)
    return !survey.matches || save_file (self, path, way, error);
  if (self->dry_run && !source.is_stdin)
    note_done (self, way);
  return (self->dry_run ? print_changes : print_result) (self, path, &source, error);
}

/* Opens the folder of a file a step at a time. -1 on an error. */
static int
open_folder_of (const char *path)
{
  g_auto (GStrv) steps = g_strsplit (path, "/", -1);
  int folder = open (*path == '/' ? "/" : ".", O_PATH | O_CLOEXEC);

  for (char **step = steps; folder >= 0 && step[1] != NULL; step++)
    {
      int next = openat (folder, **step != '\0' ? *step : ".", O_PATH | O_CLOEXEC);

      close (folder);
      folder = next;
    }
  return folder;
}

gboolean
tool_replace_file (ToolReplace *self, const char *path, GError **error)
{
  /* Saving adds the working folder and a name of its own, and the kernel takes only so much. */
  int folder = strlen (path) > PATH_MAX / 2 ? open_folder_of (path) : -1;
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *way =
      folder >= 0 ? g_strdup_printf ("/proc/self/fd/%d/%s", folder, name) : g_strdup (path);
  gboolean ok = replace_by_way (self, path, way, error);

  if (folder >= 0)
    close (folder);
  return ok;
}
