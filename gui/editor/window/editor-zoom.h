#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

void editor_offer_zoom (GApplication *application);

G_END_DECLS
