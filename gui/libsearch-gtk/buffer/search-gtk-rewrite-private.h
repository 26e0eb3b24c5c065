/* Replace All: worked out on a thread, then put into the buffer in slices, as one step of undo. */
#pragma once

#include "search-gtk-mirror.h"

typedef struct SearchGtkRewrite SearchGtkRewrite;

void search_gtk_rewrite_prepare_async (SearchGtkMirror *mirror,
                                       SearchReplacer *replacer,
                                       const SearchRange *scope,
                                       const SearchQuery *typed,
                                       GCancellable *cancellable,
                                       GAsyncReadyCallback callback,
                                       gpointer user_data);
SearchGtkRewrite *search_gtk_rewrite_prepare_finish (GAsyncResult *result, GError **error);
void search_gtk_rewrite_free (SearchGtkRewrite *self);

const char *search_gtk_rewrite_get_other_words (SearchGtkRewrite *self);

void search_gtk_rewrite_begin (SearchGtkRewrite *self, SearchGtkMirror *mirror, guint64 top);
gboolean search_gtk_rewrite_advance (SearchGtkRewrite *self, gint64 deadline);
guint64 search_gtk_rewrite_end (SearchGtkRewrite *self, SearchRange *selection, guint64 *n_kept);

gboolean search_gtk_is_range_editable (SearchGtkMirror *mirror, const SearchRange *range);
