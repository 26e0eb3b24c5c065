/* Parts and outcomes for language bindings, which let a program keep what a callback was lent. */
#include "search-part.h"

#include "libsearch/match/search-owned-batch-private.h"

static GString *
copy_output (const GString *output)
{
  return output != NULL ? g_string_new_len (output->str, (gssize) output->len)
                        : g_string_new (NULL);
}

/* A copy has no matcher, which is how a part that cannot be searched is told. */
static SearchPart *
part_copy (const SearchPart *self)
{
  SearchPart *copy = g_memdup2 (self, sizeof *self);

  copy->path = g_strdup (self->path);
  copy->matcher = NULL;
  copy->output = copy_output (self->output);
  return copy;
}

static void
part_free (SearchPart *self)
{
  g_free ((char *) self->path);
  g_string_free (self->output, TRUE);
  g_free (self);
}

static SearchOutcome *
outcome_copy (const SearchOutcome *self)
{
  SearchOutcome *copy = g_memdup2 (self, sizeof *self);

  copy->path = g_strdup (self->path);
  copy->guess = g_strdup (self->guess);
  copy->output = copy_output (self->output);
  copy->error = self->error != NULL ? g_error_copy (self->error) : NULL;
  return copy;
}

static void
outcome_free (SearchOutcome *self)
{
  g_free ((char *) self->path);
  g_free ((char *) self->guess);
  g_string_free (self->output, TRUE);
  g_clear_error (&self->error);
  g_free (self);
}

G_DEFINE_BOXED_TYPE (SearchPart, search_part, part_copy, part_free)
G_DEFINE_BOXED_TYPE (SearchOutcome, search_outcome, outcome_copy, outcome_free)

/**
 * search_part_scan_owned: (rename-to search_part_scan)
 * @self: a part
 * @func: (scope call) (closure user_data): receives the matches. If it returns `FALSE`, the rest of
 *   the file is passed over
 * @user_data: passed to @func
 * @error: return location for an error
 *
 * Delivers the part's matches, in batches that `g_boxed_copy()` can keep. Bindings call it `scan`.
 *
 * Returns: `FALSE` with an error
 */
gboolean
search_part_scan_owned (SearchPart *self,
                        SearchOwnedBatchFunc func,
                        gpointer user_data,
                        GError **error)
{
  SearchOwnedRelay relay = { func, user_data };

  g_return_val_if_fail (self != NULL && self->matcher != NULL && func != NULL, FALSE);

  relay.n_groups = search_matcher_get_n_groups (self->matcher);
  return search_part_scan (self, search_owned_batch_relay, &relay, error);
}
