#include "config.h"

#include "search-gtk-rows-private.h"

struct _SearchGtkRows
{
  GObject parent_instance;

  guint length;
};

static GType
search_gtk_rows_get_item_type (GListModel *model)
{
  return G_TYPE_OBJECT;
}

static guint
search_gtk_rows_get_n_items (GListModel *model)
{
  return SEARCH_GTK_ROWS (model)->length;
}

static gpointer
search_gtk_rows_get_item (GListModel *model, guint position)
{
  return position < SEARCH_GTK_ROWS (model)->length ? g_object_new (G_TYPE_OBJECT, NULL) : NULL;
}

static void
list_model_init (GListModelInterface *interface)
{
  interface->get_item_type = search_gtk_rows_get_item_type;
  interface->get_n_items = search_gtk_rows_get_n_items;
  interface->get_item = search_gtk_rows_get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE (SearchGtkRows,
                               search_gtk_rows,
                               G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (G_TYPE_LIST_MODEL, list_model_init))

/* Rows come and go at the end alone, so the others keep their positions. */
void
search_gtk_rows_set_length (SearchGtkRows *self, guint length)
{
  guint kept = MIN (self->length, length);
  guint removed = self->length - kept;

  if (length == self->length)
    return;
  self->length = length;
  g_list_model_items_changed (G_LIST_MODEL (self), kept, removed, length - kept);
}

static void
search_gtk_rows_class_init (SearchGtkRowsClass *klass)
{
}

static void
search_gtk_rows_init (SearchGtkRows *self)
{
}
