#include "config.h"

#include "search-gtk-rows.h"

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

/**
 * SearchGtkRows:
 *
 * A list model that is only a length, for results that change at each keystroke.
 *
 * GTK destroys the widgets of rows that are removed, and making them again stalls the window. Give
 * the list view these blank rows instead, and let each widget show the result at its position.
 */
G_DEFINE_FINAL_TYPE_WITH_CODE (SearchGtkRows,
                               search_gtk_rows,
                               G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (G_TYPE_LIST_MODEL, list_model_init))

/**
 * search_gtk_rows_new:
 *
 * Creates a model with no rows.
 *
 * Returns: (transfer full): the model
 */
SearchGtkRows *
search_gtk_rows_new (void)
{
  return g_object_new (SEARCH_GTK_TYPE_ROWS, NULL);
}

/**
 * search_gtk_rows_set_length:
 * @self: a model
 * @length: the number of rows
 *
 * Adds or removes rows at the end, so that the others keep their widgets.
 */
void
search_gtk_rows_set_length (SearchGtkRows *self, guint length)
{
  guint kept, removed;

  g_return_if_fail (SEARCH_GTK_IS_ROWS (self));

  if (length == self->length)
    return;
  kept = MIN (self->length, length);
  removed = self->length - kept;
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
