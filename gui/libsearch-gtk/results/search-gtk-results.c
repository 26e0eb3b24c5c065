#include "config.h"

#include "search-gtk-results-private.h"

#include <glib/gi18n-lib.h>

#include "libsearch-gtk/find/search-gtk-finder-private.h"
#include "libsearch-gtk/search-gtk-format.h"
#include "search-gtk-excerpt-private.h"
#include "search-gtk-rows.h"
#include "signals.h"

/* The list's height in pixels has to fit in an int. */
#define MAX_ROWS 20000000

/* A row's padding and the gap after its number, in columns. */
#define SPARE_COLUMNS 5
#define LEAST_COLUMNS 16

struct _SearchGtkResults
{
  GtkWidget parent_instance;

  GtkLabel *heading;
  GtkScrolledWindow *scroller;
  GtkWidget *list;
  GtkSingleSelection *selection;
  SearchGtkRows *rows;

  SearchGtkFinder *finder;
  char *replacement; /* NULL unless the rows show it */
  SearchReplaceFlags flags;
  SearchReplacer *replacer;

  GHashTable *bound_items;
  guint n_digits;
  guint n_columns;
  guint tick;
  guint n_opening_frames; /* until the view has shrunk to make room */
  gboolean wants_focus;
  gboolean is_following; /* The selected row changes because the current match did. */
};

G_DEFINE_FINAL_TYPE (SearchGtkResults, search_gtk_results, GTK_TYPE_WIDGET)

static void
fill_row (SearchGtkResults *self, GtkListItem *item)
{
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self->finder->mirror);
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();
  g_autoptr (GBytes) new_text = NULL;
  g_autofree char *line = NULL;
  g_autofree char *excerpt = NULL;
  GtkWidget *box = gtk_list_item_get_child (item);
  GtkInscription *number = GTK_INSCRIPTION (gtk_widget_get_first_child (box));
  GtkInscription *context = GTK_INSCRIPTION (gtk_widget_get_last_child (box));
  SearchMatch match;

  if (search_context_find_nth (self->finder->context, gtk_list_item_get_position (item), &match) ==
      SEARCH_ANSWER_FOUND)
    {
      if (self->replacer != NULL)
        new_text = search_replacer_expand (self->replacer, text,
                                           search_context_get_scope (self->finder->context), &match,
                                           NULL, NULL);
      line =
          g_strdup_printf ("%" G_GUINT64_FORMAT, search_text_byte_to_line (text, match.start) + 1);
      excerpt = search_gtk_excerpt_new (text, &match, new_text, self->n_columns, attributes);
    }
  gtk_inscription_set_min_chars (number, self->n_digits + 1);
  gtk_inscription_set_text (number, line);
  gtk_inscription_set_text (context, excerpt);
  gtk_inscription_set_attributes (context, attributes);
}

/* Unlike a label, an inscription lays out its text only when it is given room on screen. */
static void
set_up_row (SearchGtkResults *self, GtkListItem *item)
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
bind_row (SearchGtkResults *self, GtkListItem *item)
{
  g_hash_table_add (self->bound_items, item);
  fill_row (self, item);
}

static void
unbind_row (SearchGtkResults *self, GtkListItem *item)
{
  g_hash_table_remove (self->bound_items, item);

  /* GTK 4.8 does not free an inscription's attributes with it. */
  gtk_inscription_set_attributes (
      GTK_INSCRIPTION (gtk_widget_get_last_child (gtk_list_item_get_child (item))), NULL);
}

static void
activate_row (SearchGtkResults *self, guint position)
{
  search_gtk_finder_select_nth (self->finder, position);
}

static void
on_row_selected (SearchGtkResults *self)
{
  guint position = gtk_single_selection_get_selected (self->selection);

  if (!self->is_following && position != GTK_INVALID_LIST_POSITION)
    activate_row (self, position);
}

static void
close_list (SearchGtkResults *self)
{
  if (self->finder->view != NULL)
    gtk_widget_grab_focus (GTK_WIDGET (self->finder->view));
  gtk_widget_set_visible (GTK_WIDGET (self), FALSE);
}

static void
measure_rows (SearchGtkResults *self)
{
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self->finder->mirror);
  g_autoptr (PangoLayout) digit = gtk_widget_create_pango_layout (self->list, "0");
  int width;

  self->n_digits = 1;
  for (guint64 n = search_text_get_n_lines (text); n >= 10; n /= 10)
    self->n_digits++;
  pango_layout_get_size (digit, &width, NULL);
  self->n_columns =
      MAX (gtk_widget_get_width (self->list) * PANGO_SCALE / MAX (width, PANGO_SCALE) -
               (int) self->n_digits - SPARE_COLUMNS,
           LEAST_COLUMNS);
}

static void
show_count (SearchGtkResults *self)
{
  gint64 count = search_gtk_finder_get_count (self->finder);
  gboolean has_failed = search_context_get_error (self->finder->context) != NULL;
  g_autofree char *total = search_gtk_format_count (count);
  g_autofree char *listed = search_gtk_format_count (MAX_ROWS);
  g_autofree char *heading =
      count > MAX_ROWS
          ? g_strdup_printf (_ ("The first %s of %s matches"), listed, total)
          : g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%s match", "%s matches", count), total);

  if (count == SEARCH_COUNT_UNKNOWN)
    gtk_label_set_text (self->heading, has_failed ? _ ("The search failed") : _ ("Searching…"));
  else
    gtk_label_set_text (self->heading, count > 0 ? heading : _ ("No matches"));
  if (count != SEARCH_COUNT_UNKNOWN || has_failed)
    search_gtk_rows_set_length (self->rows, CLAMP (count, 0, MAX_ROWS));
}

static gboolean
focus_row (SearchGtkResults *self, guint position)
{
  GHashTableIter iter;
  gpointer item;

  g_hash_table_iter_init (&iter, self->bound_items);
  while (g_hash_table_iter_next (&iter, &item, NULL))
    if (gtk_list_item_get_position (item) == position)
      return gtk_widget_grab_focus (gtk_widget_get_parent (gtk_list_item_get_child (item)));
  return FALSE;
}

/* The arrow keys go on from the row with the focus, so that follows too. */
static void
follow_current (SearchGtkResults *self)
{
  gint64 place = search_gtk_finder_get_position (self->finder);
  gboolean is_listed = place > 0 && place <= MAX_ROWS;
  guint position = is_listed ? place - 1 : GTK_INVALID_LIST_POSITION;

  if (place < 0 || search_gtk_finder_is_waiting (self->finder))
    return;

  if (position != gtk_single_selection_get_selected (self->selection) || self->n_opening_frames > 0)
    {
      gtk_single_selection_set_selected (self->selection, position);
      if (is_listed)
        gtk_widget_activate_action (self->list, "list.scroll-to-item", "u", position);
      self->wants_focus |= is_listed && gtk_widget_get_focus_child (self->list) != NULL;
    }
  if (self->wants_focus && self->n_opening_frames == 0)
    {
      if (!focus_row (self, position) && search_gtk_finder_get_count (self->finder) > 0)
        gtk_widget_child_focus (self->list, GTK_DIR_TAB_FORWARD);
      self->wants_focus = FALSE;
    }
}

static gboolean
refresh (GtkWidget *widget, GdkFrameClock *clock, gpointer user_data)
{
  SearchGtkResults *self = SEARCH_GTK_RESULTS (widget);
  SearchMatcher *matcher = search_context_get_matcher (self->finder->context);
  GHashTableIter iter;
  SearchMatch match;
  gpointer item;

  g_clear_object (&self->replacer);
  if (self->replacement != NULL && matcher != NULL)
    self->replacer = search_replacer_new (matcher, self->replacement, self->flags, NULL);
  measure_rows (self);
  g_hash_table_iter_init (&iter, self->bound_items);
  while (g_hash_table_iter_next (&iter, &item, NULL))
    fill_row (self, item);

  self->is_following = TRUE;
  show_count (self);
  follow_current (self);
  self->is_following = FALSE;

  if (self->n_opening_frames == 0)
    {
      self->tick = 0;
      return G_SOURCE_REMOVE;
    }
  if (--self->n_opening_frames == 0 &&
      search_gtk_finder_get_current (self->finder, &match) == SEARCH_ANSWER_FOUND)
    search_gtk_finder_show_selection (self->finder);
  return G_SOURCE_CONTINUE;
}

/* Once a frame at most, and not at all while the list is closed. */
static void
queue_refresh (SearchGtkResults *self)
{
  if (self->tick == 0 && gtk_widget_get_visible (GTK_WIDGET (self)))
    self->tick = gtk_widget_add_tick_callback (GTK_WIDGET (self), refresh, NULL, NULL);
}

/* Typing goes on in the entry, so a list that has yet to take the focus leaves it. */
static void
on_query_changed (SearchGtkResults *self)
{
  self->wants_focus = FALSE;
  g_clear_object (&self->replacer);
}

SearchGtkResults *
search_gtk_results_new (SearchGtkFinder *finder)
{
  SearchGtkResults *self = g_object_new (search_gtk_results_get_type (), NULL);

  self->finder = g_object_ref (finder);
  gui_connect (finder, "notify::query", on_query_changed, self);
  gui_connect (finder, "changed", queue_refresh, self);
  gui_connect (gtk_scrolled_window_get_hadjustment (self->scroller), "notify::page-size",
               queue_refresh, self);
  return self;
}

/* Shows the list, and moves the focus to it as soon as it has rows. */
void
search_gtk_results_open (SearchGtkResults *self)
{
  self->wants_focus = TRUE;
  if (!gtk_widget_get_visible (GTK_WIDGET (self)))
    self->n_opening_frames = 2;
  gtk_widget_set_visible (GTK_WIDGET (self), TRUE);
  queue_refresh (self);
}

/* Shows what each match would become, or with NULL the matches alone. */
void
search_gtk_results_preview (SearchGtkResults *self,
                            const char *replacement,
                            SearchReplaceFlags flags)
{
  if (g_strcmp0 (replacement, self->replacement) == 0 && flags == self->flags)
    return;

  g_free (self->replacement);
  self->replacement = g_strdup (replacement);
  self->flags = flags;
  queue_refresh (self);
}

static void
search_gtk_results_dispose (GObject *object)
{
  SearchGtkResults *self = SEARCH_GTK_RESULTS (object);
  GtkWidget *child;

  self->is_following = TRUE;
  g_signal_handlers_disconnect_by_data (self->finder, self);
  while ((child = gtk_widget_get_first_child (GTK_WIDGET (self))) != NULL)
    gtk_widget_unparent (child);

  G_OBJECT_CLASS (search_gtk_results_parent_class)->dispose (object);
}

static void
search_gtk_results_finalize (GObject *object)
{
  SearchGtkResults *self = SEARCH_GTK_RESULTS (object);

  g_object_unref (self->finder);
  g_clear_object (&self->replacer);
  g_free (self->replacement);
  g_hash_table_unref (self->bound_items);

  G_OBJECT_CLASS (search_gtk_results_parent_class)->finalize (object);
}

static void
search_gtk_results_class_init (SearchGtkResultsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = search_gtk_results_dispose;
  G_OBJECT_CLASS (klass)->finalize = search_gtk_results_finalize;

  g_type_ensure (SEARCH_GTK_TYPE_ROWS);
  gtk_widget_class_set_css_name (widget_class, "findresults");
  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/libsearch/Gtk/results/search-gtk-results.ui");
  gtk_widget_class_bind_template_child (widget_class, SearchGtkResults, heading);
  gtk_widget_class_bind_template_child (widget_class, SearchGtkResults, scroller);
  gtk_widget_class_bind_template_child (widget_class, SearchGtkResults, list);
  gtk_widget_class_bind_template_child (widget_class, SearchGtkResults, selection);
  gtk_widget_class_bind_template_child (widget_class, SearchGtkResults, rows);
  gtk_widget_class_bind_template_callback (widget_class, set_up_row);
  gtk_widget_class_bind_template_callback (widget_class, bind_row);
  gtk_widget_class_bind_template_callback (widget_class, unbind_row);
  gtk_widget_class_bind_template_callback (widget_class, activate_row);
  gtk_widget_class_bind_template_callback (widget_class, on_row_selected);
  gtk_widget_class_bind_template_callback (widget_class, close_list);
}

static void
search_gtk_results_init (SearchGtkResults *self)
{
  self->bound_items = g_hash_table_new (NULL, NULL);
  self->n_columns = LEAST_COLUMNS;
  gtk_widget_init_template (GTK_WIDGET (self));
}
