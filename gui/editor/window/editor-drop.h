#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

void editor_rescue_dropped_tabs (AdwTabView *tabs);

G_END_DECLS
