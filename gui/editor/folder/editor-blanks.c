#include "config.h"

#include "folder/editor-blanks.h"

struct _EditorBlanks
{
  GObject parent_instance;

  guint length;
};

static GType
editor_blanks_get_item_type (GListModel *model)
{
  return G_TYPE_OBJECT;
}

static guint
editor_blanks_get_n_items (GListModel *model)
{
  return EDITOR_BLANKS (model)->length;
}

static gpointer
editor_blanks_get_item (GListModel *model, guint position)
{
  return position < EDITOR_BLANKS (model)->length ? g_object_new (G_TYPE_OBJECT, NULL) : NULL;
}

static void
list_model_init (GListModelInterface *interface)
{
  interface->get_item_type = editor_blanks_get_item_type;
  interface->get_n_items = editor_blanks_get_n_items;
  interface->get_item = editor_blanks_get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE (EditorBlanks,
                               editor_blanks,
                               G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (G_TYPE_LIST_MODEL, list_model_init))

/* Rows come and go at the end alone, so the others keep their positions. */
void
editor_blanks_set_length (EditorBlanks *self, guint length)
{
  guint kept = MIN (self->length, length);
  guint removed = self->length - kept;

  if (length == self->length)
    return;
  self->length = length;
  g_list_model_items_changed (G_LIST_MODEL (self), kept, removed, length - kept);
}

static void
editor_blanks_class_init (EditorBlanksClass *klass)
{
}

static void
editor_blanks_init (EditorBlanks *self)
{
}
