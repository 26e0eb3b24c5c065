/* One file's share of a change: making its new text from the preview, and keeping what it takes to
 * go back. That is the replaced bytes alone, never the whole text. */
#pragma once

#include "libsearch/folder/index/search-stand-ins-private.h"
#include "libsearch/match/search-replacer.h"
#include "search-listing-private.h"

typedef struct
{
  SearchFound *found;
  SearchTicks ticks;

  guint64 n_replaced; /* 0 while the file is old. */
  GError *error;

  /* For a document, what is left for its own thread to do. */
  const SearchStandIn *stand_in;
  SearchEdits *edits;

  /*< private >*/
  GArray
      *places; /* For each replacement: its range in the new text, and where its old text ends. */
  GString *old_texts;
  char *old_digest;
  char *new_digest;
  const char *encoding;
} SearchPatch;

SearchPatch *search_patch_new (SearchListed *file);
void search_patch_free (SearchPatch *self);

/* Each saves the file, or leaves edits for its document, or sets the error. Any thread may call. */
void search_patch_apply (SearchPatch *self,
                         SearchReplacer *replacer,
                         const char *encoding,
                         GArray *stand_ins,
                         GCancellable *cancellable);
void search_patch_undo (SearchPatch *self, GArray *stand_ins, GCancellable *cancellable);

/* Says that the edits were made. */
void search_patch_flip (SearchPatch *self);
