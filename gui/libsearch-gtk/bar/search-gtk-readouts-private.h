/* What the bar says about a search. Each of these widgets follows a finder by itself. */
#pragma once

#include "libsearch-gtk/find/search-gtk-finder.h"
#include "libsearch-gtk/options/search-gtk-options.h"

GtkWidget *search_gtk_count_new (SearchGtkFinder *finder, GtkWidget *entry);
GtkWidget *search_gtk_terms_new (SearchGtkFinder *finder);

GtkWidget *
search_gtk_hint_new (SearchGtkFinder *finder, SearchGtkOptions *options, GtkEditable *entry);
void search_gtk_hint_take (GtkWidget *button);

void search_gtk_say (GtkWidget *widget, const char *message);
