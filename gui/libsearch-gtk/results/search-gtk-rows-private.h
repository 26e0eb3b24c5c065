#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

#define SEARCH_GTK_TYPE_ROWS (search_gtk_rows_get_type ())

/* A list model that is only a length: a row looks up what it shows from its position. */
G_DECLARE_FINAL_TYPE (SearchGtkRows, search_gtk_rows, SEARCH_GTK, ROWS, GObject)

void search_gtk_rows_set_length (SearchGtkRows *self, guint length);

G_END_DECLS
