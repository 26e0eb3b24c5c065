#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

void editor_keep_focus_from_menus (GtkWindow *self);

G_END_DECLS
