#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

#define EDITOR_TYPE_NOTICE (editor_notice_get_type ())

/* A message above the text, with buttons for what can be done about it. Nothing in it is markup. */
G_DECLARE_FINAL_TYPE (EditorNotice, editor_notice, EDITOR, NOTICE, AdwBin)

void
editor_notice_show (EditorNotice *self, GtkMessageType type, const char *title, const char *detail);
void editor_notice_add_button (EditorNotice *self, const char *label, const char *action);
void editor_notice_hide (EditorNotice *self);

G_END_DECLS
