/*
 * A bar is in layers, each of which calls only those before it:
 *
 *   -status.c    shows the finder's state
 *   -actions.c   what the user can ask for
 *   -keys.c      the keys for those
 *   -bar.c       the widget, and its parts
 */
#pragma once

#include "libsearch-gtk/find/search-gtk-finder-private.h"
#include "libsearch-gtk/options/search-gtk-options-private.h"
#include "libsearch-gtk/results/search-gtk-results-private.h"
#include "search-gtk-bar.h"
#include "search-gtk-history-private.h"
#include "search-gtk-picker-private.h"

struct _SearchGtkBar
{
  GtkWidget parent_instance;

  GtkBox *controls;
  GtkWidget *grid;
  GtkEditable *search_entry;
  GtkEditable *replace_entry;
  GtkToggleButton *replace_toggle;
  GtkWidget *question_box;
  GtkLabel *question;
  GtkWidget *go_ahead;

  GtkWidget *scope_chip;
  GtkWidget *hint;
  GtkLabel *message;
  GtkProgressBar *progress;
  SearchGtkPicker *picker;
  SearchGtkResults *results;

  SearchGtkFinder *finder;
  SearchGtkOptions *options;
  GSimpleActionGroup *actions;
  GPtrArray *view_keys; /* the controllers that it has added to the view */
  SearchGtkRecall queries;
  SearchGtkRecall replacements;
  gboolean replaced_last; /* Undo in an entry then means the document. */
  gboolean is_taking_selection;
};

/* search-gtk-bar-status.c */
void search_gtk_bar_add_status (SearchGtkBar *self);
void search_gtk_bar_update (SearchGtkBar *self);
GSimpleAction *search_gtk_bar_get_action (SearchGtkBar *self, const char *name);

/* search-gtk-bar-actions.c */
void search_gtk_bar_add_actions (SearchGtkBar *self);
void search_gtk_bar_apply_query (SearchGtkBar *self);
void search_gtk_bar_remember (SearchGtkBar *self);

/* search-gtk-bar-keys.c */
void search_gtk_bar_add_keys (SearchGtkBar *self);
void search_gtk_bar_remove_keys (SearchGtkBar *self);
