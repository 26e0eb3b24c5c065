#pragma once

#include <gio/gio.h>
#include <libsearch/match/search-match.h>
#include <libsearch/match/search-query.h>
#include <libsearch/strategy/search-registry.h>
#include <libsearch/text/search-text.h>

G_BEGIN_DECLS

#define SEARCH_TYPE_MATCHER (search_matcher_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchMatcher, search_matcher, SEARCH, MATCHER, GObject)

SEARCH_API SearchMatcher *search_matcher_new (const SearchQuery *query,
                                              SearchText *text,
                                              SearchRegistry *registry,
                                              GError **error);

SEARCH_API const SearchQuery *search_matcher_get_query (SearchMatcher *self);
SEARCH_API SearchStrategy *search_matcher_get_strategy (SearchMatcher *self);
SEARCH_API char *search_matcher_explain (SearchMatcher *self);
SEARCH_API gsize search_matcher_get_table_size (SearchMatcher *self);
SEARCH_API gboolean search_matcher_keeps_to_lines (SearchMatcher *self);
SEARCH_API guint search_matcher_get_n_groups (SearchMatcher *self);
SEARCH_API const char *search_matcher_get_group_name (SearchMatcher *self, guint group);

SEARCH_API gboolean search_matcher_scan (SearchMatcher *self,
                                         SearchText *text,
                                         const SearchRange *range,
                                         SearchBatchFunc func,
                                         gpointer user_data,
                                         GCancellable *cancellable,
                                         GError **error);
SEARCH_API gboolean search_matcher_scan_stream (SearchMatcher *self,
                                                GInputStream *stream,
                                                SearchBatchFunc func,
                                                gpointer user_data,
                                                GCancellable *cancellable,
                                                GError **error);

SEARCH_API gboolean search_matcher_count (SearchMatcher *self,
                                          SearchText *text,
                                          const SearchRange *range,
                                          guint64 *count,
                                          GCancellable *cancellable,
                                          GError **error);
SEARCH_API gboolean search_matcher_count_stream (SearchMatcher *self,
                                                 GInputStream *stream,
                                                 guint64 *count,
                                                 GCancellable *cancellable,
                                                 GError **error);

SEARCH_API GArray *search_matcher_find_all (SearchMatcher *self,
                                            SearchText *text,
                                            const SearchRange *range,
                                            GCancellable *cancellable,
                                            GError **error);
SEARCH_API gboolean search_matcher_find_first (SearchMatcher *self,
                                               SearchText *text,
                                               const SearchRange *range,
                                               gboolean *found,
                                               SearchMatch *match,
                                               GCancellable *cancellable,
                                               GError **error);
SEARCH_API gboolean search_matcher_find_next (SearchMatcher *self,
                                              SearchText *text,
                                              const SearchRange *range,
                                              guint64 offset,
                                              gboolean *found,
                                              SearchMatch *match,
                                              GCancellable *cancellable,
                                              GError **error);
SEARCH_API gboolean search_matcher_find_previous (SearchMatcher *self,
                                                  SearchText *text,
                                                  const SearchRange *range,
                                                  guint64 offset,
                                                  gboolean *found,
                                                  SearchMatch *match,
                                                  GCancellable *cancellable,
                                                  GError **error);
SEARCH_API GArray *search_matcher_find_groups (SearchMatcher *self,
                                               SearchText *text,
                                               const SearchRange *range,
                                               const SearchMatch *match,
                                               GCancellable *cancellable,
                                               GError **error);

G_END_DECLS
