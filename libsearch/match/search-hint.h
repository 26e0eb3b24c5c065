#pragma once

#include <libsearch/match/search-matcher.h>

G_BEGIN_DECLS

typedef struct _SearchHint SearchHint;

#define SEARCH_TYPE_HINT (search_hint_get_type ())

SEARCH_API GType search_hint_get_type (void);

SEARCH_API SearchHint *search_hint_find (const SearchQuery *query,
                                         SearchText *text,
                                         const SearchRange *range,
                                         SearchRegistry *registry,
                                         GCancellable *cancellable,
                                         GError **error);
SEARCH_API void search_hint_find_async (const SearchQuery *query,
                                        SearchText *text,
                                        const SearchRange *range,
                                        SearchRegistry *registry,
                                        GCancellable *cancellable,
                                        GAsyncReadyCallback callback,
                                        gpointer user_data);
SEARCH_API SearchHint *search_hint_find_finish (GAsyncResult *result, GError **error);

SEARCH_API SearchHint *search_hint_copy (const SearchHint *self);
SEARCH_API void search_hint_free (SearchHint *self);

SEARCH_API const SearchQuery *search_hint_get_query (const SearchHint *self);
SEARCH_API guint64 search_hint_get_count (const SearchHint *self);
SEARCH_API const char *search_hint_get_message (const SearchHint *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchHint, search_hint_free)

G_END_DECLS
