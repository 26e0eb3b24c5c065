#include "config.h"

#include "search-gtk-rewrite-private.h"

#include "search-gtk-disguise-private.h"
#include "search-gtk-mirror-private.h"
#include "search-gtk-words-private.h"

/* Writing this many unchanged bytes again costs the buffer about as much as one more edit. */
#define MAX_GAP 512

/* What the buffer replaces in a millisecond or two. */
#define MAX_SPLICE 16384

struct SearchGtkRewrite
{
  SearchText *text;
  SearchEdits *edits;
  char *other_words;

  /* Edits are made from the last to the first, so that those to come keep their offsets. */
  SearchGtkMirror *mirror;
  gsize n_left;
  guint64 n_kept;
  guint64 top_of_screen;
  SearchRange old_selection;
  SearchRange selection;
};

typedef struct
{
  SearchReplacer *replacer;
  SearchText *text;
  SearchRange scope;
  SearchQuery *typed;
  gboolean takes_any_bytes;
} Job;

static void
job_free (gpointer data)
{
  Job *job = data;

  g_object_unref (job->replacer);
  g_object_unref (job->text);
  g_clear_pointer (&job->typed, search_query_free);
  g_free (job);
}

void
search_gtk_rewrite_free (SearchGtkRewrite *self)
{
  g_object_unref (self->text);
  search_edits_unref (self->edits);
  g_free (self->other_words);
  g_free (self);
}

/* A line that was too long before is not the replacement's doing. */
static gboolean
check_result (SearchText *text, SearchEdits *edits, GError **error)
{
  g_autoptr (GBytes) result = search_edits_apply (edits, NULL);
  g_autoptr (GBytes) before = NULL;

  if (search_gtk_check_text (result, FALSE, NULL))
    return TRUE;

  before = search_text_get_bytes (text, NULL);
  return search_gtk_check_text (result, !search_gtk_check_text (before, FALSE, NULL), error);
}

static void
prepare_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Job *job = data;
  GError *error = NULL;
  g_autoptr (SearchEdits) edits =
      search_replacer_replace_all (job->replacer, job->text, &job->scope, cancellable, &error);
  SearchGtkRewrite *self;

  if (edits == NULL || (!job->takes_any_bytes && !check_result (job->text, edits, &error)))
    {
      g_task_return_error (task, error);
      return;
    }

  self = g_new0 (SearchGtkRewrite, 1);
  self->text = g_object_ref (job->text);
  self->edits = search_edits_ref (edits);
  if (job->typed != NULL)
    self->other_words = search_gtk_list_other_words (job->typed, job->text, edits);
  g_task_return_pointer (task, self, (GDestroyNotify) search_gtk_rewrite_free);
}

/*
 * With @typed, it also lists the matches that are other words than that query's. The caller must
 * drop the rewrite if the buffer changes before it begins.
 */
void
search_gtk_rewrite_prepare_async (SearchGtkMirror *mirror,
                                  SearchReplacer *replacer,
                                  const SearchRange *scope,
                                  const SearchQuery *typed,
                                  GCancellable *cancellable,
                                  GAsyncReadyCallback callback,
                                  gpointer user_data)
{
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, user_data);
  Job *job = g_new0 (Job, 1);

  job->replacer = g_object_ref (replacer);
  job->text = search_gtk_mirror_get_snapshot (mirror);
  job->scope = scope != NULL ? *scope : (SearchRange){ 0, search_text_get_length (job->text) };
  job->typed = typed != NULL ? search_query_copy (typed) : NULL;
  job->takes_any_bytes = mirror->ruler != NULL;

  g_task_set_task_data (task, job, job_free);
  g_task_run_in_thread (task, prepare_in_thread);
}

SearchGtkRewrite *
search_gtk_rewrite_prepare_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_pointer (G_TASK (result), error);
}

/* NULL if there are none. */
const char *
search_gtk_rewrite_get_other_words (SearchGtkRewrite *self)
{
  return self->other_words;
}

/* Whether no tag protects any of it. */
gboolean
search_gtk_is_range_editable (SearchGtkMirror *mirror, const SearchRange *range)
{
  GtkTextIter iter, end;

  if (mirror->is_plain)
    return TRUE;

  search_gtk_mirror_get_iters (mirror, range->start, range->end, &iter, &end);
  if (range->start == range->end)
    return gtk_text_iter_can_insert (&iter, TRUE);
  while (gtk_text_iter_compare (&iter, &end) < 0 && gtk_text_iter_editable (&iter, TRUE))
    gtk_text_iter_forward_char (&iter);
  return gtk_text_iter_compare (&iter, &end) >= 0;
}

/* Locks the buffer until the end. @top is the offset at the top of the screen. */
void
search_gtk_rewrite_begin (SearchGtkRewrite *self, SearchGtkMirror *mirror, guint64 top)
{
  self->mirror = mirror;
  self->n_left = search_edits_get_n_edits (self->edits);
  self->top_of_screen = top;
  search_gtk_mirror_get_selection (mirror, &self->old_selection);
  self->selection = self->old_selection;

  mirror->is_working = TRUE;
  mirror->progress = 0;
  search_gtk_mirror_lock (mirror);
  gtk_text_buffer_begin_user_action (mirror->buffer);
}

/*
 * Returns the first of the edits that are to be made along with the last, and their range. The view
 * holds its place by a mark at the top of the screen, so no splice may swallow that.
 */
static gsize
gather (SearchGtkRewrite *self, SearchRange *range)
{
  gsize first = self->n_left - 1, size = 0;

  search_edits_get_range (self->edits, first, range);
  for (; first > 0 && self->mirror->is_plain && size < MAX_SPLICE; first--)
    {
      SearchRange before;
      gsize length;

      search_edits_get_range (self->edits, first - 1, &before);
      if (range->start - before.end > MAX_GAP ||
          (before.end <= self->top_of_screen && self->top_of_screen <= range->start))
        break;
      search_edits_get_new_text (self->edits, first - 1, &length);
      size += range->start - before.start + length;
      range->start = before.start;
    }
  return first;
}

/* An offset inside what is replaced goes to the end of the replacement. */
static void
follow (const SearchRange *edit, gsize length, guint64 old_offset, guint64 *offset)
{
  if (old_offset > edit->start)
    *offset += length - (MIN (old_offset, edit->end) - edit->start);
}

static void
splice (SearchGtkRewrite *self, gsize first, const SearchRange *range)
{
  g_autoptr (GBytes) old_bytes = search_text_get_bytes (self->text, range);
  const char *old = g_bytes_get_data (old_bytes, NULL);
  g_autoptr (GString) text = g_string_sized_new (range->end - range->start);
  guint64 copied = range->start;

  for (gsize i = first; i < self->n_left; i++)
    {
      gsize length;
      const guint8 *new_text = search_edits_get_new_text (self->edits, i, &length);
      SearchRange edit;

      search_edits_get_range (self->edits, i, &edit);
      if (edit.start > copied)
        g_string_append_len (text, old + (copied - range->start), edit.start - copied);
      g_string_append_len (text, (const char *) new_text, length);
      copied = edit.end;

      follow (&edit, length, self->old_selection.start, &self->selection.start);
      follow (&edit, length, self->old_selection.end, &self->selection.end);
    }
  search_gtk_mirror_write (self->mirror, range, text);
}

/* Works until @deadline on the monotonic clock. Returns whether all is done. */
gboolean
search_gtk_rewrite_advance (SearchGtkRewrite *self, gint64 deadline)
{
  while (self->n_left > 0 && g_get_monotonic_time () < deadline)
    {
      SearchRange range;
      gsize first = gather (self, &range);

      if (search_gtk_is_range_editable (self->mirror, &range))
        splice (self, first, &range);
      else
        self->n_kept += self->n_left - first;
      self->n_left = first;
      self->mirror->progress = 1 - (double) first / search_edits_get_n_edits (self->edits);
    }
  return self->n_left == 0;
}

/* Does what is left, and frees the rewrite. Returns how many matches were replaced. */
guint64
search_gtk_rewrite_end (SearchGtkRewrite *self, SearchRange *selection, guint64 *n_kept)
{
  SearchGtkMirror *mirror = self->mirror;
  guint64 n_edits = search_edits_get_n_edits (self->edits);

  search_gtk_rewrite_advance (self, G_MAXINT64);
  *selection = self->selection;
  *n_kept = self->n_kept;
  search_gtk_rewrite_free (self);

  gtk_text_buffer_end_user_action (mirror->buffer);
  mirror->is_working = FALSE;
  search_gtk_mirror_unlock (mirror);
  return n_edits - *n_kept;
}
