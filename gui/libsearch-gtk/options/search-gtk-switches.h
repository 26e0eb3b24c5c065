#pragma once

#include <libsearch-gtk/options/search-gtk-options.h>

G_BEGIN_DECLS

#define SEARCH_GTK_TYPE_SWITCHES (search_gtk_switches_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchGtkSwitches, search_gtk_switches, SEARCH_GTK, SWITCHES, GtkWidget)

SEARCH_API GtkWidget *search_gtk_switches_new (SearchGtkOptions *options);

G_END_DECLS
