#pragma once

#include <glib.h>

G_BEGIN_DECLS

char *editor_format_count (guint64 count);
char *editor_format_duration (guint64 nanoseconds);

G_END_DECLS
