#include "config.h"

#include "libsearch/match/search-replacer.h"

#include <glib/gi18n-lib.h>

#include "libsearch/match/search-matcher-private.h"
#include "libsearch/search-error.h"
#include "libsearch/text/search-encoder-private.h"
#include "search-case-private.h"
#include "search-edits-private.h"
#include "search-line-end-private.h"
#include "search-template-private.h"

/* Small pieces of output are gathered into writes of about this size. */
#define WRITE_SIZE 65536

/**
 * SearchReplacer:
 *
 * A matcher, and what to put in place of its matches.
 *
 * For a literal pattern the replacement is inserted as typed. For a regular expression it is a
 * template, which knows `$1`, `\1`, `${1}`, `${name}`, `$&`, `$$`, `\$`, `\\`, `\n`, `\r`, `\t`,
 * `\U`, `\L`, `\E`, `\u` and `\l`. In both, a line break takes the form of the text's first line
 * end.
 *
 * A replacer never searches its own output. It is immutable, and may be used from many threads.
 */
struct _SearchReplacer
{
  GObject parent_instance;

  SearchMatcher *matcher;
  SearchTemplate *template;
  SearchReplaceFlags flags;
};

G_DEFINE_FINAL_TYPE (SearchReplacer, search_replacer, G_TYPE_OBJECT)

/* One call's work. */
typedef struct
{
  SearchReplacer *replacer;
  const char *line_end;
  GString *result;

  /* For one match. */
  const SearchMatch *wanted;
  gboolean found;

  /* For all those in a text. */
  SearchEdits *edits;

  /* For all those in a stream. */
  GOutputStream *output;
  SearchEncoder *encoder; /* The same, if it is one. */
  guint64 copied;         /* The input before this offset has been dealt with. */
  guint64 n_replaced;
  GCancellable *cancellable;
  GError *write_error;
} Job;

static void
search_replacer_finalize (GObject *object)
{
  SearchReplacer *self = SEARCH_REPLACER (object);

  g_clear_object (&self->matcher);
  g_clear_pointer (&self->template, search_template_free);

  G_OBJECT_CLASS (search_replacer_parent_class)->finalize (object);
}

static void
search_replacer_class_init (SearchReplacerClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = search_replacer_finalize;
}

static void
search_replacer_init (SearchReplacer *self)
{
}

static gboolean
check_options (SearchOptions options, GError **error)
{
  if (!(options & (SEARCH_OPTION_OVERLAP | SEARCH_OPTION_CIRCULAR)))
    return TRUE;

  g_set_error_literal (error, SEARCH_ERROR, SEARCH_ERROR_INCOMPATIBLE,
                       options & SEARCH_OPTION_OVERLAP
                           ? _ ("Replacement cannot be combined with overlapping matches")
                           : _ ("Replacement cannot be combined with circular matching"));
  return FALSE;
}

/**
 * search_replacer_new:
 * @matcher: what to replace; its matches may be neither overlapping nor circular
 * @replacement: what to put in its place
 * @flags: how
 * @error: set to [error@Search.Error.BAD_TEMPLATE] or [error@Search.Error.INCOMPATIBLE]
 *
 * Prepares a replacement. A bad template is refused here, before anything can change.
 *
 * Returns: (transfer full): the replacer, or `NULL` on error
 */
SearchReplacer *
search_replacer_new (SearchMatcher *matcher,
                     const char *replacement,
                     SearchReplaceFlags flags,
                     GError **error)
{
  SearchTemplate *template;
  SearchReplacer *self;

  g_return_val_if_fail (SEARCH_IS_MATCHER (matcher), NULL);
  g_return_val_if_fail (replacement != NULL, NULL);

  if (!search_matcher_check (matcher, error) ||
      !check_options (search_query_get_options (search_matcher_get_query (matcher)), error))
    return NULL;
  template = search_template_new (replacement, matcher, error);
  if (template == NULL)
    return NULL;

  self = g_object_new (SEARCH_TYPE_REPLACER, NULL);
  self->matcher = g_object_ref (matcher);
  self->template = template;
  self->flags = flags;
  return self;
}

static const char *
choose_line_end (SearchReplacer *self, SearchText *text)
{
  return search_template_has_line_break (self->template) ? search_line_end_of_text (text) : NULL;
}

static void
append_replacement (Job *job, const SearchBatch *batch, gsize index)
{
  const SearchMatch *match = &batch->matches[index];
  gsize start = job->result->len;

  search_template_expand (job->replacer->template, batch, index, job->line_end, job->result);
  if (job->replacer->flags & SEARCH_REPLACE_PRESERVE_CASE && match->start < match->end)
    search_case_follow (batch->bytes + (match->start - batch->offset), match->end - match->start,
                        job->result, start);
}

static void
expand_wanted (const SearchBatch *batch, gsize index, gpointer user_data)
{
  Job *job = user_data;

  append_replacement (job, batch, index);
  job->found = TRUE;
}

static void
expand_without_groups (Job *job, SearchText *text)
{
  SearchRange range = { job->wanted->start, job->wanted->end };
  g_autoptr (GBytes) bytes = search_text_get_bytes (text, &range);
  SearchBatch batch = { .matches = job->wanted, .n_matches = 1, .offset = range.start };

  batch.bytes = g_bytes_get_data (bytes, &batch.length);
  expand_wanted (&batch, 0, job);
}

/**
 * search_replacer_expand:
 * @self: a replacer
 * @text: the text
 * @range: (nullable): the part of @text that was searched, or `NULL` for all of it
 * @match: one of the matcher's matches there
 * @cancellable: (nullable): to stop the work
 * @error: set on failure
 *
 * Gets what replaces one match: the same as [method@Search.Replacer.replace_all] would put there.
 *
 * Returns: (transfer full): the new text, or `NULL` on error
 */
GBytes *
search_replacer_expand (SearchReplacer *self,
                        SearchText *text,
                        const SearchRange *range,
                        const SearchMatch *match,
                        GCancellable *cancellable,
                        GError **error)
{
  g_autoptr (GString) result = g_string_new (NULL);
  Job job = { .replacer = self, .result = result, .wanted = match };
  SearchRange scope;

  g_return_val_if_fail (SEARCH_IS_REPLACER (self), NULL);
  g_return_val_if_fail (SEARCH_IS_TEXT (text), NULL);
  g_return_val_if_fail (match != NULL, NULL);

  if (!search_matcher_check (self->matcher, error))
    return NULL;
  scope = range != NULL ? *range : (SearchRange){ 0, search_text_get_length (text) };
  job.line_end = choose_line_end (self, text);
  if (scope.start <= match->start && match->start <= match->end && match->end <= scope.end &&
      scope.end <= search_text_get_length (text))
    {
      if (!search_template_has_groups (self->template))
        expand_without_groups (&job, text);
      else if (!search_matcher_find_again (self->matcher, text, &scope, match, expand_wanted, &job,
                                           cancellable, error))
        return NULL;
    }
  if (job.found)
    return g_string_free_to_bytes (g_steal_pointer (&result));

  g_set_error_literal (error, SEARCH_ERROR, SEARCH_ERROR_BAD_RANGE,
                       _ ("The match to be replaced is not in the text"));
  return NULL;
}

static gboolean
collect_edits (const SearchBatch *batch, gpointer user_data)
{
  Job *job = user_data;

  for (gsize i = 0; i < batch->n_matches; i++)
    {
      append_replacement (job, batch, i);
      search_edits_add (job->edits, batch->matches[i].start, batch->matches[i].end);
    }
  return TRUE;
}

/**
 * search_replacer_replace_all:
 * @self: a replacer
 * @text: the text, which stays as it is
 * @range: (nullable): the part of @text to search, or `NULL` for all of it
 * @cancellable: (nullable): to stop the work
 * @error: set on failure
 *
 * Works out the replacement of every match.
 *
 * Returns: (transfer full): one edit for each match, or `NULL` on error
 */
SearchEdits *
search_replacer_replace_all (SearchReplacer *self,
                             SearchText *text,
                             const SearchRange *range,
                             GCancellable *cancellable,
                             GError **error)
{
  g_autoptr (SearchEdits) edits = NULL;
  Job job = { .replacer = self };

  g_return_val_if_fail (SEARCH_IS_REPLACER (self), NULL);
  g_return_val_if_fail (SEARCH_IS_TEXT (text), NULL);

  if (!search_matcher_check (self->matcher, error))
    return NULL;
  job.edits = edits = search_edits_new (text);
  job.result = search_edits_get_buffer (edits);
  job.line_end = choose_line_end (self, text);
  if (!search_matcher_scan (self->matcher, text, range, collect_edits, &job, cancellable, error))
    return NULL;
  return g_steal_pointer (&edits);
}

static gboolean
write_result (Job *job)
{
  gboolean written = g_output_stream_write_all (job->output, job->result->str, job->result->len,
                                                NULL, job->cancellable, &job->write_error);

  g_string_truncate (job->result, 0);
  return written;
}

static void
copy_up_to (Job *job, const SearchBatch *batch, guint64 offset)
{
  if (offset <= job->copied)
    return;

  const guint8 *kept = batch->bytes + (job->copied - batch->offset);

  g_string_append_len (job->result, (const char *) kept, offset - job->copied);
  if (job->encoder != NULL)
    search_encoder_note_kept (job->encoder, kept, offset - job->copied);
  job->copied = offset;
}

static gboolean
replace_match (Job *job, const SearchBatch *batch, gsize index)
{
  const SearchMatch *match = &batch->matches[index];
  gsize used = job->result->len;

  append_replacement (job, batch, index);
  return job->encoder == NULL ||
         search_encoder_check_edit (
             job->encoder, batch->bytes + (match->start - batch->offset), match->end - match->start,
             (const guint8 *) job->result->str + used, job->result->len - used, &job->write_error);
}

static gboolean
write_batch (const SearchBatch *batch, gpointer user_data)
{
  Job *job = user_data;

  for (gsize i = 0; i < batch->n_matches; i++)
    {
      copy_up_to (job, batch, batch->matches[i].start);
      if (!replace_match (job, batch, i))
        return FALSE;
      job->copied = batch->matches[i].end;
      job->n_replaced++;
      if (job->result->len >= WRITE_SIZE && !write_result (job))
        return FALSE;
    }
  copy_up_to (job, batch, batch->done);
  return write_result (job);
}

/**
 * search_replacer_replace_stream:
 * @self: a replacer
 * @input: the text, as UTF-8
 * @output: where to write it, with every match replaced
 * @n_replaced: (out) (optional): how many matches there were
 * @cancellable: (nullable): to stop the work
 * @error: set on failure
 *
 * Copies a stream of any length, replacing every match. It closes neither stream. After an error,
 * @output holds only a part of the result.
 *
 * Returns: `FALSE` on error
 */
gboolean
search_replacer_replace_stream (SearchReplacer *self,
                                GInputStream *input,
                                GOutputStream *output,
                                guint64 *n_replaced,
                                GCancellable *cancellable,
                                GError **error)
{
  g_autoptr (GString) result = g_string_new (NULL);
  g_autoptr (GInputStream) buffered = NULL;
  Job job = { .replacer = self, .result = result, .output = output, .cancellable = cancellable };
  gboolean scanned;

  g_return_val_if_fail (SEARCH_IS_REPLACER (self), FALSE);
  g_return_val_if_fail (G_IS_INPUT_STREAM (input), FALSE);
  g_return_val_if_fail (G_IS_OUTPUT_STREAM (output), FALSE);

  if (!search_matcher_check (self->matcher, error))
    return FALSE;
  job.encoder = SEARCH_IS_ENCODER (output) ? SEARCH_ENCODER (output) : NULL;
  if (search_template_has_line_break (self->template))
    {
      input = buffered = g_buffered_input_stream_new (input);
      g_filter_input_stream_set_close_base_stream (G_FILTER_INPUT_STREAM (buffered), FALSE);
      job.line_end =
          search_line_end_of_stream (G_BUFFERED_INPUT_STREAM (buffered), cancellable, error);
      if (job.line_end == NULL)
        return FALSE;
    }

  scanned =
      search_matcher_scan_stream (self->matcher, input, write_batch, &job, cancellable, error);
  if (n_replaced != NULL)
    *n_replaced = job.n_replaced;
  if (job.write_error == NULL)
    return scanned;
  g_clear_error (error);
  g_propagate_error (error, job.write_error);
  return FALSE;
}
