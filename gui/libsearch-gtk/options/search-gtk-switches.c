#include "config.h"

#include "search-gtk-switches-private.h"

#include <glib/gi18n-lib.h>

#include "actions.h"
#include "search-gtk-flow-private.h"
#include "search-gtk-options-private.h"
#include "signals.h"

struct _SearchGtkSwitches
{
  GtkWidget parent_instance;

  SearchGtkOptions *options;
  GMenu *menu;
  GMenu *modes;
  GtkWidget *mode_chip;
};

/**
 * SearchGtkSwitches:
 *
 * The controls of a [class@SearchGtk.Options]: toggles for case, word and expression, a menu of all
 * the options, and a chip for each other one that is in force. It wraps to fit any width.
 *
 * A [class@SearchGtk.Bar] has these already. They are for a search panel of your own.
 */
G_DEFINE_FINAL_TYPE (SearchGtkSwitches, search_gtk_switches, GTK_TYPE_WIDGET)

enum
{
  PROP_OPTIONS = 1,
};

/* The first switches have a toggle each, and so need no chip. */
static const char *const faces[] = {
  [SEARCH_GTK_MATCH_CASE] = "Aa",
  [SEARCH_GTK_WHOLE_WORD] = "“ab”",
  [SEARCH_GTK_REGEX] = ".*",
};

/* Just above the theme, so that the program's own style still wins. */
void
search_gtk_load_style (GtkWidget *widget)
{
  GdkDisplay *display = gtk_widget_get_display (widget);
  GtkCssProvider *provider;

  if (g_object_get_data (G_OBJECT (display), "search-gtk-style") != NULL)
    return;

  provider = gtk_css_provider_new ();
  gtk_css_provider_load_from_resource (provider, "/org/libsearch/Gtk/style.css");
  gtk_style_context_add_provider_for_display (display, GTK_STYLE_PROVIDER (provider),
                                              GTK_STYLE_PROVIDER_PRIORITY_THEME + 1);
  g_object_set_data_full (G_OBJECT (display), "search-gtk-style", provider, g_object_unref);
}

static void
set_name (GtkWidget *widget, const char *name)
{
  gtk_accessible_reset_relation (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
  gtk_accessible_update_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

static void
label_chip (GtkWidget *chip, const char *label)
{
  /* Translators: the name of an option, such as “Allow Typos” */
  g_autofree char *name = g_strdup_printf (_ ("Switch off %s"), label);

  gtk_label_set_text (
      GTK_LABEL (gtk_widget_get_first_child (gtk_button_get_child (GTK_BUTTON (chip)))), label);
  gtk_widget_set_tooltip_text (chip, name);
  set_name (chip, name);
}

/* Says that an option is in force. A click activates @action, to switch it off. */
GtkWidget *
search_gtk_chip_new (const char *label, const char *action)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 4);
  GtkWidget *chip = g_object_new (GTK_TYPE_BUTTON, "child", box, "focus-on-click", FALSE, "valign",
                                  GTK_ALIGN_CENTER, "visible", FALSE, NULL);

  gtk_box_append (GTK_BOX (box),
                  g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
  gtk_box_append (GTK_BOX (box), gtk_image_new_from_icon_name ("window-close-symbolic"));
  gtk_widget_add_css_class (chip, "chip");
  gtk_actionable_set_detailed_action_name (GTK_ACTIONABLE (chip), action);
  label_chip (chip, label);
  return chip;
}

static GtkWidget *
new_toggle (SearchGtkSwitch which, const char *action)
{
  const SearchGtkSwitchInfo *info = &search_gtk_switch_infos[which];
  g_autoptr (GtkShortcutTrigger) trigger = gtk_shortcut_trigger_parse_string (info->key);
  g_autofree char *key = gtk_shortcut_trigger_to_label (trigger, gdk_display_get_default ());
  g_autofree char *tooltip = g_strdup_printf ("%s (%s)", _ (info->label), key);
  GtkWidget *toggle =
      g_object_new (GTK_TYPE_TOGGLE_BUTTON, "label", faces[which], "action-name", action,
                    "tooltip-text", tooltip, "focus-on-click", FALSE, "has-frame", FALSE, NULL);

  set_name (toggle, _ (info->label));
  return toggle;
}

static void
add_switch (SearchGtkSwitches *self, SearchGtkSwitch which, GtkBox *toggles, GMenu *section)
{
  const SearchGtkSwitchInfo *info = &search_gtk_switch_infos[which];
  g_autofree char *action = g_strconcat ("options.", info->name, NULL);
  g_autoptr (GMenuItem) item = g_menu_item_new (_ (info->label), action);
  GtkWidget *chip;

  g_menu_item_set_attribute (item, "accel", "s", info->key);
  g_menu_append_item (section, item);
  if (which < G_N_ELEMENTS (faces))
    {
      gtk_box_append (toggles, new_toggle (which, action));
      return;
    }
  chip = search_gtk_chip_new (_ (info->label), action);
  gtk_widget_set_parent (chip, GTK_WIDGET (self));
  g_object_bind_property (self->options, info->name, chip, "visible", G_BINDING_SYNC_CREATE);
}

/* A menu takes an underscore for a mnemonic. */
static void
add_mode (SearchGtkSwitches *self, const char *name, const char *id)
{
  g_autoptr (GString) label = g_string_new (name);
  g_autoptr (GMenuItem) item = NULL;

  g_string_replace (label, "_", "__", 0);
  item = g_menu_item_new (label->str, NULL);
  g_menu_item_set_action_and_target (item, "options.strategy", "s", id);
  g_menu_append_item (self->modes, item);
}

/* Put off until the menu is first opened, since it loads every plugin. */
static void
list_modes (GtkMenuButton *button, gpointer user_data)
{
  SearchGtkSwitches *self = user_data;
  GListModel *strategies = G_LIST_MODEL (search_registry_get_default ());

  if (gtk_menu_button_get_popover (button) != NULL)
    return;

  for (guint i = 0; i < g_list_model_get_n_items (strategies); i++)
    {
      g_autoptr (SearchStrategy) strategy = g_list_model_get_item (strategies, i);

      if (search_gtk_is_mode (strategy))
        add_mode (self, search_strategy_get_name (strategy), search_strategy_get_id (strategy));
    }
  gtk_menu_button_set_menu_model (button, G_MENU_MODEL (self->menu));
}

static void
show_mode (SearchGtkSwitches *self)
{
  SearchStrategy *mode = search_gtk_options_get_mode (self->options);

  gtk_widget_set_visible (self->mode_chip, mode != NULL);
  if (mode != NULL)
    label_chip (self->mode_chip, search_strategy_get_name (mode));
}

static void
search_gtk_switches_constructed (GObject *object)
{
  SearchGtkSwitches *self = SEARCH_GTK_SWITCHES (object);
  GtkWidget *toggles = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2);
  GtkWidget *button =
      g_object_new (GTK_TYPE_MENU_BUTTON, "icon-name", "emblem-system-symbolic", "tooltip-text",
                    _ ("Search Options"), "has-frame", FALSE, "focus-on-click", FALSE, NULL);
  g_autoptr (GSimpleActionGroup) actions = NULL;
  g_autoptr (GMenu) first = g_menu_new ();
  g_autoptr (GMenu) second = g_menu_new ();

  G_OBJECT_CLASS (search_gtk_switches_parent_class)->constructed (object);

  if (self->options == NULL)
    self->options = search_gtk_options_new ();
  actions = search_gtk_options_create_actions (self->options);
  gui_offer_actions (self, "options", actions);

  gtk_widget_set_parent (toggles, GTK_WIDGET (self));
  for (guint i = 0; i < SEARCH_GTK_N_SWITCHES; i++)
    add_switch (self, i, GTK_BOX (toggles), i < G_N_ELEMENTS (faces) ? first : second);
  g_menu_append_section (self->menu, NULL, G_MENU_MODEL (first));
  g_menu_append_section (self->menu, NULL, G_MENU_MODEL (self->modes));
  g_menu_append_section (self->menu, NULL, G_MENU_MODEL (second));

  set_name (button, _ ("Search Options"));
  gtk_menu_button_set_create_popup_func (GTK_MENU_BUTTON (button), list_modes, self, NULL);
  gtk_box_append (GTK_BOX (toggles), button);

  self->mode_chip = search_gtk_chip_new ("", "options.strategy::auto");
  gtk_widget_set_parent (self->mode_chip, GTK_WIDGET (self));
  gui_connect (self->options, "notify::strategy", show_mode, self);
  show_mode (self);
}

/**
 * search_gtk_switches_new:
 * @options: what they show and change
 *
 * Makes the controls of some options.
 *
 * Returns: the widget
 */
GtkWidget *
search_gtk_switches_new (SearchGtkOptions *options)
{
  g_return_val_if_fail (SEARCH_GTK_IS_OPTIONS (options), NULL);

  return g_object_new (SEARCH_GTK_TYPE_SWITCHES, "options", options, NULL);
}

GMenu *
search_gtk_switches_get_menu (SearchGtkSwitches *self)
{
  return self->menu;
}

static void
search_gtk_switches_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  g_value_set_object (value, SEARCH_GTK_SWITCHES (object)->options);
}

static void
search_gtk_switches_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  SEARCH_GTK_SWITCHES (object)->options = g_value_dup_object (value);
}

static void
search_gtk_switches_dispose (GObject *object)
{
  SearchGtkSwitches *self = SEARCH_GTK_SWITCHES (object);
  GtkWidget *child;

  while ((child = gtk_widget_get_first_child (GTK_WIDGET (self))) != NULL)
    gtk_widget_unparent (child);
  g_clear_object (&self->options);
  g_clear_object (&self->menu);
  g_clear_object (&self->modes);

  G_OBJECT_CLASS (search_gtk_switches_parent_class)->dispose (object);
}

static void
search_gtk_switches_class_init (SearchGtkSwitchesClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->constructed = search_gtk_switches_constructed;
  object_class->dispose = search_gtk_switches_dispose;
  object_class->get_property = search_gtk_switches_get_property;
  object_class->set_property = search_gtk_switches_set_property;
  gtk_widget_class_set_css_name (GTK_WIDGET_CLASS (klass), "searchswitches");
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_GROUP);

  /**
   * SearchGtkSwitches:options:
   *
   * What they show and change.
   */
  g_object_class_install_property (
      object_class, PROP_OPTIONS,
      g_param_spec_object ("options", NULL, NULL, SEARCH_GTK_TYPE_OPTIONS,
                           G_PARAM_READWRITE | G_PARAM_CONSTRUCT_ONLY | G_PARAM_STATIC_STRINGS));
}

static void
search_gtk_switches_init (SearchGtkSwitches *self)
{
  self->menu = g_menu_new ();
  self->modes = g_menu_new ();
  gtk_widget_set_layout_manager (GTK_WIDGET (self), search_gtk_flow_new ());
  search_gtk_load_style (GTK_WIDGET (self));
}
