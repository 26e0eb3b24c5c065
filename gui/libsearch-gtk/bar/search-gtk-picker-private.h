/* Says which strategy ran and for how long, and sets the one to use through "options.strategy". */
#pragma once

#include <gtk/gtk.h>
#include <libsearch/libsearch.h>

G_DECLARE_FINAL_TYPE (SearchGtkPicker, search_gtk_picker, SEARCH_GTK, PICKER, GtkWidget)

void search_gtk_picker_update (SearchGtkPicker *self, SearchContext *context);
void search_gtk_picker_open (SearchGtkPicker *self);
void search_gtk_picker_set_footer (SearchGtkPicker *self, GtkWidget *footer);
