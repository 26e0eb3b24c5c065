#pragma once

#include "libsearch/folder/search-folder-context.h"
#include "search-pager-private.h"
#include "search-sweeper-private.h"

struct _SearchFolderContext
{
  GObject parent_instance;

  SearchRegistry *registry;
  SearchChosen *chosen;
  SearchQuery *query;
  GHashTable *documents; /* By path. */
  char *replacement;
  SearchReplaceFlags replace_flags;
  guint choice_number;
  guint query_number;

  SearchMailbox *mailbox;
  SearchSweeper *sweeper;
  SearchPager *pager;
  SearchListing *listing;
  GSource *pause; /* Ends a while after the last edit of a document. */

  gboolean is_busy;
  SearchSweepStatus status;
  SearchReplacer *replacer;
  GError *error;
  GError *replacement_error;
};
