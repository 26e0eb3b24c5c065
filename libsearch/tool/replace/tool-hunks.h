/* Gathers a text's edits into the whole lines that they change. */
#pragma once

#include <libsearch/libsearch.h>

typedef struct
{
  const guint8 *bytes;
  gsize length;
  SearchEdits *edits;
  gboolean only_lf; /* Whether a lone CR is part of its line, as it is to `patch`. */

  /* The current hunk. */
  gsize start;
  gsize end;
  GString *new_lines;
  gsize n_edits_done;
} ToolHunks;

/* `text` must outlive it. */
ToolHunks tool_hunks_begin (GBytes *text, SearchEdits *edits, gboolean only_lf);

/* Moves to the next hunk that changes something. */
gboolean tool_hunks_next (ToolHunks *self);

void tool_hunks_clear (ToolHunks *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ToolHunks, tool_hunks_clear)
