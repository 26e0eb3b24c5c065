#pragma once

#include <gtk/gtk.h>
#include <libsearch/libsearch.h>

G_BEGIN_DECLS

#define SEARCH_GTK_TYPE_MIRROR (search_gtk_mirror_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchGtkMirror, search_gtk_mirror, SEARCH_GTK, MIRROR, GObject)

SEARCH_API SearchGtkMirror *search_gtk_mirror_for_buffer (GtkTextBuffer *buffer);

SEARCH_API GtkTextBuffer *search_gtk_mirror_get_buffer (SearchGtkMirror *self);
SEARCH_API SearchDocument *search_gtk_mirror_get_document (SearchGtkMirror *self);
SEARCH_API SearchText *search_gtk_mirror_get_snapshot (SearchGtkMirror *self);
SEARCH_API char *search_gtk_mirror_dup_text (SearchGtkMirror *self, const SearchRange *range);
SEARCH_API void search_gtk_mirror_set_plain (SearchGtkMirror *self, gboolean plain);

SEARCH_API guint64 search_gtk_mirror_get_offset (SearchGtkMirror *self, const GtkTextIter *iter);
SEARCH_API void
search_gtk_mirror_get_iter (SearchGtkMirror *self, guint64 offset, GtkTextIter *iter);
SEARCH_API void search_gtk_mirror_get_selection (SearchGtkMirror *self, SearchRange *selection);
SEARCH_API void search_gtk_mirror_select (SearchGtkMirror *self, guint64 start, guint64 end);

SEARCH_API gboolean search_gtk_mirror_check_text (SearchGtkMirror *self,
                                                  GBytes *text,
                                                  GError **error);
SEARCH_API gboolean search_gtk_mirror_splice (SearchGtkMirror *self,
                                              const SearchRange *range,
                                              GBytes *text,
                                              GError **error);
SEARCH_API gboolean search_gtk_mirror_is_splicing (SearchGtkMirror *self);

SEARCH_API void search_gtk_mirror_lock (SearchGtkMirror *self);
SEARCH_API void search_gtk_mirror_unlock (SearchGtkMirror *self);
SEARCH_API gboolean search_gtk_mirror_get_locked (SearchGtkMirror *self);
SEARCH_API double search_gtk_mirror_get_progress (SearchGtkMirror *self);

SEARCH_API void search_gtk_mirror_fill_async (SearchGtkMirror *self,
                                              GBytes *bytes,
                                              GCancellable *cancellable,
                                              GAsyncReadyCallback callback,
                                              gpointer user_data);
SEARCH_API gboolean search_gtk_mirror_fill_finish (SearchGtkMirror *self,
                                                   GAsyncResult *result,
                                                   GError **error);
SEARCH_API gboolean search_gtk_mirror_has_stand_ins (SearchGtkMirror *self);
SEARCH_API gboolean search_gtk_mirror_has_added_breaks (SearchGtkMirror *self);

G_END_DECLS
