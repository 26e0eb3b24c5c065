#pragma once

#include "find/editor-search.h"

G_BEGIN_DECLS

typedef struct _EditorStep EditorStep;

/* Something asked for that may have to wait. @run returns FALSE to be tried again later. */
struct _EditorStep
{
  gboolean (*run) (EditorSearch *self, EditorStep *step);
  guint64 index;
  char *replacement;
  SearchReplaceFlags flags;
  GCancellable *cancellable; /* of the work that it has started */
  gboolean done;
};

struct _EditorSearch
{
  GObject parent_instance;

  EditorBuffer *buffer;
  SearchContext *context;
  GQueue steps;

  GtkTextMark *origin;       /* where typing searches from */
  GtkTextMark *chosen_start; /* the user's own last selection, which the search moves away from */
  GtkTextMark *chosen_end;
  guint64 top_of_screen;

  char *message;
  gboolean message_is_error;
  gboolean closed;
  gboolean acting; /* Changes to the buffer are ours, not the user's. */
  gboolean made_selection;
};

void editor_search_add_step (EditorSearch *self, const EditorStep *step);
void editor_search_run_steps (EditorSearch *self);
gboolean editor_search_step_forward (EditorSearch *self, EditorStep *step);
void editor_search_set_message (EditorSearch *self, const char *message, gboolean is_error);

G_END_DECLS
