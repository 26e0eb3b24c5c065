/* The bar adds children of its own to its switches, which then wrap along with them. */
#pragma once

#include "search-gtk-switches.h"

GMenu *search_gtk_switches_get_menu (SearchGtkSwitches *self);
GtkWidget *search_gtk_chip_new (const char *label, const char *action);
void search_gtk_load_style (GtkWidget *widget);
