/* Files and encodings as people are shown them. Each name is valid UTF-8, and not markup. */
#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

/* Where an encoding is asked for, this stands for UTF-8 and a byte order mark. */
#define EDITOR_UTF8_WITH_BOM "UTF-8+BOM"

char *editor_name_location (GFile *location);
char *editor_name_folder (GFile *folder);
char *editor_name_encoding (const char *encoding);

G_END_DECLS
