#pragma once

#include <libsearch/libsearch.h>

G_BEGIN_DECLS

/*
 * GTK lays out a whole line for each change to it, at 1 to 2 ms per 1,000 characters. Up to the
 * first limit typing stays fluent; an edit that passes the second would freeze the window.
 */
#define EDITOR_MAX_LINE_CHARS 20000
#define EDITOR_MAX_EDITED_LINE_CHARS 200000

/* A text in the form that a GtkTextBuffer can hold: a character for each of its characters. */
typedef struct
{
  SearchText *text;
  GBytes *shown;
  GArray *breaks;         /* of guint: the characters before which @shown has an added line break */
  gboolean has_stand_ins; /* for NULs or stray bytes */
} EditorDisplayText;

EditorDisplayText *editor_display_text_new (GBytes *bytes);
void editor_display_text_free (EditorDisplayText *self);

gboolean editor_has_line_over (const char *bytes, gsize length, gsize max_chars);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EditorDisplayText, editor_display_text_free)

G_END_DECLS
