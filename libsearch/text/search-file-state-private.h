/* The reading and writing behind SearchFile. It touches no object, so any thread may do it. */
#pragma once

#include "guess/search-guess-private.h"
#include "search-file.h"

/* What is known of a file, as it was when last read or written. */
typedef struct
{
  GFile *location;
  char *etag;           /* NULL if it was neither. */
  const char *encoding; /* Interned. */
  gboolean bom;
  gboolean is_fallback;
  SearchGuess *guess;   /* NULL if the encoding is in no doubt. */
  GError *irreversible; /* Why it may not be saved in this encoding. */
  const char *line_end;
  gboolean mixed_line_ends;
} SearchFileState;

#define SEARCH_FILE_PROGRESS_SCALE 1000

SearchFileState *search_file_state_copy (const SearchFileState *self);
void search_file_state_free (SearchFileState *self);

/* NULL if there is no such file. */
char *search_file_query_etag (GFile *location);

/* Each of these brings the state up to date, and leaves it unfit for use if it fails. */

GBytes *search_file_state_load (SearchFileState *self,
                                const char *encoding,
                                guint64 max_size,
                                int *progress,
                                GCancellable *cancellable,
                                GError **error);
gboolean search_file_state_save (SearchFileState *self,
                                 SearchText *text,
                                 SearchSaveFlags flags,
                                 GCancellable *cancellable,
                                 GError **error);
gboolean search_file_state_rewrite (SearchFileState *self,
                                    const char *encoding,
                                    SearchRewriteFunc func,
                                    gpointer user_data,
                                    GCancellable *cancellable,
                                    GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchFileState, search_file_state_free)
