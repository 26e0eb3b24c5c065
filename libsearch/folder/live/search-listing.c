#include "config.h"

#include "search-listing-private.h"

/* A list view measures its height in an int. Past this, a file has only its own row. */
#define MAX_ROWS 20000000

struct _SearchListing
{
  const SearchListingWatcher *watcher;
  gpointer data;

  GPtrArray *settled;
  GPtrArray *likely; /* Those before `n_passed` have been settled or dropped. */
  guint n_passed;
  GHashTable *by_path;
  SearchTotals totals;

  guint n_untold; /* Rows that were just added side by side, to be told of at once. */
  guint untold_position;
  guint n_restarts; /* A watcher may start another search, which makes the news at hand stale. */
};

gboolean
search_ticks_include (const SearchTicks *self, guint64 index)
{
  gboolean is_exception = index < MAX_ROWS && self->exceptions != NULL &&
                          g_hash_table_contains (self->exceptions, GUINT_TO_POINTER (index));

  return is_exception == self->are_excluded;
}

SearchTicks
search_ticks_copy (const SearchTicks *self)
{
  SearchTicks copy = { self->are_excluded };
  GHashTableIter iter;
  gpointer index;

  if (self->exceptions == NULL)
    return copy;
  copy.exceptions = g_hash_table_new (NULL, NULL);
  g_hash_table_iter_init (&iter, self->exceptions);
  while (g_hash_table_iter_next (&iter, &index, NULL))
    g_hash_table_add (copy.exceptions, index);
  return copy;
}

void
search_ticks_clear (SearchTicks *self)
{
  g_clear_pointer (&self->exceptions, g_hash_table_unref);
}

guint64
search_listed_count_included (const SearchListed *self)
{
  guint64 n_exceptions =
      self->ticks.exceptions != NULL ? g_hash_table_size (self->ticks.exceptions) : 0;

  return self->ticks.are_excluded ? n_exceptions : self->found->count - n_exceptions;
}

SearchListed *
search_listed_ref (SearchListed *self)
{
  return g_rc_box_acquire (self);
}

static void
clear_listed (gpointer data)
{
  SearchListed *self = data;

  search_found_unref (self->found);
  search_ticks_clear (&self->ticks);
  g_clear_pointer (&self->rows, g_hash_table_unref);
}

void
search_listed_unref (SearchListed *self)
{
  g_rc_box_release_full (self, clear_listed);
}

static void
add_to_totals (SearchListing *self, const SearchListed *file, int sign)
{
  self->totals.n_files += sign * (file->found->count > 0);
  self->totals.n_unreadable += sign * (file->found->error != NULL);
  self->totals.n_matches += sign * (gint64) file->found->count;
  self->totals.n_included += sign * (gint64) search_listed_count_included (file);
}

static guint
get_end (const GPtrArray *files)
{
  const SearchListed *last = files->len > 0 ? files->pdata[files->len - 1] : NULL;

  return last != NULL ? last->first_row + last->n_rows : 0;
}

static guint
get_likely_start (SearchListing *self)
{
  return self->n_passed < self->likely->len
             ? ((SearchListed *) self->likely->pdata[self->n_passed])->first_row
             : 0;
}

static guint
get_likely_end (SearchListing *self)
{
  return self->n_passed < self->likely->len ? get_end (self->likely) : 0;
}

guint
search_listing_get_n_rows (SearchListing *self)
{
  return get_end (self->settled) + get_likely_end (self) - get_likely_start (self);
}

static guint
get_position (SearchListing *self, const SearchListed *file)
{
  return file->first_row +
         (file->is_settled ? 0 : get_end (self->settled) - get_likely_start (self));
}

/* The index of the last file that starts at or before a row. */
static guint
bisect (const GPtrArray *files, guint low, guint row)
{
  for (guint high = files->len; high - low > 1;)
    {
      guint middle = low + (high - low) / 2;

      *(((SearchListed *) files->pdata[middle])->first_row <= row ? &low : &high) = middle;
    }
  return low;
}

SearchListed *
search_listing_find_row (SearchListing *self, guint position, gint64 *index)
{
  gboolean is_settled = position < get_end (self->settled);
  GPtrArray *files = is_settled ? self->settled : self->likely;
  guint row = position + (is_settled ? 0 : get_likely_start (self) - get_end (self->settled));
  SearchListed *file;

  if (position >= search_listing_get_n_rows (self))
    return NULL;
  file = files->pdata[bisect (files, is_settled ? 0 : self->n_passed, row)];
  *index = (gint64) (row - file->first_row) - 1;
  return file;
}

/* Returns whether the news at hand still holds. */
static gboolean
tell (SearchListing *self, guint position, guint n_removed, guint n_added)
{
  guint n_restarts = self->n_restarts;

  if (n_removed > 0 || n_added > 0)
    self->watcher->rows_changed (self->data, position, n_removed, n_added);
  return n_restarts == self->n_restarts;
}

static gboolean
tell_untold (SearchListing *self)
{
  guint n_added = self->n_untold;

  self->n_untold = 0;
  return tell (self, self->untold_position, 0, n_added);
}

static guint
count_rows (SearchListing *self, const SearchListed *file)
{
  guint n_others = search_listing_get_n_rows (self) - file->n_rows;

  return 1 +
         (file->is_collapsed ? 0 : MIN (file->found->count, MAX_ROWS - MIN (n_others, MAX_ROWS)));
}

static gboolean
resize (SearchListing *self, SearchListed *file)
{
  GPtrArray *files = file->is_settled ? self->settled : self->likely;
  guint n_old = file->n_rows;
  guint n_new = count_rows (self, file);
  guint n_kept = MIN (n_old, n_new);

  for (guint i = bisect (files, file->is_settled ? 0 : self->n_passed, file->first_row) + 1;
       i < files->len; i++)
    ((SearchListed *) files->pdata[i])->first_row += n_new - n_old;
  file->n_rows = n_new;
  return tell (self, get_position (self, file) + n_kept, n_old - n_kept, n_new - n_kept);
}

static void
append (GPtrArray *files, SearchListed *file, guint first_row)
{
  file->first_row = first_row;
  g_ptr_array_add (files, file);
}

static void
add_file (SearchListing *self, SearchFound *found, gboolean is_settled)
{
  SearchListed *file = g_rc_box_new0 (SearchListed);

  *file = (SearchListed){ self, search_found_ref (found), .is_settled = is_settled };
  file->n_rows = count_rows (self, file);
  if (is_settled)
    append (self->settled, file, get_end (self->settled));
  else
    append (self->likely, file, get_likely_end (self));
  g_hash_table_insert (self->by_path, found->path, file);
  add_to_totals (self, file, 1);

  if (self->n_untold == 0)
    self->untold_position = get_position (self, file);
  self->n_untold += file->n_rows;
}

static gboolean
drop_likely_before (SearchListing *self, const SearchListed *stop)
{
  guint n_removed = 0;
  gboolean drops_all = stop == NULL && self->settled->len == 0;

  if (drops_all)
    g_hash_table_remove_all (self->by_path);
  for (; self->n_passed < self->likely->len && self->likely->pdata[self->n_passed] != stop;
       self->n_passed++)
    {
      SearchListed *file = self->likely->pdata[self->n_passed];

      n_removed += file->n_rows;
      add_to_totals (self, file, -1);
      if (!drops_all)
        g_hash_table_remove (self->by_path, file->found->path);
      file->listing = NULL;
      search_listed_unref (file);
    }
  return tell (self, get_end (self->settled), n_removed, 0);
}

/* With as many matches as before, they are taken for the same ones. Otherwise there is no telling
 * which were to be left alone, so all of them are. */
static gboolean
renew (SearchListing *self, SearchListed *file, SearchFound *found)
{
  g_autoptr (SearchListed) held = search_listed_ref (file);
  g_autoptr (SearchFound) old = file->found;
  guint n_restarts = self->n_restarts;

  add_to_totals (self, file, -1);
  if (found->count != old->count)
    {
      file->ticks.are_excluded = search_listed_count_included (file) < old->count;
      search_ticks_clear (&file->ticks);
    }
  file->found = search_found_ref (found);
  g_hash_table_replace (self->by_path, found->path, file);
  add_to_totals (self, file, 1);
  resize (self, file);
  self->watcher->file_changed (self->data, held, TRUE);
  return n_restarts == self->n_restarts;
}

static gboolean
settle (SearchListing *self, SearchListed *file, SearchFound *found)
{
  if (!tell_untold (self) || !drop_likely_before (self, file))
    return FALSE;
  self->n_passed++;
  file->is_settled = TRUE;
  append (self->settled, file, get_end (self->settled));
  return found == file->found || renew (self, file, found);
}

void
search_listing_add (SearchListing *self, GPtrArray *found, gboolean are_settled)
{
  for (guint i = 0; i < found->len; i++)
    {
      SearchListed *file =
          g_hash_table_lookup (self->by_path, ((SearchFound *) found->pdata[i])->path);

      if (file == NULL)
        add_file (self, found->pdata[i], are_settled);
      else if (are_settled && !file->is_settled && !settle (self, file, found->pdata[i]))
        return;
    }
  tell_untold (self);
}

void
search_listing_drop_likely (SearchListing *self)
{
  drop_likely_before (self, NULL);
}

void
search_listing_unsettle (SearchListing *self)
{
  GPtrArray *files = self->settled;

  for (guint i = 0; i < files->len; i++)
    ((SearchListed *) files->pdata[i])->is_settled = FALSE;
  for (guint i = self->n_passed; i < self->likely->len; i++)
    append (files, self->likely->pdata[i], get_end (files));
  self->settled = self->likely;
  g_ptr_array_set_size (self->settled, 0);
  self->likely = files;
  self->n_passed = 0;
  self->n_restarts++;
}

void
search_listing_clear (SearchListing *self)
{
  search_listing_unsettle (self);
  search_listing_drop_likely (self);
}

void
search_listed_set_collapsed (SearchListed *self, gboolean is_collapsed)
{
  self->is_collapsed = is_collapsed;
  if (self->listing != NULL)
    resize (self->listing, self);
  if (self->listing != NULL)
    self->listing->watcher->file_changed (self->listing->data, self, FALSE);
}

void
search_listed_set_included (SearchListed *self, gint64 index, gboolean included)
{
  if (self->listing == NULL || index >= (gint64) self->found->count)
    return;
  add_to_totals (self->listing, self, -1);
  if (index < 0)
    {
      search_ticks_clear (&self->ticks);
      self->ticks.are_excluded = !included;
    }
  else
    {
      if (self->ticks.exceptions == NULL)
        self->ticks.exceptions = g_hash_table_new (NULL, NULL);
      if (included ? !self->ticks.are_excluded : self->ticks.are_excluded)
        g_hash_table_remove (self->ticks.exceptions, GUINT_TO_POINTER (index));
      else
        g_hash_table_add (self->ticks.exceptions, GUINT_TO_POINTER (index));
    }
  add_to_totals (self->listing, self, 1);
  self->listing->watcher->file_changed (self->listing->data, self, FALSE);
}

const SearchTotals *
search_listing_get_totals (SearchListing *self)
{
  return &self->totals;
}

GPtrArray *
search_listing_get_settled (SearchListing *self)
{
  return self->settled;
}

SearchListing *
search_listing_new (const SearchListingWatcher *watcher, gpointer data)
{
  SearchListing *self = g_new0 (SearchListing, 1);

  *self = (SearchListing){ watcher, data, g_ptr_array_new (), g_ptr_array_new (),
                           .by_path = g_hash_table_new (g_str_hash, g_str_equal) };
  return self;
}

static void
tell_nobody (gpointer data, guint position, guint n_removed, guint n_added)
{
}

void
search_listing_free (SearchListing *self)
{
  self->watcher = &(SearchListingWatcher){ tell_nobody };
  search_listing_clear (self);
  g_ptr_array_unref (self->settled);
  g_ptr_array_unref (self->likely);
  g_hash_table_unref (self->by_path);
  g_free (self);
}
