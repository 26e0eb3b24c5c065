#pragma once

#include <libsearch-gtk/buffer/search-gtk-mirror.h>

G_BEGIN_DECLS

#define SEARCH_GTK_TYPE_FINDER (search_gtk_finder_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchGtkFinder, search_gtk_finder, SEARCH_GTK, FINDER, GObject)

SEARCH_API SearchGtkFinder *search_gtk_finder_new (GtkTextView *view);
SEARCH_API void search_gtk_finder_detach (SearchGtkFinder *self);

SEARCH_API GtkTextView *search_gtk_finder_get_view (SearchGtkFinder *self);
SEARCH_API SearchGtkMirror *search_gtk_finder_get_mirror (SearchGtkFinder *self);
SEARCH_API SearchContext *search_gtk_finder_get_context (SearchGtkFinder *self);

SEARCH_API const SearchQuery *search_gtk_finder_get_query (SearchGtkFinder *self);
SEARCH_API void search_gtk_finder_set_query (SearchGtkFinder *self, const SearchQuery *query);
SEARCH_API gboolean search_gtk_finder_get_scope (SearchGtkFinder *self,
                                                 GtkTextIter *start,
                                                 GtkTextIter *end);
SEARCH_API void search_gtk_finder_set_scope (SearchGtkFinder *self,
                                             const GtkTextIter *start,
                                             const GtkTextIter *end);
SEARCH_API gboolean search_gtk_finder_get_highlight (SearchGtkFinder *self);
SEARCH_API void search_gtk_finder_set_highlight (SearchGtkFinder *self, gboolean highlight);
SEARCH_API gboolean search_gtk_finder_get_wrap_around (SearchGtkFinder *self);
SEARCH_API void search_gtk_finder_set_wrap_around (SearchGtkFinder *self, gboolean wrap_around);

SEARCH_API gboolean search_gtk_finder_get_busy (SearchGtkFinder *self);
SEARCH_API gint64 search_gtk_finder_get_count (SearchGtkFinder *self);
SEARCH_API gint64 search_gtk_finder_get_position (SearchGtkFinder *self);
SEARCH_API const char *search_gtk_finder_get_message (SearchGtkFinder *self, gboolean *is_error);

SEARCH_API SearchAnswer search_gtk_finder_find_next (SearchGtkFinder *self,
                                                     const GtkTextIter *from,
                                                     GtkTextIter *start,
                                                     GtkTextIter *end,
                                                     gboolean *wrapped);
SEARCH_API SearchAnswer search_gtk_finder_find_previous (SearchGtkFinder *self,
                                                         const GtkTextIter *from,
                                                         GtkTextIter *start,
                                                         GtkTextIter *end,
                                                         gboolean *wrapped);

SEARCH_API void search_gtk_finder_select_first (SearchGtkFinder *self);
SEARCH_API void search_gtk_finder_select_next (SearchGtkFinder *self);
SEARCH_API void search_gtk_finder_select_previous (SearchGtkFinder *self);
SEARCH_API void search_gtk_finder_select_nth (SearchGtkFinder *self, guint64 index);
SEARCH_API void search_gtk_finder_show_selection (SearchGtkFinder *self);

SEARCH_API void search_gtk_finder_replace (SearchGtkFinder *self,
                                           const char *replacement,
                                           SearchReplaceFlags flags);
SEARCH_API void search_gtk_finder_replace_all (SearchGtkFinder *self,
                                               const char *replacement,
                                               SearchReplaceFlags flags);
SEARCH_API void search_gtk_finder_rewrite (SearchGtkFinder *self, SearchReplacer *replacer);

G_END_DECLS
