#include "config.h"

#include "libsearch/folder/search-folder-private.h"
#include "libsearch/text/search-document-private.h"
#include "search-folder-context-private.h"

/* Longer than the gap between two keystrokes. */
#define PAUSE_AFTER_EDIT (400 * G_TIME_SPAN_MILLISECOND)

/**
 * SearchFolderContext:
 *
 * The matches of a changing query in a folder: find in files as you type.
 *
 * It is a list of [class@Search.FolderRow]: each file that has matches or could not be read, followed
 * by its matches. The search runs on threads, and rows come as they are found. The totals are exact
 * once it is no longer busy. Memory follows the number of files, not of matches.
 *
 * After the first search it keeps a small signature of each file, so that later ones read few. Every
 * search still looks at each file's size, times and inode, so a signature never costs a match. The
 * disk is not watched; see [method@Search.FolderContext.refresh].
 *
 * A context belongs to one thread. Its signals come from the main context that was the thread's
 * default when it was made, or from within its own functions.
 */

static void list_model_init (GListModelInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (SearchFolderContext,
                               search_folder_context,
                               G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (G_TYPE_LIST_MODEL, list_model_init))

static guint changed_signal;

static GType
get_item_type (GListModel *model)
{
  return SEARCH_TYPE_FOLDER_ROW;
}

static guint
get_n_items (GListModel *model)
{
  return search_listing_get_n_rows (SEARCH_FOLDER_CONTEXT (model)->listing);
}

static gpointer
get_item (GListModel *model, guint position)
{
  SearchFolderContext *self = SEARCH_FOLDER_CONTEXT (model);
  gint64 index;
  SearchListed *file = search_listing_find_row (self->listing, position, &index);

  return file != NULL ? search_pager_get_row (self->pager, file, index) : NULL;
}

static void
list_model_init (GListModelInterface *iface)
{
  iface->get_item_type = get_item_type;
  iface->get_n_items = get_n_items;
  iface->get_item = get_item;
}

static void
announce (SearchFolderContext *self)
{
  g_signal_emit (self, changed_signal, 0);
}

static void
tell_of_rows (gpointer self, guint position, guint n_removed, guint n_added)
{
  g_list_model_items_changed (self, position, n_removed, n_added);
}

static void
tell_of_file (gpointer data, SearchListed *file, gboolean has_new_hits)
{
  SearchFolderContext *self = data;

  search_pager_update_file (self->pager, file, has_new_hits);
  if (!has_new_hits)
    announce (self);
}

static void
update_replacer (SearchFolderContext *self)
{
  SearchMatcher *matcher = self->status.matcher;

  g_clear_object (&self->replacer);
  g_clear_error (&self->replacement_error);
  if (matcher != NULL && self->replacement != NULL)
    self->replacer = search_replacer_new (matcher, self->replacement, self->replace_flags,
                                          &self->replacement_error);
  search_pager_set_source (self->pager, self->chosen, matcher, self->replacer);
}

static void
take_news (gpointer letter, gpointer owner)
{
  SearchFolderContext *self = owner;
  SearchNews *news = letter;
  SearchMatcher *matcher = self->status.matcher;

  if (news->is_last)
    {
      self->is_busy = FALSE;
      self->error = g_steal_pointer (&news->error);
      search_listing_drop_likely (self->listing);
    }
  else
    {
      self->status = news->status;
      self->status.matcher = matcher;
      /* There are no rows before there is a matcher, so this calls no handler. */
      if (matcher == NULL && g_set_object (&self->status.matcher, news->status.matcher))
        update_replacer (self);
      search_listing_add (self->listing, news->found, news->are_settled);
    }
  announce (self);
}

static void
start_sweep (SearchFolderContext *self, gboolean has_likely)
{
  SearchSweep sweep = {
    .chosen = self->chosen,
    .query = self->query,
    .query_number = self->query_number,
    .has_likely = has_likely,
    .registry = self->registry,
    .stand_ins = search_stand_ins_new (self->documents),
  };

  g_source_set_ready_time (self->pause, -1);
  g_clear_error (&self->error);
  self->is_busy = self->query != NULL;
  self->status = (SearchSweepStatus){ self->status.matcher };
  search_sweeper_start (self->sweeper, &sweep, self->choice_number);
}

static void
start_afresh (SearchFolderContext *self)
{
  self->query_number++;
  g_clear_object (&self->status.matcher);
  update_replacer (self);
  start_sweep (self, FALSE);
  search_listing_clear (self->listing);
  announce (self);
}

static void
announce_late (gpointer letter, gpointer self)
{
  announce (self);
}

static void
refresh_at (SearchFolderContext *self, gint64 time)
{
  gboolean was_busy = self->is_busy;

  if (self->query == NULL)
    return;
  search_sweeper_stop (self->sweeper);
  g_source_set_ready_time (self->pause, time);
  self->is_busy = TRUE;
  /* Other watchers of an edited document have yet to hear of it. */
  if (!was_busy)
    search_mailbox_post (self->mailbox, announce_late, NULL, NULL);
}

static void
follow_edit (const SearchChange *change, gpointer self)
{
  refresh_at (self, g_get_monotonic_time () + PAUSE_AFTER_EDIT);
}

static gboolean
end_pause (GSource *source, GSourceFunc callback, gpointer self)
{
  search_folder_context_refresh (self);
  return G_SOURCE_CONTINUE;
}

static void
unwatch (gpointer path, gpointer document, gpointer self)
{
  search_document_unwatch (document, self);
}

static void
search_folder_context_finalize (GObject *object)
{
  SearchFolderContext *self = SEARCH_FOLDER_CONTEXT (object);

  search_sweeper_free (self->sweeper);
  search_pager_free (self->pager);
  search_mailbox_free (self->mailbox);
  search_listing_free (self->listing);
  g_source_destroy (self->pause);
  g_source_unref (self->pause);
  g_hash_table_foreach (self->documents, unwatch, self);
  g_hash_table_unref (self->documents);
  search_chosen_free (self->chosen);
  g_clear_pointer (&self->query, search_query_free);
  g_clear_object (&self->registry);
  g_clear_object (&self->status.matcher);
  g_clear_object (&self->replacer);
  g_clear_error (&self->error);
  g_clear_error (&self->replacement_error);
  g_free (self->replacement);

  G_OBJECT_CLASS (search_folder_context_parent_class)->finalize (object);
}

static void
search_folder_context_class_init (SearchFolderContextClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = search_folder_context_finalize;

  /**
   * SearchFolderContext::changed:
   *
   * Emitted when the totals, the progress, the error or being busy may have changed.
   */
  changed_signal = g_signal_new ("changed", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
}

static void
search_folder_context_init (SearchFolderContext *self)
{
  static const SearchListingWatcher watcher = { tell_of_rows, tell_of_file };
  static GSourceFuncs pause_funcs = { .dispatch = end_pause };

  self->chosen = search_chosen_new ();
  self->documents = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_object_unref);
  self->mailbox = search_mailbox_new (self);
  self->sweeper = search_sweeper_new (self->mailbox, take_news);
  self->pager = search_pager_new (self->mailbox);
  self->listing = search_listing_new (&watcher, self);
  self->pause = g_source_new (&pause_funcs, sizeof (GSource));
  g_source_set_callback (self->pause, NULL, self, NULL);
  g_source_attach (self->pause, g_main_context_get_thread_default ());
}

/**
 * search_folder_context_new:
 * @registry: (nullable): the strategies to choose from, or `NULL` for the default ones
 *
 * Makes a context with no files and no query.
 *
 * Returns: (transfer full): the context
 */
SearchFolderContext *
search_folder_context_new (SearchRegistry *registry)
{
  SearchFolderContext *self;

  g_return_val_if_fail (registry == NULL || SEARCH_IS_REGISTRY (registry), NULL);

  self = g_object_new (SEARCH_TYPE_FOLDER_CONTEXT, NULL);
  g_set_object (&self->registry, registry);
  return self;
}

/**
 * search_folder_context_set_folder:
 * @self: a context
 * @folder: the files to search; later changes to it have no effect
 *
 * Searches other files. Those that were searched before keep their signatures. Only regular files
 * are read, and by their paths.
 */
void
search_folder_context_set_folder (SearchFolderContext *self, SearchFolder *folder)
{
  g_return_if_fail (SEARCH_IS_FOLDER_CONTEXT (self) && SEARCH_IS_FOLDER (folder));

  search_chosen_free (self->chosen);
  self->chosen = search_folder_copy_chosen (folder);
  self->choice_number++;
  start_afresh (self);
}

/**
 * search_folder_context_set_query:
 * @self: a context
 * @query: (nullable): what to search for, or `NULL` for no search; it is copied
 *
 * Empties the list and starts a search, unless the query is the same as before. It does not wait.
 */
void
search_folder_context_set_query (SearchFolderContext *self, const SearchQuery *query)
{
  g_return_if_fail (SEARCH_IS_FOLDER_CONTEXT (self));

  if (query == self->query ||
      (query != NULL && self->query != NULL && search_query_equal (query, self->query)))
    return;
  g_clear_pointer (&self->query, search_query_free);
  self->query = query != NULL ? search_query_copy (query) : NULL;
  start_afresh (self);
}

/**
 * search_folder_context_set_document:
 * @self: a context
 * @path: (type filename): any name of a file that exists
 * @document: (nullable): its text as it is being edited, or `NULL` to go back to the disk
 *
 * Lets an open document stand in for its file. The results follow its edits, after a short pause.
 * A document stands in for one file at a time.
 */
void
search_folder_context_set_document (SearchFolderContext *self,
                                    const char *path,
                                    SearchDocument *document)
{
  SearchDocument *old;

  g_return_if_fail (SEARCH_IS_FOLDER_CONTEXT (self) && path != NULL);
  g_return_if_fail (document == NULL || SEARCH_IS_DOCUMENT (document));

  old = g_hash_table_lookup (self->documents, path);
  if (old == document)
    return;
  if (old != NULL)
    search_document_unwatch (old, self);
  g_hash_table_remove (self->documents, path);
  if (document != NULL)
    {
      g_hash_table_insert (self->documents, g_strdup (path), g_object_ref (document));
      search_document_watch (document, follow_edit, self);
    }
  refresh_at (self, 0);
}

/**
 * search_folder_context_set_replacement:
 * @self: a context
 * @replacement: (nullable): as for [ctor@Search.Replacer.new], or `NULL` for none
 * @flags: how to replace
 *
 * Makes the list a preview: each match's row also gives what would take its place.
 * [class@Search.FolderChange] carries it out.
 */
void
search_folder_context_set_replacement (SearchFolderContext *self,
                                       const char *replacement,
                                       SearchReplaceFlags flags)
{
  g_return_if_fail (SEARCH_IS_FOLDER_CONTEXT (self));

  if (g_strcmp0 (replacement, self->replacement) == 0 && flags == self->replace_flags)
    return;
  g_free (self->replacement);
  self->replacement = g_strdup (replacement);
  self->replace_flags = flags;
  update_replacer (self);
  announce (self);
}

/**
 * search_folder_context_refresh:
 * @self: a context
 *
 * Looks at the disk again, and reads only what has changed. The other rows stay as they are.
 */
void
search_folder_context_refresh (SearchFolderContext *self)
{
  g_return_if_fail (SEARCH_IS_FOLDER_CONTEXT (self));

  search_listing_unsettle (self->listing);
  start_sweep (self, TRUE);
  announce (self);
}

/**
 * search_folder_context_wait:
 * @self: a context
 * @error: where to put the context's error
 *
 * Blocks until the list is complete and every row that is held has been read. It needs no main loop.
 *
 * Returns: `FALSE` if the context has an error
 */
gboolean
search_folder_context_wait (SearchFolderContext *self, GError **error)
{
  g_return_val_if_fail (SEARCH_IS_FOLDER_CONTEXT (self), FALSE);

  while (self->is_busy || search_pager_is_busy (self->pager))
    if (g_source_get_ready_time (self->pause) >= 0)
      search_folder_context_refresh (self);
    else
      search_mailbox_wait (self->mailbox);
  if (search_folder_context_get_error (self) == NULL)
    return TRUE;
  g_propagate_error (error, g_error_copy (search_folder_context_get_error (self)));
  return FALSE;
}
