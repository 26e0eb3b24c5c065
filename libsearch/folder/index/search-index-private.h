/* What earlier searches learnt of a folder's files. One thread has it at a time, though that one's
 * helpers may work on different records. */
#pragma once

#include "libsearch/folder/choose/search-chosen-private.h"
#include "search-found-private.h"

/* Files that come after this is reached have no signature, and are read for every query. */
#define SEARCH_MAX_SIGNATURES_SIZE ((gsize) 256 << 20)

typedef struct
{
  /* All that follows is about the version with this stamp. */
  SearchStamp stamp;
  guint8 *signature;
  guint signature_length;
  gboolean is_binary;
  SearchFound *found;  /* NULL if there was nothing. */
  guint query;         /* Which one `found` is the answer to; 0 for none. */
  guint ruled_out_for; /* The last one that the signature ruled out. */

  guint last_walk;
  guint place; /* In the listing, if it is there. */
  char path[];
} SearchRecord;

typedef struct
{
  GHashTable *records; /* By path. */
  GPtrArray *unhashed; /* Those of a first walk wait here, so that its results come sooner. */
  GPtrArray *listing;  /* Those that the last whole walk met, in order. */
  guint choice;        /* Which choice of files that walk had. */
  guint n_walks;
  const char *encoding;
  GString *sample; /* A little from files all over the folder, to tell a matcher what is rare. */
  guint n_sampled;
  gsize max_size;
  gsize size; /* Atomic: of the signatures. */
} SearchIndex;

SearchIndex *search_index_new (void);
void search_index_free (SearchIndex *self);

/* Makes the index fit for a choice of files, numbered from 1. */
void search_index_adopt (SearchIndex *self, const SearchChosen *chosen, guint choice);

/* Finds or makes a record. `place` is where in the listing to look first, and is moved past it.
 * Unless this or an earlier call says `may_recur`, no path comes twice in one walk. */
SearchRecord *
search_index_get (SearchIndex *self, const char *path, gboolean may_recur, guint *place);

/* Takes the listing of a whole walk. */
void search_index_set_listing (SearchIndex *self, GPtrArray *listing);

/* Makes the record that of the file as it now is, forgetting what no longer holds. */
void search_index_restamp (SearchIndex *self, SearchRecord *record, const struct stat *status);

/* Signs what is listed and has no signature, on all cores. */
void search_index_sign (SearchIndex *self, const SearchChosen *chosen, GCancellable *cancellable);
