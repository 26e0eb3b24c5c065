/* A match does not carry its groups, so whoever wants them has it found again. */
#include "config.h"

#include "search-matcher-private.h"

#include "libsearch/search-error.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  const SearchMatch *wanted;
  SearchFoundFunc func;
  gpointer user_data;
  gboolean found;
} Quest;

typedef struct
{
  guint n_groups;
  GArray *groups;
} Listing;

static gboolean
look_for_wanted (const SearchBatch *batch, gpointer user_data)
{
  Quest *quest = user_data;

  for (gsize i = 0; i < batch->n_matches && !quest->found; i++)
    if (batch->matches[i].start == quest->wanted->start &&
        batch->matches[i].end == quest->wanted->end)
      {
        quest->func (batch, i, quest->user_data);
        quest->found = TRUE;
      }
  return !quest->found && batch->done <= quest->wanted->start;
}

/* With \K, an expression starts to match somewhere before the match's start. */
static gboolean
may_start_early (const SearchQuery *query)
{
  for (guint i = 0; i < search_query_get_n_patterns (query); i++)
    {
      gsize length;
      const guint8 *pattern = search_query_get_pattern (query, i, &length);

      if (length > 0 && memmem (pattern, length, "\\K", 2) != NULL)
        return TRUE;
    }
  return FALSE;
}

gboolean
search_matcher_find_again (SearchMatcher *self,
                           SearchText *text,
                           const SearchRange *range,
                           const SearchMatch *match,
                           SearchFoundFunc func,
                           gpointer user_data,
                           GCancellable *cancellable,
                           GError **error)
{
  Quest quest = { match, func, user_data };
  guint64 stop = MIN (match->start + 1, range->end);

  if (may_start_early (search_matcher_get_query (self)))
    return search_matcher_scan (self, text, range, look_for_wanted, &quest, cancellable, error);

  return search_matcher_scan_part (self, text, range, &(SearchCursor){ .position = match->start },
                                   stop, look_for_wanted, &quest, cancellable, error);
}

GArray *
search_match_list_groups (const SearchMatch *match,
                          const SearchRange *groups,
                          gsize index,
                          gsize n_groups)
{
  GArray *list = g_array_sized_new (FALSE, FALSE, sizeof (SearchRange), 1 + n_groups);

  g_array_append_vals (list, &(SearchRange){ match->start, match->end }, 1);
  return n_groups > 0 ? g_array_append_vals (list, groups + index * n_groups, n_groups) : list;
}

static void
list_groups (const SearchBatch *batch, gsize index, gpointer user_data)
{
  Listing *listing = user_data;

  listing->groups =
      search_match_list_groups (&batch->matches[index], batch->groups, index, listing->n_groups);
}

/**
 * search_matcher_find_groups:
 * @self: a matcher
 * @text: the text
 * @range: (nullable): the part of @text that was searched, or `NULL` for all of it
 * @match: one of the matcher's matches there
 * @cancellable: (nullable): stops the work
 * @error: return location for an error
 *
 * Finds where the groups of a match are. Item 0 is the whole match, so item 1 is `$1`. Both ends are
 * `G_MAXUINT64` for a group that took no part.
 *
 * Returns: (transfer container) (element-type SearchRange): the ranges, or `NULL` with an error
 */
GArray *
search_matcher_find_groups (SearchMatcher *self,
                            SearchText *text,
                            const SearchRange *range,
                            const SearchMatch *match,
                            GCancellable *cancellable,
                            GError **error)
{
  Listing listing = { 0 };
  SearchRange scope;

  g_return_val_if_fail (SEARCH_IS_MATCHER (self) && SEARCH_IS_TEXT (text) && match != NULL, NULL);

  if (!search_matcher_check (self, error))
    return NULL;
  listing.n_groups = search_matcher_get_n_groups (self);
  if (listing.n_groups == 0)
    return search_match_list_groups (match, NULL, 0, 0);

  scope = range != NULL ? *range : (SearchRange){ 0, search_text_get_length (text) };
  if (scope.start <= match->start && match->start <= scope.end &&
      !search_matcher_find_again (self, text, &scope, match, list_groups, &listing, cancellable,
                                  error))
    {
      g_clear_pointer (&listing.groups, g_array_unref);
      return NULL;
    }
  if (listing.groups == NULL)
    g_set_error_literal (error, SEARCH_ERROR, SEARCH_ERROR_BAD_RANGE,
                         _ ("The match is not in the text"));
  return listing.groups;
}
