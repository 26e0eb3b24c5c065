/* The list of Find All. It holds no matches: each row on screen asks the search for its own. */
#pragma once

#include "libsearch-gtk/find/search-gtk-finder.h"

G_DECLARE_FINAL_TYPE (SearchGtkResults, search_gtk_results, SEARCH_GTK, RESULTS, GtkWidget)

SearchGtkResults *search_gtk_results_new (SearchGtkFinder *finder);
void search_gtk_results_open (SearchGtkResults *self);
void search_gtk_results_preview (SearchGtkResults *self,
                                 const char *replacement,
                                 SearchReplaceFlags flags);
