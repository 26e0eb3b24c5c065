/* The files that a command's operands stand for, in order; within a folder, by name. */
#pragma once

#include <glib.h>

typedef struct _ToolWalk ToolWalk;

typedef struct
{
  char *path;
  gboolean in_folder; /* Found by -r, rather than named. */
  GError *error;      /* Why this folder could not be listed. */
} ToolEntry;

/* No operand means standard input, or with `recursive` the working folder. Inside a folder,
 * whatever has one of the names in `left_out`, which may be NULL, is passed over. */
ToolWalk *tool_walk_new (char **operands, gboolean recursive, const char *const *left_out);
void tool_walk_free (ToolWalk *self);

/* Clears `entry` and fills it anew; FALSE at the end. */
gboolean tool_walk_next (ToolWalk *self, ToolEntry *entry);
gboolean tool_walk_has_more (ToolWalk *self);

void tool_entry_clear (ToolEntry *entry);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ToolWalk, tool_walk_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ToolEntry, tool_entry_clear)
