#include "config.h"

#include "find/editor-search-bar.h"

#include "editor-environment.h"
#include "editor-signals.h"
#include "find/editor-query.h"
#include "find/editor-search-status.h"
#include "find/editor-strategy-picker.h"

/* A longer selection is something to search in, not for. */
#define MAX_SELECTION_AS_QUERY 4096

struct _EditorSearchBar
{
  AdwBin parent_instance;

  GtkEditable *search_entry;
  GtkEditable *replace_entry;
  GtkToggleButton *replace_toggle;
  EditorSearchStatus *status;
  EditorStrategyPicker *picker;

  EditorSearch *search;
  GSimpleActionGroup *actions;
  gboolean replaced_last; /* Undo in an entry then means the document. */
};

G_DEFINE_FINAL_TYPE (EditorSearchBar, editor_search_bar, ADW_TYPE_BIN)

static guint closed_signal;

static GSimpleAction *
get_action (EditorSearchBar *self, const char *name)
{
  return G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), name));
}

/* Having replaced the last match is no failure. */
static gboolean
has_failed (EditorSearchBar *self)
{
  SearchContext *context = editor_search_get_context (self->search);

  return search_context_get_error (context) != NULL ||
         (search_context_get_count (context) == 0 && !self->replaced_last);
}

static void
update (EditorSearchBar *self)
{
  SearchContext *context = editor_search_get_context (self->search);
  gboolean open = editor_search_is_open (self->search);
  gboolean showing = editor_search_is_showing (self->search);
  gboolean scoped = open && search_context_get_scope (context) != NULL;
  gboolean can_replace = showing && gtk_toggle_button_get_active (self->replace_toggle) &&
                         editor_buffer_is_editable (editor_search_get_buffer (self->search));

  g_simple_action_set_enabled (get_action (self, "close"), open);
  g_simple_action_set_enabled (get_action (self, "replace"), can_replace);
  g_simple_action_set_enabled (get_action (self, "replace-all"), can_replace);
  g_simple_action_set_enabled (get_action (self, "in-selection"),
                               scoped || editor_search_has_chosen_text (self->search));
  g_simple_action_set_state (get_action (self, "in-selection"), g_variant_new_boolean (scoped));
  if (!open)
    return;

  editor_search_status_update (self->status, self->search);
  editor_strategy_picker_update (self->picker, context);
  if (showing && has_failed (self))
    gtk_widget_add_css_class (GTK_WIDGET (self->search_entry), "error");
  else if (!search_context_get_busy (context))
    gtk_widget_remove_css_class (GTK_WIDGET (self->search_entry), "error");
}

static void
apply_query (EditorSearchBar *self)
{
  g_autoptr (SearchQuery) query =
      editor_query_new (gtk_editable_get_text (self->search_entry), editor_get_settings ());

  editor_search_set_query (self->search, query);
}

static void
reveal (EditorSearchBar *self)
{
  gtk_widget_show (GTK_WIDGET (self));
  apply_query (self);
}

static void
on_query_typed (EditorSearchBar *self)
{
  self->replaced_last = FALSE;
  if (!editor_search_is_open (self->search))
    return;
  apply_query (self);
  editor_search_go_to_first (self->search);
}

static void
on_replacement_typed (EditorSearchBar *self)
{
  self->replaced_last = FALSE;
}

/* Every window follows the options, but only the one in use moves its cursor for them. */
static void
on_setting_changed (EditorSearchBar *self)
{
  g_autoptr (SearchQuery) query =
      editor_query_new (gtk_editable_get_text (self->search_entry), editor_get_settings ());
  const SearchQuery *old = search_context_get_query (editor_search_get_context (self->search));
  GtkRoot *window = gtk_widget_get_root (GTK_WIDGET (self));

  if (window == NULL || !editor_search_is_open (self->search))
    return;

  if (query == NULL || old == NULL || !search_query_equal (query, old))
    {
      editor_search_set_query (self->search, query);
      if (gtk_window_is_active (GTK_WINDOW (window)))
        editor_search_go_to_first (self->search);
    }
  update (self);
}

static void
take_selection (EditorSearchBar *self)
{
  EditorBuffer *buffer = editor_search_get_buffer (self->search);
  SearchRange selection = editor_buffer_get_selection (buffer);
  g_autofree char *literal = NULL;
  g_autofree char *text = NULL;

  if (selection.start == selection.end ||
      selection.end - selection.start > MAX_SELECTION_AS_QUERY ||
      editor_search_made_selection (self->search))
    return;

  literal = editor_buffer_copy_range (buffer, &selection);
  text = editor_query_quote (literal, editor_get_settings ());
  gtk_editable_set_text (self->search_entry, text);
}

static void
begin (EditorSearchBar *self, gboolean replacing)
{
  take_selection (self);
  gtk_toggle_button_set_active (self->replace_toggle, replacing);
  reveal (self);
  gtk_widget_grab_focus (GTK_WIDGET (self->search_entry));
  gtk_editable_select_region (self->search_entry, 0, -1);
}

void
editor_search_bar_find (EditorSearchBar *self, const char *text)
{
  begin (self, FALSE);
  gtk_editable_set_text (self->search_entry, text);
  gtk_editable_set_position (self->search_entry, -1);
}

/* Brings back the last search and leaves the focus alone. With none, asks for one: then FALSE. */
gboolean
editor_search_bar_resume (EditorSearchBar *self)
{
  if (*gtk_editable_get_text (self->search_entry) == '\0')
    begin (self, gtk_toggle_button_get_active (self->replace_toggle));
  else if (!editor_search_is_open (self->search))
    reveal (self);
  return editor_search_is_showing (self->search);
}

const char *
editor_search_bar_get_text (EditorSearchBar *self)
{
  return gtk_editable_get_text (self->search_entry);
}

static void
find_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  begin (self, FALSE);
}

static void
find_and_replace_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  begin (self, TRUE);
}

static void
next_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (editor_search_bar_resume (self))
    editor_search_go_to_next (EDITOR_SEARCH_BAR (self)->search);
}

static void
previous_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (editor_search_bar_resume (self))
    editor_search_go_to_previous (EDITOR_SEARCH_BAR (self)->search);
}

static void
replace_with (EditorSearchBar *self,
              void (*replace) (EditorSearch *, const char *, SearchReplaceFlags))
{
  gboolean preserve_case = g_settings_get_boolean (editor_get_settings (), "preserve-case");

  self->replaced_last = TRUE;
  replace (self->search, gtk_editable_get_text (self->replace_entry),
           preserve_case ? SEARCH_REPLACE_PRESERVE_CASE : SEARCH_REPLACE_NONE);
}

static void
replace_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  replace_with (self, editor_search_replace);
}

static void
replace_all_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  replace_with (self, editor_search_replace_all);
}

static void
close_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  EditorSearchBar *self = user_data;

  g_signal_emit (self, closed_signal, 0);
  gtk_widget_hide (GTK_WIDGET (self));
  editor_search_close (self->search);
}

static void
strategy_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  EditorSearchBar *self = user_data;

  if (editor_search_is_open (self->search))
    editor_strategy_picker_open (self->picker);
}

static void
change_in_selection (GSimpleAction *action, GVariant *state, gpointer user_data)
{
  EditorSearchBar *self = user_data;

  reveal (self);
  editor_search_set_in_selection (self->search, g_variant_get_boolean (state));
  editor_search_go_to_first (self->search);
  gtk_widget_grab_focus (GTK_WIDGET (self->search_entry));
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
on_entry_key (EditorSearchBar *self,
              guint key,
              guint keycode,
              GdkModifierType state,
              GtkEventController *controller)
{
  GtkWidget *entry = gtk_event_controller_get_widget (controller);
  gboolean replacing = entry == GTK_WIDGET (self->replace_entry);
  gboolean shift = (state & GDK_SHIFT_MASK) != 0;
  gboolean control = (state & GDK_CONTROL_MASK) != 0;
  gboolean enter = key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_ISO_Enter;

  if (control && gdk_keyval_to_lower (key) == GDK_KEY_z && self->replaced_last)
    gtk_widget_activate_action (entry, shift ? "win.redo" : "win.undo", NULL);
  else if (enter && control)
    insert_line_break (GTK_EDITABLE (entry));
  else if (enter && shift)
    gtk_widget_activate_action (entry, "search.previous", NULL);
  else if (key == GDK_KEY_Tab && !replacing && gtk_toggle_button_get_active (self->replace_toggle))
    gtk_widget_grab_focus (GTK_WIDGET (self->replace_entry));
  else
    return GDK_EVENT_PROPAGATE;
  return GDK_EVENT_STOP;
}

/* Plain Enter comes this way, so that an input method sees it first. */
static void
on_entry_activated (EditorSearchBar *self, GtkEditable *entry)
{
  g_action_activate (
      G_ACTION (get_action (self, entry == self->replace_entry ? "replace" : "next")), NULL);
}

/* To be called once. */
void
editor_search_bar_set_search (EditorSearchBar *self, EditorSearch *search)
{
  self->search = g_object_ref (search);
  editor_connect (search, "changed", update, self);
  editor_connect (self->replace_toggle, "toggled", update, self);
  editor_connect (editor_get_settings (), "changed", on_setting_changed, self);
  update (self);
}

/* For the window to offer as "search". */
GActionGroup *
editor_search_bar_get_actions (EditorSearchBar *self)
{
  return G_ACTION_GROUP (self->actions);
}

static void
editor_search_bar_dispose (GObject *object)
{
  EditorSearchBar *self = EDITOR_SEARCH_BAR (object);

  g_signal_handlers_disconnect_by_data (editor_get_settings (), self);
  if (self->search != NULL)
    g_signal_handlers_disconnect_by_data (self->search, self);
  g_clear_object (&self->search);
  g_clear_object (&self->actions);

  G_OBJECT_CLASS (editor_search_bar_parent_class)->dispose (object);
}

static void
editor_search_bar_class_init (EditorSearchBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = editor_search_bar_dispose;
  closed_signal = editor_signal_new (klass, "closed");

  g_type_ensure (EDITOR_TYPE_SEARCH_STATUS);
  g_type_ensure (EDITOR_TYPE_STRATEGY_PICKER);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_SEARCH);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               EDITOR_RESOURCE ("find/editor-search-bar.ui"));
  gtk_widget_class_bind_template_child (widget_class, EditorSearchBar, search_entry);
  gtk_widget_class_bind_template_child (widget_class, EditorSearchBar, replace_entry);
  gtk_widget_class_bind_template_child (widget_class, EditorSearchBar, replace_toggle);
  gtk_widget_class_bind_template_child (widget_class, EditorSearchBar, status);
  gtk_widget_class_bind_template_child (widget_class, EditorSearchBar, picker);
  gtk_widget_class_bind_template_callback (widget_class, on_query_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_replacement_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_entry_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_entry_key);
}

static void
editor_search_bar_init (EditorSearchBar *self)
{
  static const GActionEntry entries[] = {
    { "find", find_action },
    { "find-and-replace", find_and_replace_action },
    { "next", next_action },
    { "previous", previous_action },
    { "replace", replace_action },
    { "replace-all", replace_all_action },
    { "close", close_action },
    { "strategy", strategy_action },
    { "in-selection", NULL, NULL, "false", change_in_selection },
  };

  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  gtk_widget_init_template (GTK_WIDGET (self));
}
