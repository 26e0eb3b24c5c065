/* The files that were chosen, in order: root by root, and within a folder by name. It holds no
 * descriptor between calls, and only the names in the folders that it is inside. */
#pragma once

#include "search-chosen-private.h"

typedef struct _SearchWalk SearchWalk;

typedef struct
{
  char *path;
  int fd; /* -1 unless it is open already. */
  gboolean is_named;
  GError *error; /* Why this folder, or file of rules, could not be read. */
  gpointer tag;  /* For whoever stands in for a walk. */
  gsize path_room;
} SearchEntry;

SearchWalk *search_walk_new (const SearchChosen *chosen, GCancellable *cancellable);
void search_walk_free (SearchWalk *self);

/* Fills `entry` anew; FALSE at the end, or once cancelled. */
gboolean search_walk_next (SearchWalk *self, SearchEntry *entry);

/* How far it has come, if all that a folder holds were of one size. */
double search_walk_guess_fraction (const SearchWalk *self);

/* Makes it a file that was found in a folder. It starts zeroed, and keeps its memory, since one
 * thread would often free what another allocated. */
void search_entry_set (SearchEntry *entry, const char *path, gpointer tag);
void search_entry_clear (SearchEntry *entry);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchWalk, search_walk_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SearchEntry, search_entry_clear)
