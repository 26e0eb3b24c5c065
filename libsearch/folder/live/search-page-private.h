/* Some hits of one file, loaded because their rows are being looked at. */
#pragma once

#include "libsearch/folder/choose/search-chosen-private.h"
#include "libsearch/folder/index/search-found-private.h"
#include "libsearch/match/search-replacer.h"
#include "libsearch/text/search-file.h"

typedef struct
{
  SearchFound *found;
  guint64 first; /* The index of its first hit. */

  GString *hits;           /* Packed. There are too few if the file has changed. */
  GPtrArray *replacements; /* For each hit, if a replacer was given. */
  GError *error;
} SearchPage;

SearchPage *search_page_new (SearchFound *found, guint64 first);
void search_page_free (SearchPage *self);

/* `replacer` may be NULL. */
void search_page_load (SearchPage *self,
                       const SearchChosen *chosen,
                       SearchMatcher *matcher,
                       SearchReplacer *replacer,
                       GCancellable *cancellable);

/* Loads a file whole, as replacing in it must. */
SearchText *search_load_for_replacing (const char *path,
                                       const char *encoding,
                                       SearchFile **file,
                                       GCancellable *cancellable,
                                       GError **error);

gboolean search_set_changed_error (GError **error);
