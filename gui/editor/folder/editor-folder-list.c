/*
 * The list of a folder's results. The view is given blank rows, and its widgets are pointed at
 * whichever result now has their position: making two hundred at each keystroke would stall it.
 */

#include "config.h"

#include "folder/editor-folder-list.h"

#include <glib/gi18n.h>
#include <libsearch-gtk/libsearch-gtk.h>

#include "signals.h"

/* The last results stay this long while the next are found, so that the list does not flash. */
#define LINGER_MS 150

/* What the tick and the margins take. */
#define RESERVED_WIDTH 40

#define MIN_ROW_HEIGHT 16
#define SPARE_ROWS 8
#define ROWS_WITH_WIDGETS 200
#define ROWS_PER_SLICE 50
#define SLICE_INTERVAL_MS 40

struct _EditorFolderList
{
  GtkBox parent_instance;

  SearchFolderContext *context;
  EditorFolderLook look;
  SearchGtkRows *blanks;
  GtkSingleSelection *selection;
  GtkWidget *view;
  GtkAdjustment *scroll;
  GPtrArray *items; /* Those that are bound. */

  guint selected; /* In the context, which the view may lag behind. */
  gboolean was_emptied;
  gboolean is_lingering;
  gboolean is_holding; /* The rows out of view wait for the search to end. */
  gboolean is_catching_up;
  guint catch_up_source;

  SearchFolderRow *wanted; /* It was chosen before its hit had been read. */
  gboolean is_wanted_finally;
};

G_DEFINE_FINAL_TYPE (EditorFolderList, editor_folder_list, GTK_TYPE_BOX)

static SearchFolderRow *
get_row (EditorFolderList *self, guint position)
{
  return g_list_model_get_item (G_LIST_MODEL (self->context), position);
}

static guint
count_rows (EditorFolderList *self)
{
  return g_list_model_get_n_items (G_LIST_MODEL (self->context));
}

static EditorFolderLine *
get_line (GtkListItem *item)
{
  return EDITOR_FOLDER_LINE (gtk_list_item_get_child (item));
}

static guint
count_rows_in_view (EditorFolderList *self)
{
  return gtk_widget_get_height (self->view) / MIN_ROW_HEIGHT + SPARE_ROWS;
}

/* Points the lines in view at their results, and up to `n_unseen` others. FALSE if some are left. */
static gboolean
point_lines (EditorFolderList *self, guint n_unseen)
{
  double rows_per_pixel = count_rows (self) / MAX (gtk_adjustment_get_upper (self->scroll), 1);
  double first = gtk_adjustment_get_value (self->scroll) * rows_per_pixel - SPARE_ROWS;
  double last = first + SPARE_ROWS + count_rows_in_view (self);
  gboolean is_done = TRUE;

  for (guint i = 0; i < self->items->len; i++)
    {
      guint position = gtk_list_item_get_position (self->items->pdata[i]);
      g_autoptr (SearchFolderRow) row = get_row (self, position);
      EditorFolderLine *line = get_line (self->items->pdata[i]);
      gboolean is_seen = position >= first && position <= last;

      if (row == editor_folder_line_get_row (line))
        continue;
      if (is_seen || n_unseen > 0)
        editor_folder_line_set_row (line, row, &self->look);
      else
        is_done = FALSE;
      n_unseen -= !is_seen && n_unseen > 0;
    }
  return is_done;
}

static gboolean on_catch_up_due (gpointer self);

/* Making or filling all of the view's widgets at once would stall the window, so it goes by slices. */
static void
catch_up (EditorFolderList *self, gboolean at_once)
{
  guint n_blanks = g_list_model_get_n_items (G_LIST_MODEL (self->blanks));
  guint length = count_rows (self);
  gboolean is_done;

  g_clear_handle_id (&self->catch_up_source, g_source_remove);
  self->is_catching_up = TRUE;
  if (self->was_emptied)
    gtk_adjustment_set_value (self->scroll, 0);

  /* Until the user turns to the list, they would only take time from the search. */
  self->is_holding = !at_once && search_folder_context_get_busy (self->context) &&
                     gtk_adjustment_get_value (self->scroll) == 0 &&
                     self->selected == GTK_INVALID_LIST_POSITION;
  if (self->is_holding)
    length = MIN (length, MAX (n_blanks, count_rows_in_view (self)));
  else if (!at_once && n_blanks < ROWS_WITH_WIDGETS)
    length = MIN (length, n_blanks + ROWS_PER_SLICE);
  search_gtk_rows_set_length (self->blanks, length);
  is_done = point_lines (self, at_once                                 ? G_MAXUINT
                               : self->was_emptied || self->is_holding ? 0
                                                                       : ROWS_PER_SLICE);
  gtk_single_selection_set_selected (self->selection, self->selected);
  self->is_catching_up = self->was_emptied = self->is_lingering = FALSE;

  if (!self->is_holding && (!is_done || length < count_rows (self)))
    self->catch_up_source = g_timeout_add (SLICE_INTERVAL_MS, on_catch_up_due, self);
}

static gboolean
on_catch_up_due (gpointer self)
{
  catch_up (self, FALSE);
  return G_SOURCE_REMOVE;
}

static void
schedule_catch_up (EditorFolderList *self)
{
  gboolean lingers = count_rows (self) == 0 && search_folder_context_get_busy (self->context);

  if (lingers && self->is_lingering)
    return;
  self->is_lingering = lingers;
  g_clear_handle_id (&self->catch_up_source, g_source_remove);
  self->catch_up_source = g_timeout_add (lingers ? LINGER_MS : 0, on_catch_up_due, self);
}

static void
on_rows_changed (EditorFolderList *self, guint position, guint n_removed, guint n_added)
{
  if (self->selected != GTK_INVALID_LIST_POSITION && self->selected >= position)
    self->selected = self->selected < position + n_removed ? GTK_INVALID_LIST_POSITION
                                                           : self->selected - n_removed + n_added;
  self->was_emptied |= count_rows (self) == 0;
  schedule_catch_up (self);
}

static void
on_context_changed (EditorFolderList *self)
{
  if (self->is_lingering || self->is_holding)
    schedule_catch_up (self);
}

static void
on_scrolled (EditorFolderList *self)
{
  if (self->is_holding && !self->is_catching_up)
    schedule_catch_up (self);
}

static void
forget_wanted (EditorFolderList *self)
{
  if (self->wanted != NULL)
    g_signal_handlers_disconnect_by_data (self->wanted, self);
  g_clear_object (&self->wanted);
}

static void
tell_of_wanted (EditorFolderList *self)
{
  g_autoptr (SearchFolderRow) row = g_object_ref (self->wanted);

  if (search_folder_row_get_hit (row) == NULL)
    return;
  forget_wanted (self);
  g_signal_emit_by_name (self, "chosen", row, self->is_wanted_finally);
}

static void
choose (EditorFolderList *self, guint position, gboolean is_final)
{
  g_autoptr (SearchFolderRow) row = get_row (self, position);

  forget_wanted (self);
  if (row == NULL)
    return;
  if (search_folder_row_get_index (row) >= 0)
    {
      self->wanted = g_steal_pointer (&row);
      self->is_wanted_finally = is_final;
      gui_connect (self->wanted, "changed", tell_of_wanted, self);
      tell_of_wanted (self);
    }
  else if (is_final)
    search_folder_row_set_expanded (row, !search_folder_row_get_expanded (row));
}

static void
on_selected (EditorFolderList *self)
{
  if (self->is_catching_up)
    return;
  self->selected = gtk_single_selection_get_selected (self->selection);
  choose (self, self->selected, FALSE);
}

static void
on_activated (EditorFolderList *self, guint position)
{
  choose (self, position, TRUE);
}

static void
select_row (EditorFolderList *self, guint position, gboolean takes_focus)
{
  catch_up (self, TRUE);
  gtk_widget_activate_action (self->view, "list.scroll-to-item", "u", position);
  gtk_single_selection_set_selected (self->selection, position);
  for (guint i = 0; takes_focus && i < self->items->len; i++)
    if (gtk_list_item_get_position (self->items->pdata[i]) == position)
      {
        gtk_widget_grab_focus (
            gtk_widget_get_parent (GTK_WIDGET (get_line (self->items->pdata[i]))));
        break;
      }
}

static gboolean
has_focus (EditorFolderList *self)
{
  return gtk_widget_get_focus_child (GTK_WIDGET (self)) != NULL;
}

void
editor_folder_list_step (EditorFolderList *self, int direction)
{
  guint n_rows = count_rows (self);
  guint position = self->selected < n_rows ? self->selected : direction > 0 ? n_rows - 1 : 0;

  for (guint i = 0; i < n_rows; i++)
    {
      g_autoptr (SearchFolderRow) row =
          get_row (self, position = (position + n_rows + direction) % n_rows);

      if (search_folder_row_get_index (row) >= 0)
        {
          select_row (self, position, has_focus (self));
          return;
        }
    }
}

gboolean
editor_folder_list_enter (EditorFolderList *self)
{
  if (count_rows (self) == 0)
    return FALSE;
  if (self->selected == GTK_INVALID_LIST_POSITION)
    editor_folder_list_step (self, 1);
  select_row (self, self->selected != GTK_INVALID_LIST_POSITION ? self->selected : 0, TRUE);
  return TRUE;
}

static gboolean
on_key (EditorFolderList *self, guint key, guint code, GdkModifierType modifiers)
{
  g_autoptr (SearchFolderRow) row = get_row (self, self->selected);

  if (row == NULL || (modifiers & gtk_accelerator_get_default_mod_mask ()) != 0)
    return GDK_EVENT_PROPAGATE;
  if (key == GDK_KEY_space && self->look.is_preview)
    search_folder_row_set_included (row, search_folder_row_get_n_included (row) == 0);
  else if (key == GDK_KEY_Left || key == GDK_KEY_Right)
    {
      if (key == GDK_KEY_Left)
        select_row (self, self->selected - search_folder_row_get_index (row) - 1, TRUE);
      search_folder_row_set_expanded (row, key == GDK_KEY_Right);
    }
  else
    return GDK_EVENT_PROPAGATE;
  return GDK_EVENT_STOP;
}

static gboolean
on_tooltip_wanted (EditorFolderList *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  GtkWidget *picked = gtk_widget_pick (GTK_WIDGET (self), x, y, GTK_PICK_DEFAULT);
  GtkWidget *line =
      picked != NULL ? gtk_widget_get_ancestor (picked, EDITOR_TYPE_FOLDER_LINE) : NULL;
  SearchFolderRow *row =
      line != NULL ? editor_folder_line_get_row (EDITOR_FOLDER_LINE (line)) : NULL;

  if (row == NULL ||
      (search_folder_row_get_index (row) >= 0 && search_folder_row_get_error (row) == NULL))
    return FALSE;

  const GError *error = search_folder_row_get_error (row);
  g_autofree char *path = editor_name_path (search_folder_row_get_path (row), self->look.top);
  g_autofree char *text = g_strjoin ("\n", path, error != NULL ? error->message : NULL, NULL);

  gtk_tooltip_set_text (tooltip, text);
  return TRUE;
}

static void
update_lines (EditorFolderList *self)
{
  for (guint i = 0; i < self->items->len; i++)
    editor_folder_line_update (get_line (self->items->pdata[i]));
}

static gboolean
fit_lines (gpointer user_data)
{
  EditorFolderList *self = user_data;
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (GTK_WIDGET (self), NULL);
  guint n_columns;
  int width;

  pango_layout_set_markup (layout, "<tt>0123456789</tt>", -1);
  pango_layout_get_pixel_size (layout, &width, NULL);
  n_columns =
      MAX (gtk_widget_get_width (GTK_WIDGET (self)) - RESERVED_WIDTH, 0) * 10 / MAX (width, 1);
  if (n_columns != self->look.n_columns && self->context != NULL)
    {
      self->look.n_columns = n_columns;
      update_lines (self);
    }
  return G_SOURCE_REMOVE;
}

/* Texts may not change in the middle of laying out. */
static void
on_resized (EditorFolderList *self)
{
  g_idle_add_full (G_PRIORITY_HIGH_IDLE, fit_lines, g_object_ref (self), g_object_unref);
}

void
editor_folder_list_set_preview (EditorFolderList *self, gboolean is_preview)
{
  /* Rows change height, and the view would hold one in the middle still. */
  if (gtk_adjustment_get_value (self->scroll) == 0 && self->items->len > 0)
    gtk_widget_activate_action (self->view, "list.scroll-to-item", "u", 0);
  self->look.is_preview = is_preview;
  update_lines (self);
}

void
editor_folder_list_set_top (EditorFolderList *self, const char *top)
{
  g_free (self->look.top);
  self->look.top = g_build_filename (top, "/", NULL);
}

void
editor_folder_list_set_context (EditorFolderList *self, SearchFolderContext *context)
{
  self->context = g_object_ref (context);
  gui_connect (context, "items-changed", on_rows_changed, self);
  gui_connect (context, "changed", on_context_changed, self);
}

static void
set_up_item (EditorFolderList *self, GtkListItem *item)
{
  gtk_list_item_set_child (item, g_object_new (EDITOR_TYPE_FOLDER_LINE, NULL));
}

static void
bind_item (EditorFolderList *self, GtkListItem *item)
{
  g_autoptr (SearchFolderRow) row = get_row (self, gtk_list_item_get_position (item));

  g_ptr_array_add (self->items, item);
  if (!self->is_catching_up)
    editor_folder_line_set_row (get_line (item), row, &self->look);
}

static void
unbind_item (EditorFolderList *self, GtkListItem *item)
{
  g_ptr_array_remove_fast (self->items, item);
}

static void
editor_folder_list_dispose (GObject *object)
{
  EditorFolderList *self = EDITOR_FOLDER_LIST (object);

  self->is_catching_up = TRUE;
  search_gtk_rows_set_length (self->blanks, 0);
  g_clear_handle_id (&self->catch_up_source, g_source_remove);
  forget_wanted (self);
  g_clear_object (&self->context);

  G_OBJECT_CLASS (editor_folder_list_parent_class)->dispose (object);
}

static void
editor_folder_list_finalize (GObject *object)
{
  EditorFolderList *self = EDITOR_FOLDER_LIST (object);

  g_object_unref (self->blanks);
  g_ptr_array_unref (self->items);
  g_free (self->look.top);

  G_OBJECT_CLASS (editor_folder_list_parent_class)->finalize (object);
}

static void
editor_folder_list_class_init (EditorFolderListClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = editor_folder_list_dispose;
  G_OBJECT_CLASS (klass)->finalize = editor_folder_list_finalize;

  g_signal_new ("chosen", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 2, SEARCH_TYPE_FOLDER_ROW, G_TYPE_BOOLEAN);
}

static void
editor_folder_list_init (EditorFolderList *self)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkWidget *scroller;

  self->look.top = g_strdup ("/");
  self->selected = GTK_INVALID_LIST_POSITION;
  self->items = g_ptr_array_new ();
  self->blanks = search_gtk_rows_new ();
  self->selection = g_object_new (GTK_TYPE_SINGLE_SELECTION, "autoselect", FALSE, "can-unselect",
                                  TRUE, "model", self->blanks, NULL);
  gui_connect (factory, "setup", set_up_item, self);
  gui_connect (factory, "bind", bind_item, self);
  gui_connect (factory, "unbind", unbind_item, self);

  self->view = gtk_list_view_new (GTK_SELECTION_MODEL (self->selection), factory);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->view), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Matches in Files"), -1);
  scroller = g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", self->view, "hexpand", TRUE,
                           "hscrollbar-policy", GTK_POLICY_NEVER, NULL);
  self->scroll = gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (self->view));
  gtk_box_append (GTK_BOX (self), scroller);

  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
  gtk_widget_set_has_tooltip (GTK_WIDGET (self), TRUE);
  gui_connect (keys, "key-pressed", on_key, self);
  g_signal_connect (self, "query-tooltip", G_CALLBACK (on_tooltip_wanted), NULL);
  gui_connect (self->selection, "notify::selected", on_selected, self);
  gui_connect (self->scroll, "value-changed", on_scrolled, self);
  gui_connect (self->view, "activate", on_activated, self);
  gui_connect (gtk_scrollable_get_hadjustment (GTK_SCROLLABLE (self->view)), "notify::page-size",
               on_resized, self);
}
