#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* @chosen is NULL if the user gave up. */
typedef void (*EditorChosenFunc) (GtkWidget *owner, GFile *chosen);

void editor_choose_file (GtkWidget *owner,
                         GtkFileChooserAction action,
                         GFile *near,
                         EditorChosenFunc func);
GtkFileChooser *editor_get_chooser (GtkWidget *owner);

G_END_DECLS
