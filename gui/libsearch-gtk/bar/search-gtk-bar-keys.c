/* The bar's keys. They work from the view, the bar and the list, wherever the program has put each. */

#include "config.h"

#include "search-gtk-bar-private.h"

#include "signals.h"

static const struct
{
  const char *action;
  const char *keys;
} shortcuts[] = {
  { "find", "<Control>f" },
  { "find-and-replace", "<Control>h" },
  { "next", "<Control>g|F3" },
  { "previous", "<Control><Shift>g|<Shift>F3" },
  { "find-all", "<Alt>Return|<Alt>KP_Enter" },
  { "replace-all", "<Control><Alt>Return|<Control><Alt>KP_Enter" },
  { "strategy", "<Control>m" },
  { "in-selection", "<Alt>s" },
  { "take-hint", "<Alt>h" },
};

/* Takes the key even if the action is disabled, or Ctrl+Alt+Enter would type a line break. */
static gboolean
activate (GtkWidget *widget, GVariant *name, gpointer actions)
{
  g_action_group_activate_action (actions, g_variant_get_string (name, NULL), NULL);
  return TRUE;
}

static gboolean
activate_if_enabled (GtkWidget *widget, GVariant *name, gpointer actions)
{
  return g_action_group_get_action_enabled (actions, g_variant_get_string (name, NULL)) &&
         activate (widget, name, actions);
}

static void
add_shortcut (SearchGtkBar *self,
              GtkEventController *controller,
              const char *keys,
              GtkShortcutFunc func,
              const char *action)
{
  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (controller),
      gtk_shortcut_new_with_arguments (
          gtk_shortcut_trigger_parse_string (keys),
          gtk_callback_action_new (func, g_object_ref (self->actions), g_object_unref), "s",
          action));
}

/* Escape comes last of all, since popovers and input methods need it too. */
static void
add_keys_to (SearchGtkBar *self, gpointer widget, GPtrArray *record)
{
  GtkEventController *first = search_gtk_options_create_keys (self->options);
  GtkEventController *last = gtk_shortcut_controller_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (shortcuts); i++)
    add_shortcut (self, first, shortcuts[i].keys, activate, shortcuts[i].action);
  add_shortcut (self, last, "Escape", activate_if_enabled, "close");

  if (record != NULL)
    {
      g_ptr_array_add (record, g_object_ref (first));
      g_ptr_array_add (record, g_object_ref (last));
    }
  gtk_widget_add_controller (widget, first);
  gtk_widget_add_controller (widget, last);
}

static void
insert_line_break (GtkEditable *entry)
{
  int position;

  gtk_editable_delete_selection (entry);
  position = gtk_editable_get_position (entry);
  gtk_editable_insert_text (entry, "\n", 1, &position);
  gtk_editable_set_position (entry, position);
}

static gboolean
on_entry_key (SearchGtkBar *self,
              guint key,
              guint keycode,
              GdkModifierType state,
              GtkEventController *controller)
{
  GtkEditable *entry = GTK_EDITABLE (gtk_event_controller_get_widget (controller));
  gboolean replacing = entry == self->replace_entry;
  gboolean shift = (state & GDK_SHIFT_MASK) != 0;
  gboolean control = (state & GDK_CONTROL_MASK) != 0;
  gboolean enter = key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_ISO_Enter;
  gboolean tab = (key == GDK_KEY_Tab || key == GDK_KEY_ISO_Left_Tab) && !control;

  if (control && gdk_keyval_to_lower (key) == GDK_KEY_z && self->replaced_last &&
      self->finder->view != NULL)
    gtk_widget_activate_action (GTK_WIDGET (self->finder->view), shift ? "text.redo" : "text.undo",
                                NULL);
  else if (enter && control)
    insert_line_break (entry);
  else if (enter && shift)
    g_action_group_activate_action (G_ACTION_GROUP (self->actions), "previous", NULL);
  else if (tab && shift == replacing && gtk_toggle_button_get_active (self->replace_toggle))
    gtk_widget_grab_focus (GTK_WIDGET (replacing ? self->search_entry : self->replace_entry));
  else
    return GDK_EVENT_PROPAGATE;
  return GDK_EVENT_STOP;
}

/* Enter, Up and Down come after the entry's own handling, so that an input method sees them first. */
static void
on_entry_activated (SearchGtkBar *self, GtkEditable *entry)
{
  g_action_group_activate_action (G_ACTION_GROUP (self->actions),
                                  entry == self->replace_entry ? "replace" : "next", NULL);
}

static gboolean
recall (GtkWidget *entry, GVariant *earlier, gpointer place)
{
  search_gtk_recall (place, GTK_EDITABLE (entry), g_variant_get_boolean (earlier));
  return TRUE;
}

static void
add_entry_keys (SearchGtkBar *self, GtkEditable *entry, SearchGtkRecall *place)
{
  GtkEventController *first = gtk_event_controller_key_new ();
  GtkEventController *last = gtk_shortcut_controller_new ();

  gtk_event_controller_set_propagation_phase (first, GTK_PHASE_CAPTURE);
  gui_connect (first, "key-pressed", on_entry_key, self);
  gui_connect (entry, "activate", on_entry_activated, self);
  for (int earlier = FALSE; earlier <= TRUE; earlier++)
    gtk_shortcut_controller_add_shortcut (
        GTK_SHORTCUT_CONTROLLER (last),
        gtk_shortcut_new_with_arguments (
            gtk_shortcut_trigger_parse_string (earlier ? "Up|KP_Up" : "Down|KP_Down"),
            gtk_callback_action_new (recall, place, NULL), "b", earlier));
  gtk_widget_add_controller (GTK_WIDGET (entry), first);
  gtk_widget_add_controller (GTK_WIDGET (entry), last);
}

void
search_gtk_bar_add_keys (SearchGtkBar *self)
{
  self->view_keys = g_ptr_array_new_with_free_func (g_object_unref);
  if (self->finder->view != NULL)
    add_keys_to (self, self->finder->view, self->view_keys);
  add_keys_to (self, self->controls, NULL);
  add_keys_to (self, self->results, NULL);
  add_entry_keys (self, self->search_entry, &self->queries);
  add_entry_keys (self, self->replace_entry, &self->replacements);
}

void
search_gtk_bar_remove_keys (SearchGtkBar *self)
{
  for (guint i = 0; i < self->view_keys->len; i++)
    {
      GtkEventController *controller = self->view_keys->pdata[i];

      if (gtk_event_controller_get_widget (controller) != NULL)
        gtk_widget_remove_controller (gtk_event_controller_get_widget (controller), controller);
    }
  g_clear_pointer (&self->view_keys, g_ptr_array_unref);
}
