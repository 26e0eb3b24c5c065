/* editor-page.c puts the parts together. Opening and saving call neither it nor each other. */
#pragma once

#include "drafts/editor-autosave.h"
#include "page/editor-notice.h"
#include "page/editor-page.h"
#include "page/editor-status-bar.h"
#include "page/editor-view.h"

G_BEGIN_DECLS

struct _EditorPage
{
  AdwBin parent_instance;

  GtkBox *column;
  EditorNotice *notice;
  GtkPaned *paned;
  GtkBox *text_row;
  EditorView *view;
  EditorStatusBar *status_bar;
  GtkWidget *loading;
  GtkProgressBar *progress;
  SearchGtkBar *bar;
  GtkWidget *results;

  EditorDocument *document;
  EditorBuffer *buffer;
  SearchGtkMirror *mirror;
  SearchGtkFinder *finder;
  EditorAutosave *autosave;
  GSimpleActionGroup *actions;
  gboolean is_shut; /* A load or a save may still be ending. */

  guint progress_source;
  SearchRange *wanted_selection; /* for when the load ends */
  EditorDraftSlot *recovering;   /* the draft being loaded, or to be loaded next */

  /* Of the last save, for trying it again. Each NULL means the document's own. */
  GFile *destination;
  char *encoding;
  SearchSaveFlags save_flags;

  gboolean save_again;
  gboolean close_after_save;
  gboolean is_discarded;
};

/* editor-page-open.c */
void editor_page_init_opening (EditorPage *self);

/* editor-page-save.c */
void editor_page_init_saving (EditorPage *self);

static inline AdwMessageDialog *
editor_page_new_dialog (EditorPage *self, const char *heading, const char *body)
{
  return ADW_MESSAGE_DIALOG (
      adw_message_dialog_new (GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))), heading, body));
}

G_END_DECLS
