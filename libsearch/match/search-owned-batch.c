/* Scanning for language bindings. PyGObject cannot read an array of structs in a field, and lets a
 * program keep what a callback was only lent. */
#include "search-owned-batch-private.h"

#include "search-matcher-private.h"

static SearchOwnedBatch *
owned_batch_copy (const SearchOwnedBatch *self)
{
  SearchOwnedBatch *copy = g_memdup2 (self, sizeof *self);
  gsize n = self->matches != NULL ? self->n_matches : 0;

  copy->matches = g_new (SearchMatch *, n);
  for (gsize i = 0; i < n; i++)
    copy->matches[i] = g_memdup2 (self->matches[i], sizeof (SearchMatch));
  copy->bytes = g_memdup2 (self->bytes, self->length);
  copy->groups = g_memdup2 (self->groups, n * self->n_groups * sizeof (SearchRange));
  return copy;
}

static void
owned_batch_free (SearchOwnedBatch *self)
{
  for (gsize i = 0; self->matches != NULL && i < self->n_matches; i++)
    g_free (self->matches[i]);
  g_free (self->matches);
  g_free (self->bytes);
  g_free (self->groups);
  g_free (self);
}

G_DEFINE_BOXED_TYPE (SearchOwnedBatch, search_owned_batch, owned_batch_copy, owned_batch_free)

/**
 * search_owned_batch_list_groups:
 * @self: a batch
 * @index: which of its matches, from 0
 *
 * Lists where a match's groups are, as [method@Search.Matcher.find_groups] does.
 *
 * Returns: (transfer container) (element-type SearchRange): the whole match, and then each group
 */
GArray *
search_owned_batch_list_groups (const SearchOwnedBatch *self, gsize index)
{
  g_return_val_if_fail (self != NULL && index < self->n_matches, NULL);

  return search_match_list_groups (self->matches[index], self->groups, index, self->n_groups);
}

static void
take_in (SearchRange *needed, guint64 start, guint64 end)
{
  if (start != G_MAXUINT64)
    *needed = (SearchRange){ MIN (needed->start, start), MAX (needed->end, end) };
}

/* A batch's bytes may be a whole text, of which a copy needs only its own stretch. */
gboolean
search_owned_batch_relay (const SearchBatch *batch, gpointer user_data)
{
  SearchOwnedRelay *relay = user_data;
  g_autofree const SearchMatch **matches = g_new (const SearchMatch *, batch->n_matches);
  SearchRange needed = { relay->done, batch->done };
  SearchOwnedBatch lent;

  for (gsize i = 0; i < batch->n_matches; i++)
    {
      matches[i] = &batch->matches[i];
      take_in (&needed, matches[i]->start, matches[i]->end);
    }
  for (gsize i = 0; i < batch->n_matches * relay->n_groups; i++)
    take_in (&needed, batch->groups[i].start, batch->groups[i].end);
  needed.start = CLAMP (needed.start, batch->offset, batch->offset + batch->length);
  needed.end = CLAMP (needed.end, needed.start, batch->offset + batch->length);

  relay->done = batch->done;
  lent = (SearchOwnedBatch){
    .matches = (SearchMatch **) matches,
    .n_matches = batch->n_matches,
    .bytes = (guint8 *) batch->bytes + (needed.start - batch->offset),
    .length = needed.end - needed.start,
    .offset = needed.start,
    .done = batch->done,
    .groups = (SearchRange *) batch->groups,
    .n_groups = relay->n_groups,
  };
  return relay->func (&lent, relay->user_data);
}

/**
 * search_matcher_scan_owned: (rename-to search_matcher_scan)
 * @self: a matcher
 * @text: the text to search
 * @range: (nullable): the part to search, or `NULL` for all of it
 * @func: (scope call) (closure user_data): receives the matches
 * @user_data: passed to @func
 * @cancellable: (nullable): stops the scan from another thread
 * @error: return location for an error
 *
 * Delivers every match, in batches that `g_boxed_copy()` can keep. Bindings call it `scan`.
 *
 * Returns: `FALSE` with an error; the matches delivered until then are right, but not all
 */
gboolean
search_matcher_scan_owned (SearchMatcher *self,
                           SearchText *text,
                           const SearchRange *range,
                           SearchOwnedBatchFunc func,
                           gpointer user_data,
                           GCancellable *cancellable,
                           GError **error)
{
  SearchOwnedRelay relay = { func, user_data, search_matcher_get_n_groups (self),
                             range != NULL ? range->start : 0 };

  g_return_val_if_fail (func != NULL, FALSE);

  return search_matcher_scan (self, text, range, search_owned_batch_relay, &relay, cancellable,
                              error);
}

/**
 * search_matcher_scan_stream_owned: (rename-to search_matcher_scan_stream)
 * @self: a matcher
 * @stream: UTF-8, which is read to its end or until @func stops the scan, and is not closed
 * @func: (scope call) (closure user_data): receives the matches
 * @user_data: passed to @func
 * @cancellable: (nullable): stops the scan from another thread
 * @error: return location for an error
 *
 * Delivers every match in a stream, in batches that `g_boxed_copy()` can keep. Bindings call it
 * `scan_stream`.
 *
 * Returns: `FALSE` with an error; the matches delivered until then are right, but not all
 */
gboolean
search_matcher_scan_stream_owned (SearchMatcher *self,
                                  GInputStream *stream,
                                  SearchOwnedBatchFunc func,
                                  gpointer user_data,
                                  GCancellable *cancellable,
                                  GError **error)
{
  SearchOwnedRelay relay = { func, user_data, search_matcher_get_n_groups (self) };

  g_return_val_if_fail (func != NULL, FALSE);

  return search_matcher_scan_stream (self, stream, search_owned_batch_relay, &relay, cancellable,
                                     error);
}
