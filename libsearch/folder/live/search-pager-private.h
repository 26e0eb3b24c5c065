/* Keeps the rows that exist filled in, by loading their pages on a thread. Rows that nobody holds
 * any longer are not loaded, so scrolling far costs only what is seen. */
#pragma once

#include "search-folder-row-private.h"
#include "search-mailbox-private.h"

typedef struct _SearchPager SearchPager;

SearchPager *search_pager_new (SearchMailbox *mailbox);

/* Waits for its thread. Free the mailbox next. */
void search_pager_free (SearchPager *self);

/* Says how to load from now on, and loads every row again. All three may be NULL. */
void search_pager_set_source (SearchPager *self,
                              const SearchChosen *chosen,
                              SearchMatcher *matcher,
                              SearchReplacer *replacer);

SearchFolderRow *search_pager_get_row (SearchPager *self, SearchListed *file, gint64 index);

/* Tells a file's rows that it changed. */
void search_pager_update_file (SearchPager *self, SearchListed *file, gboolean has_new_hits);

gboolean search_pager_is_busy (SearchPager *self);
