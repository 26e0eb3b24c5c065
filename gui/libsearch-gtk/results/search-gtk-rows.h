#pragma once

#include <libsearch/libsearch.h>

G_BEGIN_DECLS

#define SEARCH_GTK_TYPE_ROWS (search_gtk_rows_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchGtkRows, search_gtk_rows, SEARCH_GTK, ROWS, GObject)

SEARCH_API SearchGtkRows *search_gtk_rows_new (void);
SEARCH_API void search_gtk_rows_set_length (SearchGtkRows *self, guint length);

G_END_DECLS
