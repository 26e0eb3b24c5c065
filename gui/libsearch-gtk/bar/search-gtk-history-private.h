/*
 * Earlier queries and replacements. The file is the only copy, and is read at each use, so that all
 * the bars and processes of a program agree.
 */
#pragma once

#include <gtk/gtk.h>

/* How far Up and Down have gone in one entry's list. */
typedef struct
{
  const char *list;
  guint depth; /* 0 at what the user typed */
  char *typed;
  gboolean is_recalling;
} SearchGtkRecall;

gboolean search_gtk_history_is_kept (void);
void search_gtk_history_start_afresh (gboolean is_kept);
void search_gtk_history_add (const char *list, const char *text);

void search_gtk_recall (SearchGtkRecall *self, GtkEditable *entry, gboolean earlier);
