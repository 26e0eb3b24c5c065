#pragma once

#include <libsearch-gtk/find/search-gtk-finder.h>
#include <libsearch-gtk/options/search-gtk-options.h>

G_BEGIN_DECLS

#define SEARCH_GTK_TYPE_BAR (search_gtk_bar_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchGtkBar, search_gtk_bar, SEARCH_GTK, BAR, GtkWidget)

SEARCH_API GtkWidget *search_gtk_bar_new (GtkTextView *view);
SEARCH_API GtkWidget *search_gtk_bar_new_with_options (GtkTextView *view,
                                                       SearchGtkOptions *options);

SEARCH_API SearchGtkFinder *search_gtk_bar_get_finder (SearchGtkBar *self);
SEARCH_API SearchGtkOptions *search_gtk_bar_get_options (SearchGtkBar *self);
SEARCH_API GActionGroup *search_gtk_bar_get_actions (SearchGtkBar *self);

SEARCH_API const char *search_gtk_bar_get_text (SearchGtkBar *self);
SEARCH_API void search_gtk_bar_find (SearchGtkBar *self, const char *text);
SEARCH_API gboolean search_gtk_bar_resume (SearchGtkBar *self);

SEARCH_API GtkWidget *search_gtk_bar_take_results (SearchGtkBar *self);
SEARCH_API void search_gtk_bar_set_strategy_footer (SearchGtkBar *self, GtkWidget *footer);

G_END_DECLS
