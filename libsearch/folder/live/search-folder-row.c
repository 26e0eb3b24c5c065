#include "config.h"

#include "libsearch/folder/read/search-hits-private.h"
#include "search-folder-row-private.h"

/**
 * SearchFolderRow:
 *
 * An item of a [class@Search.FolderContext]: a file, or one of the matches that follow it.
 *
 * A row is made when it is asked for. Its hit and replacement may have to be read from the file,
 * which happens on a thread; [signal@Search.FolderRow::changed] says when they have come.
 */
struct _SearchFolderRow
{
  GObject parent_instance;

  SearchListed *file;
  gint64 index;

  SearchHit hit;
  char *packed_hit;
  char *replacement;
  GError *error;
};

G_DEFINE_FINAL_TYPE (SearchFolderRow, search_folder_row, G_TYPE_OBJECT)

static guint changed_signal;

static void
forget (SearchFolderRow *self)
{
  g_clear_pointer (&self->packed_hit, g_free);
  g_clear_pointer (&self->replacement, g_free);
  g_clear_error (&self->error);
}

static void
search_folder_row_finalize (GObject *object)
{
  SearchFolderRow *self = SEARCH_FOLDER_ROW (object);

  forget (self);
  if (self->file != NULL)
    {
      g_hash_table_remove (self->file->rows, GUINT_TO_POINTER (self->index + 1));
      search_listed_unref (self->file);
    }

  G_OBJECT_CLASS (search_folder_row_parent_class)->finalize (object);
}

static void
search_folder_row_class_init (SearchFolderRowClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = search_folder_row_finalize;

  /**
   * SearchFolderRow::changed:
   *
   * Emitted when anything that the row gives may have changed.
   */
  changed_signal = g_signal_new ("changed", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
}

static void
search_folder_row_init (SearchFolderRow *self)
{
  self->index = -1;
}

SearchFolderRow *
search_folder_row_obtain (SearchListed *file, gint64 index, gboolean *is_new)
{
  SearchFolderRow *self;

  if (file->rows == NULL)
    file->rows = g_hash_table_new (NULL, NULL);
  self = g_hash_table_lookup (file->rows, GUINT_TO_POINTER (index + 1));
  *is_new = self == NULL;
  if (self != NULL)
    return g_object_ref (self);
  self = g_object_new (SEARCH_TYPE_FOLDER_ROW, NULL);
  self->file = search_listed_ref (file);
  self->index = index;
  g_hash_table_insert (file->rows, GUINT_TO_POINTER (index + 1), self);
  return self;
}

SearchListed *
search_folder_row_get_file (SearchFolderRow *self)
{
  return self->file;
}

static void
take_hit (SearchFolderRow *self, const char *at, gsize length)
{
  const char *end = at + length;

  for (gint64 i = 0; i < self->index % SEARCH_PAGE_LENGTH && at < end; i++)
    at = search_hits_unpack (at, &self->hit);
  if (at == end)
    return;
  self->packed_hit = g_memdup2 (at, search_hits_unpack (at, &self->hit) - at);
  search_hits_unpack (self->packed_hit, &self->hit);
}

void
search_folder_row_reset (SearchFolderRow *self)
{
  GBytes *page = self->file->found->first_page;

  forget (self);
  if (page != NULL && self->index >= 0 && self->index < SEARCH_PAGE_LENGTH)
    take_hit (self, g_bytes_get_data (page, NULL), g_bytes_get_size (page));
}

gboolean
search_folder_row_fill (SearchFolderRow *self, const SearchPage *page)
{
  guint64 place = self->index - page->first;

  if (page->found != self->file->found || place >= SEARCH_PAGE_LENGTH)
    return FALSE;
  forget (self);
  take_hit (self, page->hits->str, page->hits->len);
  if (place < page->replacements->len)
    self->replacement = g_strdup (page->replacements->pdata[place]);
  if (page->error != NULL)
    self->error = g_error_copy (page->error);
  else if (self->packed_hit == NULL)
    search_set_changed_error (&self->error);
  return TRUE;
}

void
search_folder_row_announce (SearchFolderRow *self)
{
  g_signal_emit (self, changed_signal, 0);
}

/**
 * search_folder_row_get_path:
 * @self: a row
 *
 * Gets the file that the row is, or is in.
 *
 * Returns: (type filename) (nullable): its path
 */
const char *
search_folder_row_get_path (SearchFolderRow *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_ROW (self), NULL);

  return self->file != NULL ? self->file->found->path : NULL;
}

/**
 * search_folder_row_get_index:
 * @self: a row
 *
 * Tells which of its file's matches the row is.
 *
 * Returns: the index, from 0; -1 for the file's own row
 */
gint64
search_folder_row_get_index (SearchFolderRow *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_ROW (self), -1);

  return self->index;
}

/**
 * search_folder_row_get_n_matches:
 * @self: a row
 *
 * Counts the matches that the row stands for.
 *
 * Returns: a file's number of matches, or 1 for a match
 */
guint64
search_folder_row_get_n_matches (SearchFolderRow *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_ROW (self), 0);

  return self->index >= 0 ? 1 : self->file != NULL ? self->file->found->count : 0;
}

/**
 * search_folder_row_get_error:
 * @self: a row
 *
 * Gets why a file could not be searched, or why a match's hit or replacement could not be read.
 *
 * Returns: (transfer none) (nullable): the error, whose message does not name the file
 */
const GError *
search_folder_row_get_error (SearchFolderRow *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_ROW (self), NULL);

  return self->index < 0 && self->file != NULL ? self->file->found->error : self->error;
}

/**
 * search_folder_row_get_hit:
 * @self: a row
 *
 * Gets the match and its line.
 *
 * Returns: (transfer none) (nullable): the hit, valid until the row changes; `NULL` for a file, or
 *   while it is being read
 */
const SearchHit *
search_folder_row_get_hit (SearchFolderRow *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_ROW (self), NULL);

  return self->packed_hit != NULL ? &self->hit : NULL;
}

/**
 * search_folder_row_get_replacement:
 * @self: a row
 *
 * Gets what would take the match's place, made valid and cut as the text of a hit is.
 *
 * Returns: (nullable): the text; `NULL` for a file, with no replacement, or while it is being read
 */
const char *
search_folder_row_get_replacement (SearchFolderRow *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_ROW (self), NULL);

  return self->replacement;
}

/**
 * search_folder_row_get_n_included:
 * @self: a row
 *
 * Counts the row's matches that a [class@Search.FolderChange] would replace. At first, all would be.
 *
 * Returns: how many
 */
guint64
search_folder_row_get_n_included (SearchFolderRow *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_ROW (self), 0);

  if (self->file == NULL)
    return 0;
  return self->index < 0 ? search_listed_count_included (self->file)
                         : (guint64) search_ticks_include (&self->file->ticks, self->index);
}

/**
 * search_folder_row_set_included:
 * @self: a row
 * @included: whether to replace the match, or all of the file's
 *
 * Ticks or unticks a row, until the query or the folder changes. If a file with an unticked match
 * comes to have more or fewer matches, all of them are unticked.
 */
void
search_folder_row_set_included (SearchFolderRow *self, gboolean included)
{
  g_return_if_fail (SEARCH_IS_FOLDER_ROW (self));

  if (self->file != NULL)
    search_listed_set_included (self->file, self->index, included);
}

/**
 * search_folder_row_get_expanded:
 * @self: a row
 *
 * Tells whether the matches of the row's file have rows. At first they do.
 *
 * Returns: whether they have
 */
gboolean
search_folder_row_get_expanded (SearchFolderRow *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_ROW (self), FALSE);

  return self->file != NULL && !self->file->is_collapsed;
}

/**
 * search_folder_row_set_expanded:
 * @self: a row
 * @expanded: whether the matches of its file are to have rows
 *
 * Shows or hides a file's matches. Hidden ones are still counted and replaced.
 */
void
search_folder_row_set_expanded (SearchFolderRow *self, gboolean expanded)
{
  g_return_if_fail (SEARCH_IS_FOLDER_ROW (self));

  g_autoptr (SearchListed) file = self->file != NULL ? search_listed_ref (self->file) : NULL;

  if (file != NULL)
    search_listed_set_collapsed (file, !expanded);
}
