/*
 * A finder is in layers, each of which calls only those before it:
 *
 *   -state.c     what it knows: count, position, the current match, the message
 *   -steps.c     the queue of what was asked for, and the steps that move the selection
 *   -replace.c   the steps that change the text
 *   -finder.c    the object, and how it follows its view
 */
#pragma once

#include "libsearch-gtk/buffer/search-gtk-rewrite-private.h"
#include "search-gtk-finder.h"
#include "search-gtk-highlighter-private.h"

typedef struct SearchGtkStep SearchGtkStep;

/* Something asked for that may have to wait. @run returns FALSE to be tried again later. */
struct SearchGtkStep
{
  gboolean (*run) (SearchGtkFinder *self, SearchGtkStep *step);
  guint64 index;
  char *replacement;
  SearchReplaceFlags flags;
  SearchReplacer *replacer;  /* for another query than the finder's */
  gboolean asks_first;       /* if other words than the one typed would change */
  GCancellable *cancellable; /* of the work that it has started */
  gboolean is_prepared;
  SearchGtkRewrite *rewrite;
};

struct _SearchGtkFinder
{
  GObject parent_instance;

  GtkTextView *view; /* NULL once detached */
  SearchGtkHighlighter *highlighter;
  SearchGtkMirror *mirror;
  SearchContext *context;
  SearchQuery *query; /* as it was set; the context's may have another strategy */
  gboolean highlight;
  gboolean wrap_around;

  GQueue steps;
  SearchGtkRewrite *rewrite; /* being put into the buffer; the steps wait for it */
  guint rewrite_source;
  gboolean is_rewrite_silent;

  GtkTextMark *origin;       /* where typing searches from */
  GtkTextMark *chosen_start; /* the user's own last selection, which the search moves away from */
  GtkTextMark *chosen_end;
  SearchRange last_selection;
  gboolean is_acting; /* Changes to the buffer are ours, not the user's. */
  gboolean made_selection;
  gboolean owes_scroll; /* to the selection, once the view has a size */

  char *message;
  gboolean message_is_error;
  char *strategy_note;

  struct
  {
    gint64 count;
    gint64 position;
    gboolean busy;
  } announced;
};

/* search-gtk-finder-state.c */
void search_gtk_finder_announce (SearchGtkFinder *self);
void search_gtk_finder_set_message (SearchGtkFinder *self, const char *message, gboolean is_error);
SearchRange search_gtk_finder_get_selection (SearchGtkFinder *self);
SearchAnswer search_gtk_finder_get_current (SearchGtkFinder *self, SearchMatch *match);
SearchAnswer search_gtk_finder_look (
    SearchGtkFinder *self, guint64 from, gboolean backwards, SearchMatch *match, gboolean *wrapped);
gboolean search_gtk_finder_is_showing (SearchGtkFinder *self);
gboolean search_gtk_finder_is_waiting (SearchGtkFinder *self);
gboolean search_gtk_finder_is_editable (SearchGtkFinder *self);
SearchRange search_gtk_finder_get_chosen (SearchGtkFinder *self);

/* search-gtk-finder-steps.c */
void search_gtk_finder_add_step (SearchGtkFinder *self, const SearchGtkStep *step);
void search_gtk_finder_run_steps (SearchGtkFinder *self);
void search_gtk_finder_call_off (SearchGtkFinder *self);
const char *search_gtk_finder_get_question (SearchGtkFinder *self);
gboolean search_gtk_finder_step_forward (SearchGtkFinder *self, SearchGtkStep *step);
void search_gtk_finder_start_from_selection (SearchGtkFinder *self);
void search_gtk_finder_restore_selection (SearchGtkFinder *self);

/* search-gtk-finder-replace.c */
void search_gtk_finder_replace_all_carefully (SearchGtkFinder *self,
                                              const char *replacement,
                                              SearchReplaceFlags flags);
void search_gtk_finder_answer (SearchGtkFinder *self, gboolean go_ahead);
void search_gtk_finder_end_rewrite (SearchGtkFinder *self);

/* search-gtk-finder.c */
void search_gtk_finder_set_scope_range (SearchGtkFinder *self, const SearchRange *scope);
