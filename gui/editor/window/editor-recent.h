#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

void editor_recent_add (GFile *location);
GMenuModel *editor_recent_new_menu (const char *action);

G_END_DECLS
