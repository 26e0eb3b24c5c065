#pragma once

#include <gtk/gtk.h>
#include <libsearch/libsearch.h>

G_BEGIN_DECLS

#define SEARCH_GTK_TYPE_OPTIONS (search_gtk_options_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchGtkOptions, search_gtk_options, SEARCH_GTK, OPTIONS, GObject)

SEARCH_API SearchGtkOptions *search_gtk_options_new (void);
SEARCH_API void search_gtk_options_bind (SearchGtkOptions *self, GSettings *settings);
SEARCH_API GtkEventController *search_gtk_options_create_keys (SearchGtkOptions *self);

SEARCH_API SearchQuery *search_gtk_options_create_query (SearchGtkOptions *self, const char *text);
SEARCH_API SearchReplaceFlags search_gtk_options_get_replace_flags (SearchGtkOptions *self);
SEARCH_API char *search_gtk_options_quote (SearchGtkOptions *self, const char *literal);

G_END_DECLS
