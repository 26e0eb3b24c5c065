#pragma once

#include "window/editor-window.h"

G_BEGIN_DECLS

void editor_offer_recovery (EditorWindow *parent);

G_END_DECLS
