#include "config.h"

#include "libsearch/folder/choose/search-path-private.h"
#include "libsearch/text/search-text-private.h"
#include "search-stand-ins-private.h"

static void
clear_stand_in (gpointer data)
{
  SearchStandIn *stand_in = data;

  g_free (stand_in->path);
  search_text_release (stand_in->text);
}

GArray *
search_stand_ins_new (GHashTable *documents)
{
  GArray *self = g_array_new (FALSE, FALSE, sizeof (SearchStandIn));
  GHashTableIter iter;
  gpointer path, document;

  g_array_set_clear_func (self, clear_stand_in);
  g_hash_table_iter_init (&iter, documents);
  while (g_hash_table_iter_next (&iter, &path, &document))
    {
      SearchStandIn stand_in = { g_strdup (path), search_document_get_snapshot (document) };

      g_array_append_val (self, stand_in);
    }
  return self;
}

void
search_stand_ins_locate (GArray *self)
{
  for (guint i = 0; i < self->len; i++)
    {
      SearchStandIn *stand_in = &g_array_index (self, SearchStandIn, i);
      struct stat status;

      if (search_path_stat (stand_in->path, &status) == 0)
        {
          stand_in->device = status.st_dev;
          stand_in->inode = status.st_ino;
        }
    }
}

const SearchStandIn *
search_stand_ins_find (const GArray *self, guint64 device, guint64 inode)
{
  for (guint i = 0; i < self->len && inode != 0; i++)
    {
      const SearchStandIn *stand_in = &g_array_index (self, SearchStandIn, i);

      if (stand_in->inode == inode && stand_in->device == device)
        return stand_in;
    }
  return NULL;
}
