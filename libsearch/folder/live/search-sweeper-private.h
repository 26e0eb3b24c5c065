/* Runs one sweep after another on threads, with one index. Between them it signs the files, so that
 * the first search need not wait for that. */
#pragma once

#include "libsearch/folder/index/search-sweep-private.h"
#include "search-mailbox-private.h"

typedef struct _SearchSweeper SearchSweeper;

typedef struct
{
  GPtrArray *found;
  gboolean are_settled;
  SearchSweepStatus status;
  gboolean is_last; /* Then only the error is of use. */
  GError *error;

  /*< private >*/
  SearchSweeper *sweeper;
  guint number;
} SearchNews;

/* `take_news` hears only of the latest sweep. */
SearchSweeper *search_sweeper_new (SearchMailbox *mailbox, SearchLetterFunc take_news);

/* Waits for its threads. Free the mailbox next. */
void search_sweeper_free (SearchSweeper *self);

/* Abandons the sweep under way. Of `sweep` it needs only what describes the search; it copies that,
 * and takes the stand-ins. With no query it only goes on signing. */
void search_sweeper_start (SearchSweeper *self, const SearchSweep *sweep, guint choice);
void search_sweeper_stop (SearchSweeper *self);

gsize search_sweeper_get_signature_size (SearchSweeper *self);

/* For tests: waits until the files are signed. The index may be used until the next start. */
SearchIndex *search_sweeper_join (SearchSweeper *self);
