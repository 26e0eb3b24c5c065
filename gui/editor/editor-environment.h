#pragma once

#include <libsearch-gtk/libsearch-gtk.h>

G_BEGIN_DECLS

#define EDITOR_APPLICATION_ID "org.libsearch.Editor"
#define EDITOR_RESOURCE(path) "/org/libsearch/Editor/" path

GSettings *editor_get_settings (void);
SearchGtkOptions *editor_get_options (void);

G_END_DECLS
