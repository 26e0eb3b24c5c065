#pragma once

#include <libsearch-gtk/find/search-gtk-finder.h>

G_BEGIN_DECLS

#define SEARCH_GTK_TYPE_OVERVIEW (search_gtk_overview_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchGtkOverview, search_gtk_overview, SEARCH_GTK, OVERVIEW, GtkWidget)

SEARCH_API GtkWidget *search_gtk_overview_new (SearchGtkFinder *finder);

G_END_DECLS
