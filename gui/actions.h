#pragma once

#include <gtk/gtk.h>

static inline void
gui_offer_actions_again (GtkWidget *widget, GParamSpec *spec, gpointer prefix)
{
  if (gtk_widget_get_root (widget) != NULL)
    gtk_widget_insert_action_group (widget, prefix, g_object_get_data (G_OBJECT (widget), prefix));
}

/*
 * Inserts an action group for good. When a widget gets other ancestors, GTK 4.8 tells its buttons
 * that the widget's own actions are gone, and never that they are back. @prefix must be static.
 */
static inline void
gui_offer_actions (gpointer widget, const char *prefix, gpointer actions)
{
  g_object_set_data_full (widget, prefix, g_object_ref (actions), g_object_unref);
  g_signal_connect (widget, "notify::root", G_CALLBACK (gui_offer_actions_again),
                    (gpointer) prefix);
  gtk_widget_insert_action_group (widget, prefix, actions);
}
