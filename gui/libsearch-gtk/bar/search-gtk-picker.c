#include "config.h"

#include "search-gtk-picker-private.h"

#include <glib/gi18n-lib.h>

#include "libsearch-gtk/options/search-gtk-options-private.h"
#include "libsearch-gtk/search-gtk-format.h"
#include "signals.h"

struct _SearchGtkPicker
{
  GtkWidget parent_instance;

  GtkMenuButton *button;
  GtkLabel *summary;
  GtkLabel *explanation;
  GtkListBox *choices;
  GtkBox *contents;
  GtkWidget *footer;
};

G_DEFINE_FINAL_TYPE (SearchGtkPicker, search_gtk_picker, GTK_TYPE_WIDGET)

static GtkWidget *
new_label (const char *text, const char *style)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                   "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 44, NULL);

  gtk_widget_add_css_class (label, style);
  return label;
}

/* The row takes the focus, since arrow keys do not leave a radio button that is in no group. */
static void
add_choice (SearchGtkPicker *self, const char *id, const char *name, const char *summary)
{
  GtkWidget *row = gtk_list_box_row_new ();
  GtkWidget *radio = g_object_new (GTK_TYPE_CHECK_BUTTON, "focusable", FALSE, NULL);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *controls[] = { row, radio };

  gtk_box_append (GTK_BOX (box), new_label (name, "body"));
  gtk_box_append (GTK_BOX (box), new_label (summary, "summary"));
  gtk_check_button_set_child (GTK_CHECK_BUTTON (radio), box);
  gtk_list_box_row_set_child (GTK_LIST_BOX_ROW (row), radio);
  for (gsize i = 0; i < G_N_ELEMENTS (controls); i++)
    {
      gtk_accessible_update_property (GTK_ACCESSIBLE (controls[i]), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                      name, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, summary, -1);
      gtk_actionable_set_action_target (GTK_ACTIONABLE (controls[i]), "s", id);
      gtk_actionable_set_action_name (GTK_ACTIONABLE (controls[i]), "options.strategy");
    }
  gtk_list_box_append (self->choices, row);
}

static void
add_remark (SearchGtkPicker *self, const char *text, const char *style)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  gtk_list_box_append (self->choices, g_object_new (GTK_TYPE_LIST_BOX_ROW, "activatable", FALSE,
                                                    "child", new_label (valid, style), NULL));
}

/* Put off until the list is first opened, to keep it out of the time that a window takes. */
static void
list_strategies (SearchGtkPicker *self)
{
  SearchRegistry *registry = search_registry_get_default ();
  GListModel *strategies = G_LIST_MODEL (registry);

  if (gtk_widget_get_first_child (GTK_WIDGET (self->choices)) != NULL)
    return;

  add_choice (self, "auto", _ ("Automatic"), _ ("Whichever should be fastest for each query"));
  for (guint i = 0; i < g_list_model_get_n_items (strategies); i++)
    {
      g_autoptr (SearchStrategy) strategy = g_list_model_get_item (strategies, i);

      if (!search_gtk_is_mode (strategy))
        add_choice (self, search_strategy_get_id (strategy), search_strategy_get_name (strategy),
                    search_strategy_get_summary (strategy));
    }

  if (search_registry_get_n_refusals (registry) > 0)
    add_remark (self, _ ("Plugins That Were Refused"), "heading");
  for (guint i = 0; i < search_registry_get_n_refusals (registry); i++)
    add_remark (self, search_registry_get_refusal (registry, i)->message, "warning");
}

void
search_gtk_picker_update (SearchGtkPicker *self, SearchContext *context)
{
  SearchMatcher *matcher = search_context_get_matcher (context);
  SearchStrategy *strategy = search_context_get_strategy (context);
  g_autofree char *explanation = NULL;
  g_autofree char *summary = NULL;

  /* The last search's figures stay for the moment that the next takes. */
  if (search_context_get_busy (context))
    return;

  if (matcher != NULL && strategy != NULL && search_context_get_error (context) == NULL)
    {
      g_autofree char *time =
          search_gtk_format_duration (search_context_get_search_time (context) * 1000);

      summary = g_strdup_printf ("%s · %s", search_strategy_get_name (strategy), time);
      explanation = g_strchomp (search_matcher_explain (matcher));
    }
  gtk_label_set_text (self->summary, summary != NULL ? summary : _ ("Strategy"));
  gtk_label_set_text (self->explanation, explanation);
  gtk_widget_set_visible (GTK_WIDGET (self->explanation), explanation != NULL);
}

void
search_gtk_picker_open (SearchGtkPicker *self)
{
  gtk_menu_button_popup (self->button);
}

static void
close_list (SearchGtkPicker *self)
{
  gtk_menu_button_popdown (self->button);
}

/* Takes the place of any earlier one. A button closes the list when it is clicked. */
void
search_gtk_picker_set_footer (SearchGtkPicker *self, GtkWidget *footer)
{
  if (self->footer != NULL)
    gtk_box_remove (self->contents, self->footer);
  self->footer = footer;
  if (footer != NULL)
    gtk_box_append (self->contents, footer);
  if (GTK_IS_BUTTON (footer))
    gui_connect (footer, "clicked", close_list, self);
}

/* A list box takes Space to select a row, and only Enter to activate it. */
static gboolean
pick_focused (GtkWidget *choices, GVariant *arguments, gpointer user_data)
{
  GtkWidget *row = gtk_widget_get_focus_child (choices);

  return row != NULL && gtk_widget_activate (row);
}

static void
search_gtk_picker_dispose (GObject *object)
{
  GtkWidget *button = gtk_widget_get_first_child (GTK_WIDGET (object));

  g_clear_pointer (&button, gtk_widget_unparent);

  G_OBJECT_CLASS (search_gtk_picker_parent_class)->dispose (object);
}

static void
before_popup (GtkMenuButton *button, gpointer self)
{
  list_strategies (self);
}

static void
search_gtk_picker_class_init (SearchGtkPickerClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = search_gtk_picker_dispose;

  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/libsearch/Gtk/bar/search-gtk-picker.ui");
  gtk_widget_class_bind_template_child (widget_class, SearchGtkPicker, button);
  gtk_widget_class_bind_template_child (widget_class, SearchGtkPicker, summary);
  gtk_widget_class_bind_template_child (widget_class, SearchGtkPicker, explanation);
  gtk_widget_class_bind_template_child (widget_class, SearchGtkPicker, choices);
  gtk_widget_class_bind_template_child (widget_class, SearchGtkPicker, contents);
}

static void
search_gtk_picker_init (SearchGtkPicker *self)
{
  GtkEventController *keys = gtk_shortcut_controller_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (keys),
      gtk_shortcut_new (gtk_shortcut_trigger_parse_string ("space|KP_Space"),
                        gtk_callback_action_new (pick_focused, NULL, NULL)));
  gtk_widget_add_controller (GTK_WIDGET (self->choices), keys);
  gtk_menu_button_set_create_popup_func (self->button, before_popup, self, NULL);
}
