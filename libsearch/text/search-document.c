#include "config.h"

#include "search-document-private.h"
#include "search-text-private.h"

typedef struct
{
  SearchWatchFunc func;
  gpointer user_data;
} Watcher;

/**
 * SearchDocument:
 *
 * Text that can be edited, and that hands out snapshots of itself.
 *
 * An edit takes logarithmic time and copies a few KiB; snapshots share all the rest. Offsets are in
 * bytes: an editor that counts characters converts them with the snapshot.
 *
 * A document belongs to one thread. Its snapshots may go to any.
 */
struct _SearchDocument
{
  GObject parent_instance;

  SearchText *snapshot;
  GArray *watchers;
  gsize chunk_size;
};

G_DEFINE_FINAL_TYPE (SearchDocument, search_document, G_TYPE_OBJECT)

static guint changed_signal;

static void
search_document_finalize (GObject *object)
{
  SearchDocument *self = SEARCH_DOCUMENT (object);

  search_text_release (self->snapshot);
  g_array_unref (self->watchers);

  G_OBJECT_CLASS (search_document_parent_class)->finalize (object);
}

static void
search_document_class_init (SearchDocumentClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = search_document_finalize;

  /**
   * SearchDocument::changed:
   * @self: the document
   * @start: the offset of the edit
   * @n_removed: how many bytes went
   * @n_added: how many came in their place
   *
   * Emitted after each edit.
   */
  changed_signal = g_signal_new ("changed", SEARCH_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 3, G_TYPE_UINT64, G_TYPE_UINT64, G_TYPE_UINT64);
}

static void
search_document_init (SearchDocument *self)
{
  self->snapshot = search_text_new_from_rope (NULL);
  self->watchers = g_array_new (FALSE, FALSE, sizeof (Watcher));
  self->chunk_size = SEARCH_ROPE_CHUNK_SIZE;
}

/**
 * search_document_new:
 * @text: (nullable): what it holds at first, or `NULL` for nothing
 *
 * Makes a document, without copying or reading @text.
 *
 * The first edit, or the first question about characters or lines, reads all of @text. To keep
 * that off the main thread, call [method@Search.Text.get_n_lines] on the thread that loads it.
 *
 * Returns: (transfer full): a new document
 */
SearchDocument *
search_document_new (SearchText *text)
{
  SearchDocument *self;

  g_return_val_if_fail (text == NULL || SEARCH_IS_TEXT (text), NULL);

  self = g_object_new (SEARCH_TYPE_DOCUMENT, NULL);
  if (text != NULL)
    g_set_object (&self->snapshot, text);
  return self;
}

/**
 * search_document_get_snapshot:
 * @self: a document
 *
 * Gets the text as it is now, in constant time. Later edits leave it as it is.
 *
 * Returns: (transfer full): the text; the same object until the next edit
 */
SearchText *
search_document_get_snapshot (SearchDocument *self)
{
  g_return_val_if_fail (SEARCH_IS_DOCUMENT (self), NULL);

  return g_object_ref (self->snapshot);
}

static void
apply_change (SearchDocument *self, SearchText *snapshot, SearchChange change)
{
  g_object_ref (snapshot);
  search_text_release (self->snapshot);
  self->snapshot = snapshot;

  for (guint i = 0; i < self->watchers->len; i++)
    {
      const Watcher *watcher = &g_array_index (self->watchers, Watcher, i);

      watcher->func (&change, watcher->user_data);
    }
  g_signal_emit (self, changed_signal, 0, change.start, change.old_end - change.start,
                 change.new_end - change.start);
}

/**
 * search_document_set_text:
 * @self: a document
 * @text: the new content
 *
 * Replaces everything, as one edit, without copying or reading @text.
 */
void
search_document_set_text (SearchDocument *self, SearchText *text)
{
  g_return_if_fail (SEARCH_IS_DOCUMENT (self));
  g_return_if_fail (SEARCH_IS_TEXT (text));

  apply_change (
      self, text,
      (SearchChange){ 0, search_text_get_length (self->snapshot), search_text_get_length (text) });
}

/**
 * search_document_replace:
 * @self: a document
 * @start: the offset of the first byte to remove
 * @end: the offset just past the last; @start to remove nothing
 * @bytes: (array length=length) (nullable): what to put there
 * @length: the length of @bytes; 0 to insert nothing
 *
 * Inserts, deletes or replaces. The range must lie inside the text.
 */
void
search_document_replace (
    SearchDocument *self, guint64 start, guint64 end, const guint8 *bytes, gsize length)
{
  g_autoptr (SearchText) snapshot = NULL;
  SearchRope *rope;

  g_return_if_fail (SEARCH_IS_DOCUMENT (self));
  g_return_if_fail (start <= end && end <= search_text_get_length (self->snapshot));
  g_return_if_fail (bytes != NULL || length == 0);

  if (start == end && length == 0)
    return;

  rope = search_rope_replace (search_text_get_rope (self->snapshot), start, end, bytes, length,
                              self->chunk_size);
  snapshot = search_text_new_from_rope (rope);
  search_rope_unref (rope);
  apply_change (self, snapshot, (SearchChange){ start, end, start + length });
}

void
search_document_watch (SearchDocument *self, SearchWatchFunc func, gpointer user_data)
{
  Watcher watcher = { func, user_data };

  g_array_append_val (self->watchers, watcher);
}

void
search_document_unwatch (SearchDocument *self, gpointer user_data)
{
  for (guint i = self->watchers->len; i-- > 0;)
    if (g_array_index (self->watchers, Watcher, i).user_data == user_data)
      g_array_remove_index (self->watchers, i);
}

void
search_document_set_chunk_size (SearchDocument *self, gsize chunk_size)
{
  self->chunk_size = chunk_size;
}
