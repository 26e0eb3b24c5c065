#include "config.h"

#include "find/editor-results.h"

#include <glib/gi18n.h>

#include "editor-environment.h"
#include "editor-format.h"
#include "editor-signals.h"
#include "find/editor-excerpt.h"
#include "find/editor-rows.h"
#include "view/editor-palette.h"

/* The list's height in pixels has to fit in an int. */
#define MAX_ROWS 20000000

struct _EditorResults
{
  AdwBin parent_instance;

  GtkLabel *heading;
  GtkListView *list;
  EditorRows *rows;

  EditorSearch *search;
  GHashTable *bound_items;
  guint tick;
  gboolean wants_focus;
};

G_DEFINE_FINAL_TYPE (EditorResults, editor_results, ADW_TYPE_BIN)

static void
add_color (PangoAttrList *attributes,
           PangoAttribute *(*new_attribute) (guint16, guint16, guint16),
           const char *name,
           const SearchRange *range)
{
  PangoColor color;
  PangoAttribute *attribute;

  pango_color_parse (&color, name);
  attribute = new_attribute (color.red, color.green, color.blue);
  attribute->start_index = range->start;
  attribute->end_index = range->end;
  pango_attr_list_insert (attributes, attribute);
}

static void
show_match (GtkInscription *number, GtkInscription *context, SearchText *text, SearchMatch *match)
{
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();
  g_autofree char *line =
      g_strdup_printf ("%" G_GUINT64_FORMAT, search_text_byte_to_line (text, match->start) + 1);
  SearchRange marked;
  g_autofree char *excerpt = editor_excerpt_new (text, match, &marked);
  guint n_digits = 1;

  for (guint64 n = search_text_get_n_lines (text); n >= 10; n /= 10)
    n_digits++;

  add_color (attributes, pango_attr_background_new, editor_get_term_color (match->pattern),
             &marked);
  add_color (attributes, pango_attr_foreground_new, EDITOR_MATCH_INK, &marked);
  gtk_inscription_set_min_chars (number, n_digits + 1);
  gtk_inscription_set_text (number, line);
  gtk_inscription_set_text (context, excerpt);
  gtk_inscription_set_attributes (context, attributes);
}

static void
fill_row (EditorResults *self, GtkListItem *item)
{
  g_autoptr (SearchText) text = editor_buffer_snapshot (editor_search_get_buffer (self->search));
  GtkWidget *box = gtk_list_item_get_child (item);
  GtkInscription *number = GTK_INSCRIPTION (gtk_widget_get_first_child (box));
  GtkInscription *context = GTK_INSCRIPTION (gtk_widget_get_last_child (box));
  SearchMatch match;

  if (search_context_find_nth (editor_search_get_context (self->search),
                               gtk_list_item_get_position (item), &match) == SEARCH_ANSWER_FOUND)
    show_match (number, context, text, &match);
  else
    {
      gtk_inscription_set_text (number, NULL);
      gtk_inscription_set_text (context, NULL);
    }
}

/* Unlike a label, an inscription lays out its text only when it is given room on screen. */
static void
set_up_row (EditorResults *self, GtkListItem *item)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);
  GtkWidget *number = g_object_new (GTK_TYPE_INSCRIPTION, "xalign", 1.0, NULL);
  GtkWidget *context = g_object_new (GTK_TYPE_INSCRIPTION, "hexpand", TRUE, "text-overflow",
                                     GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END, NULL);

  gtk_widget_add_css_class (number, "dim-label");
  gtk_box_append (GTK_BOX (box), number);
  gtk_box_append (GTK_BOX (box), context);
  gtk_list_item_set_child (item, box);
}

static void
bind_row (EditorResults *self, GtkListItem *item)
{
  g_hash_table_add (self->bound_items, item);
  fill_row (self, item);
}

static void
unbind_row (EditorResults *self, GtkListItem *item)
{
  g_hash_table_remove (self->bound_items, item);

  /* GTK 4.8 does not free an inscription's attributes with it. */
  gtk_inscription_set_attributes (
      GTK_INSCRIPTION (gtk_widget_get_last_child (gtk_list_item_get_child (item))), NULL);
}

static void
activate_row (EditorResults *self, guint position)
{
  editor_search_go_to_nth (self->search, position);
}

static void
show_count (EditorResults *self, guint64 count)
{
  g_autofree char *total = editor_format_count (count);
  g_autofree char *listed = editor_format_count (MAX_ROWS);
  g_autofree char *heading =
      count > MAX_ROWS ? g_strdup_printf (_ ("The first %s of %s matches"), listed, total)
                       : g_strdup_printf (ngettext ("%s match", "%s matches", count), total);

  gtk_label_set_text (self->heading, count > 0 ? heading : _ ("No matches"));
  editor_rows_set_length (self->rows, MIN (count, MAX_ROWS));
}

static gboolean
refresh (GtkWidget *widget, GdkFrameClock *clock, gpointer user_data)
{
  EditorResults *self = EDITOR_RESULTS (widget);
  SearchContext *context = editor_search_get_context (self->search);
  gint64 count = search_context_get_count (context);
  GHashTableIter iter;
  gpointer item;

  self->tick = 0;
  g_hash_table_iter_init (&iter, self->bound_items);
  while (g_hash_table_iter_next (&iter, &item, NULL))
    fill_row (self, item);

  if (count != SEARCH_COUNT_UNKNOWN || search_context_get_error (context) != NULL)
    {
      show_count (self, MAX (count, 0));
      if (count == SEARCH_COUNT_UNKNOWN)
        gtk_label_set_text (self->heading, _ ("The search failed"));
      if (self->wants_focus && count > 0)
        gtk_widget_child_focus (GTK_WIDGET (self->list), GTK_DIR_TAB_FORWARD);
      self->wants_focus = FALSE;
    }
  return G_SOURCE_REMOVE;
}

/* Once a frame at most, and not at all while the list is closed. */
static void
queue_refresh (EditorResults *self)
{
  if (self->tick == 0 && gtk_widget_get_visible (GTK_WIDGET (self)))
    self->tick = gtk_widget_add_tick_callback (GTK_WIDGET (self), refresh, NULL, NULL);
}

static void
on_reset (EditorResults *self)
{
  self->wants_focus = FALSE;
  gtk_label_set_text (self->heading, _ ("Searching…"));
  if (!editor_search_is_open (self->search))
    {
      gtk_widget_hide (GTK_WIDGET (self));
      editor_rows_set_length (self->rows, 0);
    }
}

/* To be called once. */
void
editor_results_set_search (EditorResults *self, EditorSearch *search)
{
  self->search = g_object_ref (search);
  editor_connect (search, "reset", on_reset, self);
  editor_connect (search, "changed", queue_refresh, self);
}

/* Shows the list, and moves the focus to it as soon as it has rows. */
void
editor_results_open (EditorResults *self)
{
  self->wants_focus = gtk_widget_get_focus_child (GTK_WIDGET (self)) == NULL;
  gtk_widget_show (GTK_WIDGET (self));
  queue_refresh (self);
}

static void
editor_results_dispose (GObject *object)
{
  EditorResults *self = EDITOR_RESULTS (object);

  if (self->search != NULL)
    g_signal_handlers_disconnect_by_data (self->search, self);

  G_OBJECT_CLASS (editor_results_parent_class)->dispose (object);
}

static void
editor_results_finalize (GObject *object)
{
  EditorResults *self = EDITOR_RESULTS (object);

  g_clear_object (&self->search);
  g_hash_table_unref (self->bound_items);

  G_OBJECT_CLASS (editor_results_parent_class)->finalize (object);
}

static void
editor_results_class_init (EditorResultsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = editor_results_dispose;
  G_OBJECT_CLASS (klass)->finalize = editor_results_finalize;

  g_type_ensure (EDITOR_TYPE_ROWS);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               EDITOR_RESOURCE ("find/editor-results.ui"));
  gtk_widget_class_bind_template_child (widget_class, EditorResults, heading);
  gtk_widget_class_bind_template_child (widget_class, EditorResults, list);
  gtk_widget_class_bind_template_child (widget_class, EditorResults, rows);
  gtk_widget_class_bind_template_callback (widget_class, set_up_row);
  gtk_widget_class_bind_template_callback (widget_class, bind_row);
  gtk_widget_class_bind_template_callback (widget_class, unbind_row);
  gtk_widget_class_bind_template_callback (widget_class, activate_row);
}

static void
editor_results_init (EditorResults *self)
{
  self->bound_items = g_hash_table_new (NULL, NULL);
  gtk_widget_init_template (GTK_WIDGET (self));
}
