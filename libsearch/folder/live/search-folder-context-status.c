/* What a SearchFolderContext says of its search. */
#include "config.h"

#include "search-folder-context-private.h"

/**
 * search_folder_context_get_busy:
 * @self: a context
 *
 * Tells whether the list may still change without being asked to.
 *
 * Returns: whether it may
 */
gboolean
search_folder_context_get_busy (SearchFolderContext *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_CONTEXT (self), FALSE);

  return self->is_busy;
}

/**
 * search_folder_context_get_progress:
 * @self: a context
 *
 * Gets how far the search has come, going by how many files the last one met, or at first by its
 * place in the tree.
 *
 * Returns: a fraction from 0 to 1
 */
double
search_folder_context_get_progress (SearchFolderContext *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_CONTEXT (self), 0);

  return self->is_busy ? self->status.fraction : 1;
}

/**
 * search_folder_context_get_error:
 * @self: a context
 *
 * Gets what is wrong with the query, or else with the replacement. A file's error is in its row.
 *
 * Returns: (transfer none) (nullable): the error
 */
const GError *
search_folder_context_get_error (SearchFolderContext *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_CONTEXT (self), NULL);

  return self->error != NULL ? self->error : self->replacement_error;
}

/**
 * search_folder_context_get_n_searched:
 * @self: a context
 *
 * Counts the files that the search has dealt with so far.
 *
 * Returns: how many
 */
guint64
search_folder_context_get_n_searched (SearchFolderContext *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_CONTEXT (self), 0);

  return self->status.n_searched;
}

/**
 * search_folder_context_get_n_files:
 * @self: a context
 *
 * Counts the files that have matches.
 *
 * Returns: how many so far
 */
guint64
search_folder_context_get_n_files (SearchFolderContext *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_CONTEXT (self), 0);

  return search_listing_get_totals (self->listing)->n_files;
}

/**
 * search_folder_context_get_n_unreadable:
 * @self: a context
 *
 * Counts the files and folders that could not be read.
 *
 * Returns: how many so far
 */
guint64
search_folder_context_get_n_unreadable (SearchFolderContext *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_CONTEXT (self), 0);

  return search_listing_get_totals (self->listing)->n_unreadable;
}

/**
 * search_folder_context_get_n_matches:
 * @self: a context
 *
 * Counts the matches. Only the first 20 million have rows.
 *
 * Returns: how many so far
 */
guint64
search_folder_context_get_n_matches (SearchFolderContext *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_CONTEXT (self), 0);

  return search_listing_get_totals (self->listing)->n_matches;
}

/**
 * search_folder_context_get_n_included:
 * @self: a context
 *
 * Counts the matches that are ticked; see [method@Search.FolderRow.set_included].
 *
 * Returns: how many so far
 */
guint64
search_folder_context_get_n_included (SearchFolderContext *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_CONTEXT (self), 0);

  return search_listing_get_totals (self->listing)->n_included;
}

/**
 * search_folder_context_get_signature_size:
 * @self: a context
 *
 * Gets the memory that signatures take: a twentieth of the files' size, and at most 256 MiB. It
 * grows for a while after the first search.
 *
 * Returns: the size in bytes
 */
gsize
search_folder_context_get_signature_size (SearchFolderContext *self)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_CONTEXT (self), 0);

  return search_sweeper_get_signature_size (self->sweeper);
}
