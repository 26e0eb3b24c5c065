#pragma once

#include <libsearch/live/search-answer.h>
#include <libsearch/match/search-matcher.h>
#include <libsearch/text/search-document.h>

G_BEGIN_DECLS

#define SEARCH_TYPE_CONTEXT (search_context_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchContext, search_context, SEARCH, CONTEXT, GObject)

SEARCH_API SearchContext *search_context_new (SearchDocument *document, SearchRegistry *registry);

SEARCH_API SearchDocument *search_context_get_document (SearchContext *self);
SEARCH_API const SearchQuery *search_context_get_query (SearchContext *self);
SEARCH_API void search_context_set_query (SearchContext *self, const SearchQuery *query);
SEARCH_API const SearchRange *search_context_get_scope (SearchContext *self);
SEARCH_API void search_context_set_scope (SearchContext *self, const SearchRange *scope);
SEARCH_API void search_context_set_visible_range (SearchContext *self, const SearchRange *range);

SEARCH_API gboolean search_context_get_busy (SearchContext *self);
SEARCH_API gint64 search_context_get_count (SearchContext *self);
SEARCH_API const GError *search_context_get_error (SearchContext *self);
SEARCH_API SearchMatcher *search_context_get_matcher (SearchContext *self);
SEARCH_API SearchStrategy *search_context_get_strategy (SearchContext *self);
SEARCH_API gint64 search_context_get_search_time (SearchContext *self);

SEARCH_API SearchAnswer search_context_find_in_range (SearchContext *self,
                                                      const SearchRange *range,
                                                      GArray **matches);
SEARCH_API SearchAnswer search_context_find_next (SearchContext *self,
                                                  guint64 offset,
                                                  SearchMatch *match,
                                                  gboolean *wrapped);
SEARCH_API SearchAnswer search_context_find_previous (SearchContext *self,
                                                      guint64 offset,
                                                      SearchMatch *match,
                                                      gboolean *wrapped);
SEARCH_API SearchAnswer search_context_find_nth (SearchContext *self,
                                                 guint64 index,
                                                 SearchMatch *match);
SEARCH_API SearchAnswer search_context_find_index (SearchContext *self,
                                                   const SearchRange *range,
                                                   guint64 *index);
SEARCH_API SearchAnswer search_context_find_density (SearchContext *self,
                                                     guint n_bands,
                                                     GArray **counts);

SEARCH_API gboolean search_context_wait (SearchContext *self,
                                         GCancellable *cancellable,
                                         GError **error);
SEARCH_API void search_context_wait_async (SearchContext *self,
                                           GCancellable *cancellable,
                                           GAsyncReadyCallback callback,
                                           gpointer user_data);
SEARCH_API gboolean search_context_wait_finish (SearchContext *self,
                                                GAsyncResult *result,
                                                GError **error);

G_END_DECLS
