/* What a SearchFolder was told. A search works on a copy, so the folder may change meanwhile. */
#pragma once

#include "libsearch/folder/search-folder.h"

typedef struct
{
  char *path;
  int fd; /* -1 unless it is open already, and `path` only a name. */
} SearchRoot;

typedef struct _SearchChosen SearchChosen;

struct _SearchChosen
{
  SearchFolderFlags flags;
  const char *encoding; /* Normalized, or NULL to detect it. */
  GArray *roots;
  GArray *globs;
};

SearchChosen *search_chosen_new (void);
SearchChosen *search_chosen_copy (const SearchChosen *self);
void search_chosen_free (SearchChosen *self);

void search_chosen_add_root (SearchChosen *self, const char *path, int fd);
void search_chosen_add_glob (SearchChosen *self, SearchGlobKind kind, const char *glob);

/* Whether the globs let a file or folder through. `path` is a root, if `is_named`, and otherwise
 * starts from one. */
gboolean search_chosen_admits (const SearchChosen *self,
                               const char *path,
                               gboolean is_folder,
                               gboolean is_named);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchChosen, search_chosen_free)
