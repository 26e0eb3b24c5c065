#pragma once

#include <libsearch/text/search-text.h>

G_BEGIN_DECLS

#define SEARCH_TYPE_DOCUMENT (search_document_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchDocument, search_document, SEARCH, DOCUMENT, GObject)

SEARCH_API SearchDocument *search_document_new (SearchText *text);

SEARCH_API SearchText *search_document_get_snapshot (SearchDocument *self);
SEARCH_API void search_document_set_text (SearchDocument *self, SearchText *text);
SEARCH_API void search_document_replace (
    SearchDocument *self, guint64 start, guint64 end, const guint8 *bytes, gsize length);

G_END_DECLS
