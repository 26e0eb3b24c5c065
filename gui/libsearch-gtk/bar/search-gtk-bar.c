/* The bar as a widget: its parts, and how typing and showing it drive the finder. */

#include "config.h"

#include "search-gtk-bar-private.h"

#include "signals.h"

/**
 * SearchGtkBar:
 *
 * A whole find bar for a [class@Gtk.TextView]: find as you type, options, history, Find All, replace
 * and the strategy picker. Put it above or below the view.
 *
 * It is hidden until Ctrl+F, Ctrl+H or F3 is pressed in the view, and hides itself on Escape. It is
 * open exactly when [property@Gtk.Widget:visible] is set.
 *
 * Earlier queries and replacements are kept in `$XDG_STATE_HOME/libsearch/ID.history`, where `ID` is
 * the application's id, or else the program's name.
 */
G_DEFINE_FINAL_TYPE (SearchGtkBar, search_gtk_bar, GTK_TYPE_WIDGET)

enum
{
  PROP_VIEW = 1,
  PROP_OPTIONS,
};

static void
on_query_typed (SearchGtkBar *self)
{
  self->replaced_last = FALSE;
  if (!self->queries.is_recalling)
    self->queries.depth = 0;
  if (!gtk_widget_get_visible (GTK_WIDGET (self)))
    return;

  search_gtk_bar_apply_query (self);
  if (!self->is_taking_selection)
    search_gtk_finder_select_first (self->finder);
}

static void
on_replacement_typed (SearchGtkBar *self)
{
  self->replaced_last = FALSE;
  if (!self->replacements.is_recalling)
    self->replacements.depth = 0;
  search_gtk_finder_answer (self->finder, FALSE);
  search_gtk_bar_update (self);
}

static gboolean
is_in_use (SearchGtkBar *self)
{
  GtkRoot *window = gtk_widget_get_root (GTK_WIDGET (self));

  return gtk_widget_get_mapped (GTK_WIDGET (self)) && GTK_IS_WINDOW (window) &&
         gtk_window_is_active (GTK_WINDOW (window));
}

/* Every bar follows shared options, but only the one in use moves its cursor for them. */
static void
on_option_changed (SearchGtkBar *self)
{
  g_autoptr (SearchQuery) query =
      search_gtk_options_create_query (self->options, gtk_editable_get_text (self->search_entry));

  if (!gtk_widget_get_visible (GTK_WIDGET (self)))
    return;

  search_gtk_finder_answer (self->finder, FALSE);
  if (query == NULL || self->finder->query == NULL ||
      !search_query_equal (query, self->finder->query))
    {
      search_gtk_finder_set_query (self->finder, query);
      if (is_in_use (self))
        search_gtk_finder_select_first (self->finder);
    }
  search_gtk_bar_update (self);
}

static void
on_answered (SearchGtkBar *self, GtkWidget *button)
{
  search_gtk_finder_answer (self->finder, button == self->go_ahead);
}

/* What was asked for before closing is still done; a question that comes of it opens the bar again. */
static void
rest_if_closed (SearchGtkBar *self)
{
  if (gtk_widget_get_visible (GTK_WIDGET (self)) || self->finder->highlight)
    return;

  if (search_gtk_finder_get_question (self->finder) != NULL)
    {
      gtk_widget_set_visible (GTK_WIDGET (self), TRUE);
      gtk_widget_grab_focus (self->go_ahead);
    }
  else if (!search_gtk_finder_is_waiting (self->finder) &&
           !search_gtk_finder_get_highlight (self->finder))
    search_gtk_finder_set_query (self->finder, NULL);
}

static void
search_gtk_bar_show (GtkWidget *widget)
{
  SearchGtkBar *self = SEARCH_GTK_BAR (widget);

  GTK_WIDGET_CLASS (search_gtk_bar_parent_class)->show (widget);

  g_simple_action_set_state (search_gtk_bar_get_action (self, "keep-history"),
                             g_variant_new_boolean (search_gtk_history_is_kept ()));
  if (!search_gtk_finder_is_waiting (self->finder))
    search_gtk_finder_set_scope_range (self->finder, NULL);
  search_gtk_finder_start_from_selection (self->finder);
  search_gtk_bar_apply_query (self);
  search_gtk_finder_set_highlight (self->finder, TRUE);
}

static void
search_gtk_bar_hide (GtkWidget *widget)
{
  SearchGtkBar *self = SEARCH_GTK_BAR (widget);

  GTK_WIDGET_CLASS (search_gtk_bar_parent_class)->hide (widget);
  if (self->results == NULL)
    return;

  search_gtk_bar_remember (self);
  gtk_widget_set_visible (GTK_WIDGET (self->results), FALSE);
  search_gtk_finder_answer (self->finder, FALSE);
  search_gtk_finder_restore_selection (self->finder);
  search_gtk_finder_set_highlight (self->finder, FALSE);
}

/**
 * search_gtk_bar_new:
 * @view: any text view
 *
 * Makes a find bar, and gives the view its keys.
 *
 * Returns: the widget, which is hidden at first
 */
GtkWidget *
search_gtk_bar_new (GtkTextView *view)
{
  return search_gtk_bar_new_with_options (view, NULL);
}

/**
 * search_gtk_bar_new_with_options: (constructor)
 * @view: any text view
 * @options: (nullable): options to share with other bars, or `NULL` for its own
 *
 * Makes a find bar, as for one of several tabs.
 *
 * Returns: the widget, which is hidden at first
 */
GtkWidget *
search_gtk_bar_new_with_options (GtkTextView *view, SearchGtkOptions *options)
{
  g_return_val_if_fail (GTK_IS_TEXT_VIEW (view), NULL);
  g_return_val_if_fail (options == NULL || SEARCH_GTK_IS_OPTIONS (options), NULL);

  return g_object_new (SEARCH_GTK_TYPE_BAR, "view", view, "options", options, NULL);
}

/**
 * search_gtk_bar_get_finder:
 * @self: a bar
 *
 * Gets the finder that it drives. The bar sets its query, scope and highlight.
 *
 * Returns: (transfer none): the finder
 */
SearchGtkFinder *
search_gtk_bar_get_finder (SearchGtkBar *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_BAR (self), NULL);

  return self->finder;
}

/**
 * search_gtk_bar_get_options:
 * @self: a bar
 *
 * Gets its options, to set them or to keep them in settings.
 *
 * Returns: (transfer none): the options
 */
SearchGtkOptions *
search_gtk_bar_get_options (SearchGtkBar *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_BAR (self), NULL);

  return self->options;
}

/**
 * search_gtk_bar_get_actions:
 * @self: a bar
 *
 * Gets the actions behind its keys, for the program's own menus and buttons: `find`,
 * `find-and-replace`, `next`, `previous`, `find-all`, `replace`, `replace-all`, `close`, `strategy`,
 * `take-hint` and `clear-history`, and the toggles `in-selection` and `keep-history`.
 *
 * Returns: (transfer none): the actions
 */
GActionGroup *
search_gtk_bar_get_actions (SearchGtkBar *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_BAR (self), NULL);

  return G_ACTION_GROUP (self->actions);
}

/**
 * search_gtk_bar_get_text:
 * @self: a bar
 *
 * Gets what is in its search entry, even while it is closed.
 *
 * Returns: the text
 */
const char *
search_gtk_bar_get_text (SearchGtkBar *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_BAR (self), NULL);

  return gtk_editable_get_text (self->search_entry);
}

/**
 * search_gtk_bar_take_results:
 * @self: a bar
 *
 * Takes the list of Find All out of the bar, for the program to put elsewhere, as in a
 * [class@Gtk.Paned]. It shows and hides itself there.
 *
 * Returns: (transfer none): the list
 */
GtkWidget *
search_gtk_bar_take_results (SearchGtkBar *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_BAR (self), NULL);

  if (gtk_widget_get_parent (GTK_WIDGET (self->results)) == GTK_WIDGET (self))
    gtk_widget_unparent (GTK_WIDGET (self->results));
  return GTK_WIDGET (self->results);
}

/**
 * search_gtk_bar_set_strategy_footer:
 * @self: a bar
 * @footer: (nullable): a widget of the program's own
 *
 * Puts a widget under the list of strategies. If it is a button, a click closes the list.
 */
void
search_gtk_bar_set_strategy_footer (SearchGtkBar *self, GtkWidget *footer)
{
  g_return_if_fail (SEARCH_GTK_IS_BAR (self));
  g_return_if_fail (footer == NULL || GTK_IS_WIDGET (footer));

  search_gtk_picker_set_footer (self->picker, footer);
}

static void
search_gtk_bar_constructed (GObject *object)
{
  SearchGtkBar *self = SEARCH_GTK_BAR (object);

  G_OBJECT_CLASS (search_gtk_bar_parent_class)->constructed (object);

  if (self->options == NULL)
    self->options = search_gtk_options_new ();
  self->results = g_object_ref_sink (search_gtk_results_new (self->finder));
  gtk_widget_set_parent (GTK_WIDGET (self->results), GTK_WIDGET (self));

  search_gtk_bar_add_actions (self);
  search_gtk_bar_add_status (self);
  search_gtk_bar_add_keys (self);
  gui_connect (self->options, "notify", on_option_changed, self);
  gui_connect (self->finder, "changed", rest_if_closed, self);
  search_gtk_finder_set_highlight (self->finder, FALSE);
}

static void
search_gtk_bar_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  SearchGtkBar *self = SEARCH_GTK_BAR (object);

  g_value_set_object (value, id == PROP_VIEW ? (gpointer) self->finder->view : self->options);
}

static void
search_gtk_bar_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  SearchGtkBar *self = SEARCH_GTK_BAR (object);

  if (id == PROP_VIEW)
    self->finder = g_object_new (SEARCH_GTK_TYPE_FINDER, "view", g_value_get_object (value), NULL);
  else
    self->options = g_value_dup_object (value);
}

/* The program may still hold the actions and the list, so those are left harmless. */
static void
search_gtk_bar_dispose (GObject *object)
{
  SearchGtkBar *self = SEARCH_GTK_BAR (object);

  if (self->results != NULL)
    {
      g_auto (GStrv) names = g_action_group_list_actions (G_ACTION_GROUP (self->actions));

      g_signal_handlers_disconnect_by_data (self->options, self);
      g_signal_handlers_disconnect_by_data (self->finder, self);
      for (char **name = names; *name != NULL; name++)
        {
          g_simple_action_set_enabled (search_gtk_bar_get_action (self, *name), FALSE);
          g_signal_handlers_disconnect_by_data (search_gtk_bar_get_action (self, *name), self);
        }
      search_gtk_bar_remove_keys (self);
      search_gtk_finder_detach (self->finder);
      gtk_widget_set_visible (search_gtk_bar_take_results (self), FALSE);
      gtk_widget_unparent (GTK_WIDGET (self->controls));
      g_clear_object (&self->results);
    }

  G_OBJECT_CLASS (search_gtk_bar_parent_class)->dispose (object);
}

static void
search_gtk_bar_finalize (GObject *object)
{
  SearchGtkBar *self = SEARCH_GTK_BAR (object);

  g_object_unref (self->finder);
  g_object_unref (self->options);
  g_object_unref (self->actions);
  g_free (self->queries.typed);
  g_free (self->replacements.typed);

  G_OBJECT_CLASS (search_gtk_bar_parent_class)->finalize (object);
}

static void
search_gtk_bar_class_init (SearchGtkBarClass *klass)
{
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_CONSTRUCT_ONLY | G_PARAM_STATIC_STRINGS;
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = search_gtk_bar_constructed;
  object_class->dispose = search_gtk_bar_dispose;
  object_class->finalize = search_gtk_bar_finalize;
  object_class->get_property = search_gtk_bar_get_property;
  object_class->set_property = search_gtk_bar_set_property;
  widget_class->show = search_gtk_bar_show;
  widget_class->hide = search_gtk_bar_hide;

  /**
   * SearchGtkBar:view:
   *
   * The view that is searched.
   */
  g_object_class_install_property (
      object_class, PROP_VIEW, g_param_spec_object ("view", NULL, NULL, GTK_TYPE_TEXT_VIEW, flags));

  /**
   * SearchGtkBar:options:
   *
   * The options that it shows and searches with.
   */
  g_object_class_install_property (
      object_class, PROP_OPTIONS,
      g_param_spec_object ("options", NULL, NULL, SEARCH_GTK_TYPE_OPTIONS, flags));

  gtk_widget_class_set_css_name (widget_class, "findbar");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_SEARCH);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/libsearch/Gtk/bar/search-gtk-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, SearchGtkBar, controls);
  gtk_widget_class_bind_template_child (widget_class, SearchGtkBar, grid);
  gtk_widget_class_bind_template_child (widget_class, SearchGtkBar, search_entry);
  gtk_widget_class_bind_template_child (widget_class, SearchGtkBar, replace_entry);
  gtk_widget_class_bind_template_child (widget_class, SearchGtkBar, replace_toggle);
  gtk_widget_class_bind_template_child (widget_class, SearchGtkBar, question_box);
  gtk_widget_class_bind_template_child (widget_class, SearchGtkBar, question);
  gtk_widget_class_bind_template_child (widget_class, SearchGtkBar, go_ahead);
  gtk_widget_class_bind_template_callback (widget_class, on_query_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_replacement_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_answered);
}

static void
search_gtk_bar_init (SearchGtkBar *self)
{
  self->queries.list = "Queries";
  self->replacements.list = "Replacements";
  gtk_widget_init_template (GTK_WIDGET (self));
}
