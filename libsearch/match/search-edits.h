#pragma once

#include <libsearch/text/search-text.h>

G_BEGIN_DECLS

typedef struct _SearchEdits SearchEdits;

#define SEARCH_TYPE_EDITS (search_edits_get_type ())

SEARCH_API GType search_edits_get_type (void);

SEARCH_API SearchEdits *search_edits_ref (SearchEdits *self);
SEARCH_API void search_edits_unref (SearchEdits *self);

SEARCH_API gsize search_edits_get_n_edits (SearchEdits *self);
SEARCH_API void search_edits_get_range (SearchEdits *self, gsize index, SearchRange *range);
SEARCH_API const guint8 *search_edits_get_new_text (SearchEdits *self, gsize index, gsize *length);
SEARCH_API GBytes *search_edits_apply (SearchEdits *self, const SearchRange *range);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchEdits, search_edits_unref)

G_END_DECLS
