#pragma once

#include <adwaita.h>
#include <libsearch/libsearch.h>

G_BEGIN_DECLS

#define EDITOR_TYPE_STRATEGY_PICKER (editor_strategy_picker_get_type ())

/* Says which strategy ran and for how long, and sets the one to use through "settings.strategy". */
G_DECLARE_FINAL_TYPE (EditorStrategyPicker, editor_strategy_picker, EDITOR, STRATEGY_PICKER, AdwBin)

void editor_strategy_picker_update (EditorStrategyPicker *self, SearchContext *context);
void editor_strategy_picker_open (EditorStrategyPicker *self);

G_END_DECLS
