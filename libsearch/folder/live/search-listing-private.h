/* The files that have results, and where their rows lie in one flat list. A row is only a number
 * until someone asks for it.
 *
 * Files are either settled or, after those, likely. Settling them in order turns the one list into
 * the other, and moves no row that stays. */
#pragma once

#include "libsearch/folder/index/search-found-private.h"

#include <gio/gio.h>

/* Which matches of a file are to be replaced. */
typedef struct
{
  gboolean are_excluded;
  GHashTable *exceptions; /* Their indexes; may be NULL. */
} SearchTicks;

typedef struct _SearchListing SearchListing;

typedef struct
{
  SearchListing *listing; /* NULL once it is no longer listed. */
  SearchFound *found;
  SearchTicks ticks;
  gboolean is_collapsed;
  GHashTable *rows; /* Those that exist, by index plus one; may be NULL. They keep this alive. */

  /*< private >*/
  gboolean is_settled;
  guint first_row; /* Counted within the settled files, or within the likely ones. */
  guint n_rows;
} SearchListed;

typedef struct
{
  guint64 n_files;
  guint64 n_unreadable;
  guint64 n_matches;
  guint64 n_included;
} SearchTotals;

typedef struct
{
  /* Either may change the listing. */
  void (*rows_changed) (gpointer data, guint position, guint n_removed, guint n_added);
  void (*file_changed) (gpointer data, SearchListed *file, gboolean has_new_hits);
} SearchListingWatcher;

SearchListing *search_listing_new (const SearchListingWatcher *watcher, gpointer data);
void search_listing_free (SearchListing *self);

const SearchTotals *search_listing_get_totals (SearchListing *self);
guint search_listing_get_n_rows (SearchListing *self);

/* `index` is that of the row's match, or -1 for the file's own row. */
SearchListed *search_listing_find_row (SearchListing *self, guint position, gint64 *index);
GPtrArray *search_listing_get_settled (SearchListing *self);

void search_listing_clear (SearchListing *self);
void search_listing_add (SearchListing *self, GPtrArray *found, gboolean are_settled);
void search_listing_unsettle (SearchListing *self);
void search_listing_drop_likely (SearchListing *self);

SearchListed *search_listed_ref (SearchListed *self);
void search_listed_unref (SearchListed *self);
void search_listed_set_collapsed (SearchListed *self, gboolean is_collapsed);
void search_listed_set_included (SearchListed *self, gint64 index, gboolean included);
guint64 search_listed_count_included (const SearchListed *self);

gboolean search_ticks_include (const SearchTicks *self, guint64 index);
SearchTicks search_ticks_copy (const SearchTicks *self);
void search_ticks_clear (SearchTicks *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchListed, search_listed_unref)
