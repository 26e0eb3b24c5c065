#pragma once

#include "document/editor-document.h"
#include "drafts/editor-autosave.h"
#include "find/editor-results.h"
#include "find/editor-search-bar.h"
#include "view/editor-highlighter.h"
#include "view/editor-overview.h"
#include "view/editor-view.h"
#include "window/editor-notice.h"
#include "window/editor-status-bar.h"
#include "window/editor-window.h"

G_BEGIN_DECLS

struct _EditorWindow
{
  AdwApplicationWindow parent_instance;

  AdwWindowTitle *title;
  EditorNotice *notice;
  EditorSearchBar *search_bar;
  GtkPaned *paned;
  EditorView *view;
  EditorOverview *overview;
  EditorResults *results;
  EditorStatusBar *status_bar;
  GtkWidget *loading;
  GtkProgressBar *progress;

  EditorDocument *document;
  EditorBuffer *buffer;
  EditorAutosave *autosave;
  EditorSearch *search;
  EditorHighlighter *highlighter;
  GtkWidget *focus_before_menu; /* weak */
  guint progress_source;
  gboolean closed; /* A load may still be ending. */

  EditorDraftSlot *recovering; /* the draft being loaded, or to be loaded next */
  GtkNativeDialog *chooser;
  GFile *destination; /* of the last save, for trying it again; NULL for the document's own file */
  SearchSaveFlags save_flags;
  gboolean save_again;
  gboolean close_after_save;
};

/* editor-window.c */
void
editor_window_choose_file (EditorWindow *self, GtkFileChooserAction action, GCallback on_response);
GFile *editor_window_take_chosen_file (EditorWindow *self, int response);
void editor_window_guess_language (EditorWindow *self);

/* editor-window-focus.c */
void editor_window_init_focus (EditorWindow *self);

/* editor-window-open.c */
void editor_window_init_opening (EditorWindow *self);

/* editor-window-save.c */
void editor_window_init_saving (EditorWindow *self);
gboolean editor_window_confirm_close (EditorWindow *self);

G_END_DECLS
