#include "config.h"

#include "folder/editor-folder-documents.h"

/* More edits than this are made in groups, since each costs the buffer much more than its text. */
#define MAX_SPLICES 200

struct EditorStandIns
{
  SearchFolderContext *context;
  GHashTable *documents; /* By path. */
};

static GHashTable *
new_table (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_object_unref);
}

static SearchDocument *
get_text (EditorDocument *document)
{
  return search_gtk_mirror_get_document (editor_document_get_mirror (document));
}

EditorStandIns *
editor_stand_ins_new (SearchFolderContext *context)
{
  EditorStandIns *self = g_new (EditorStandIns, 1);

  *self = (EditorStandIns){ g_object_ref (context), new_table () };
  return self;
}

void
editor_stand_ins_free (EditorStandIns *self)
{
  g_object_unref (self->context);
  g_hash_table_unref (self->documents);
  g_free (self);
}

static gboolean
has_read_its_file (EditorDocument *document)
{
  return !editor_document_is_loading (document) &&
         search_file_get_etag (editor_document_get_file (document)) != NULL;
}

void
editor_stand_ins_update (EditorStandIns *self, GPtrArray *documents, gboolean all)
{
  g_autoptr (GHashTable) old = self->documents;
  GHashTableIter iter;
  gpointer path, document;

  self->documents = new_table ();
  for (guint i = 0; i < documents->len; i++)
    {
      GFile *location = editor_document_get_location (document = documents->pdata[i]);

      if (location != NULL && g_file_peek_path (location) != NULL && has_read_its_file (document) &&
          (all || editor_document_is_modified (document)))
        g_hash_table_insert (self->documents, g_file_get_path (location), g_object_ref (document));
    }

  g_hash_table_iter_init (&iter, old);
  while (g_hash_table_iter_next (&iter, &path, &document))
    if (g_hash_table_lookup (self->documents, path) != document)
      search_folder_context_set_document (self->context, path, NULL);
  g_hash_table_iter_init (&iter, self->documents);
  while (g_hash_table_iter_next (&iter, &path, &document))
    search_folder_context_set_document (self->context, path, get_text (document));
}

/* Edits that touch stay together, so that each lies in just one range. */
static GArray *
group_edits (SearchEdits *edits)
{
  GArray *ranges = g_array_new (FALSE, FALSE, sizeof (SearchRange));
  gsize n_edits = search_edits_get_n_edits (edits);
  gsize group_size = n_edits / MAX_SPLICES + 1;

  for (gsize i = 0; i < n_edits; i++)
    {
      SearchRange *last = i > 0 ? &g_array_index (ranges, SearchRange, ranges->len - 1) : NULL;
      SearchRange range;

      search_edits_get_range (edits, i, &range);
      if (last != NULL && (i % group_size != 0 || range.start - last->end < 2))
        last->end = range.end;
      else
        g_array_append_val (ranges, range);
    }
  return ranges;
}

static gboolean
has_text (gpointer path, gpointer document, gpointer text)
{
  return get_text (document) == text;
}

gboolean
editor_stand_ins_edit (EditorStandIns *self, SearchDocument *document, SearchEdits *edits)
{
  g_autoptr (EditorDocument) open =
      g_object_ref (g_hash_table_find (self->documents, has_text, document));
  SearchGtkMirror *mirror = editor_document_get_mirror (open);
  g_autoptr (GArray) ranges = group_edits (edits);
  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func ((GDestroyNotify) g_bytes_unref);

  for (guint i = 0; i < ranges->len; i++)
    {
      g_ptr_array_add (texts, search_edits_apply (edits, &g_array_index (ranges, SearchRange, i)));
      if (!search_gtk_mirror_check_text (mirror, texts->pdata[i], NULL))
        return FALSE;
    }

  gtk_text_buffer_begin_user_action (search_gtk_mirror_get_buffer (mirror));
  for (guint i = ranges->len; i-- > 0;)
    search_gtk_mirror_splice (mirror, &g_array_index (ranges, SearchRange, i), texts->pdata[i],
                              NULL);
  gtk_text_buffer_end_user_action (search_gtk_mirror_get_buffer (mirror));
  return TRUE;
}
