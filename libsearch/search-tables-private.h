#pragma once

#include <glib.h>

G_BEGIN_DECLS

GQuark search_get_quark (const char *name);

/* Sets the error from errno, and returns FALSE. */
gboolean search_set_errno (GError **error);

G_END_DECLS
