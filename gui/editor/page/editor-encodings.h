#pragma once

#include "document/editor-document.h"

G_BEGIN_DECLS

GtkWidget *editor_encodings_new (EditorDocument *document);

G_END_DECLS
