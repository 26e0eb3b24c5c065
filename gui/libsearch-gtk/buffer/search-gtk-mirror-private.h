#pragma once

#include "search-gtk-mirror.h"

/* After drawing, so that progress shows, but before GTK's endless measuring of lines. */
#define SEARCH_GTK_WORK_PRIORITY (GDK_PRIORITY_REDRAW + 1)

struct _SearchGtkMirror
{
  GObject parent_instance;

  GtkTextBuffer *buffer;
  SearchDocument *document;
  SearchDocument *ruler; /* NULL unless the text is in disguise */
  gboolean has_stand_ins;
  gboolean is_plain;

  int n_chars; /* in the buffer, when the document last caught up with it */
  int edit_at; /* the character at which GTK is about to edit, or -1 */

  guint n_locks;
  gboolean is_splicing; /* The edit under way is the mirror's own, and passes the lock. */
  gboolean is_filling;  /* The document is empty, and does not follow the buffer. */
  gboolean is_working;  /* A fill or a rewrite is part done. */
  double progress;

  /* GTK cannot put a cursor inside a CRLF, where a match may end. It then selects a little more. */
  SearchRange exact_selection;
  gboolean has_exact_selection;
};

/* search-gtk-mirror.c */
void search_gtk_mirror_catch_up (SearchGtkMirror *self);
guint64 search_gtk_mirror_get_mark_offset (SearchGtkMirror *self, GtkTextMark *mark);
void search_gtk_mirror_get_iters (
    SearchGtkMirror *self, guint64 from, guint64 to, GtkTextIter *start, GtkTextIter *end);
gboolean search_gtk_mirror_is_selection_mark (SearchGtkMirror *self, GtkTextMark *mark);

/* search-gtk-mirror-edit.c */
void search_gtk_mirror_hold_selection (SearchGtkMirror *self, const SearchRange *selection);
gboolean search_gtk_check_text (GBytes *text, gboolean may_be_long, GError **error);
void search_gtk_mirror_write (SearchGtkMirror *self, const SearchRange *range, GString *text);
