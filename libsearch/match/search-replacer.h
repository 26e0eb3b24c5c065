#pragma once

#include <libsearch/match/search-edits.h>
#include <libsearch/match/search-matcher.h>

G_BEGIN_DECLS

/**
 * SearchReplaceFlags:
 * @SEARCH_REPLACE_NONE: the replacement keeps its own case
 * @SEARCH_REPLACE_PRESERVE_CASE: it follows each match: lower, UPPER, or in its first letter
 *
 * How a replacement is made.
 */
typedef enum /*< flags >*/
{
  SEARCH_REPLACE_NONE = 0,
  SEARCH_REPLACE_PRESERVE_CASE = 1 << 0,
} SearchReplaceFlags;

#define SEARCH_TYPE_REPLACER (search_replacer_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchReplacer, search_replacer, SEARCH, REPLACER, GObject)

SEARCH_API SearchReplacer *search_replacer_new (SearchMatcher *matcher,
                                                const char *replacement,
                                                SearchReplaceFlags flags,
                                                GError **error);

SEARCH_API GBytes *search_replacer_expand (SearchReplacer *self,
                                           SearchText *text,
                                           const SearchRange *range,
                                           const SearchMatch *match,
                                           GCancellable *cancellable,
                                           GError **error);
SEARCH_API SearchEdits *search_replacer_replace_all (SearchReplacer *self,
                                                     SearchText *text,
                                                     const SearchRange *range,
                                                     GCancellable *cancellable,
                                                     GError **error);
SEARCH_API gboolean search_replacer_replace_stream (SearchReplacer *self,
                                                    GInputStream *input,
                                                    GOutputStream *output,
                                                    guint64 *n_replaced,
                                                    GCancellable *cancellable,
                                                    GError **error);

G_END_DECLS
