#include "config.h"

#include "window/editor-window.h"

#include <glib/gi18n.h>

#include "editor-environment.h"
#include "page/editor-chooser.h"
#include "signals.h"
#include "window/editor-drop.h"
#include "window/editor-focus.h"
#include "window/editor-recent.h"

/* The text needs these keys for itself. */
#define NOT_FOR_TABS                                                                               \
  (ADW_TAB_VIEW_SHORTCUT_CONTROL_HOME | ADW_TAB_VIEW_SHORTCUT_CONTROL_END |                        \
   ADW_TAB_VIEW_SHORTCUT_CONTROL_SHIFT_HOME | ADW_TAB_VIEW_SHORTCUT_CONTROL_SHIFT_END)

struct _EditorWindow
{
  AdwApplicationWindow parent_instance;

  AdwWindowTitle *title;
  GtkMenuButton *open_button;
  GtkWidget *tab_bar;
  GtkPaned *paned;
  AdwTabView *tabs;
  EditorPage *preview; /* It is only being looked at, and the next preview takes its place. */

  gboolean is_closing; /* The close that a page asks about is the whole window's. */
  gboolean is_closed;
};

G_DEFINE_FINAL_TYPE (EditorWindow, editor_window, ADW_TYPE_APPLICATION_WINDOW)

static EditorPage *
get_nth_page (EditorWindow *self, int position)
{
  return EDITOR_PAGE (adw_tab_page_get_child (adw_tab_view_get_nth_page (self->tabs, position)));
}

static GFile *
get_location (EditorPage *page)
{
  return page != NULL ? editor_document_get_location (editor_page_get_document (page)) : NULL;
}

/* The one in front. NULL only while its last tab is being closed or dragged. */
EditorPage *
editor_window_get_page (EditorWindow *self)
{
  AdwTabPage *tab = adw_tab_view_get_selected_page (self->tabs);

  return tab != NULL ? EDITOR_PAGE (adw_tab_page_get_child (tab)) : NULL;
}

/* Adds a blank one, in front. */
EditorPage *
editor_window_add_page (EditorWindow *self)
{
  EditorPage *page = editor_page_new ();

  adw_tab_view_set_selected_page (self->tabs, adw_tab_view_append (self->tabs, GTK_WIDGET (page)));
  return page;
}

/* The window is shown at once, with a blank page. */
EditorWindow *
editor_window_new (GtkApplication *application)
{
  EditorWindow *self = g_object_new (EDITOR_TYPE_WINDOW, "application", application, NULL);

  editor_page_focus_text (editor_window_add_page (self));
  gtk_window_present (GTK_WINDOW (self));
  return self;
}

GPtrArray *
editor_list_pages (void)
{
  GPtrArray *pages = g_ptr_array_new ();

  for (GList *l = gtk_application_get_windows (GTK_APPLICATION (g_application_get_default ()));
       l != NULL; l = l->next)
    if (EDITOR_IS_WINDOW (l->data))
      for (int i = 0; i < adw_tab_view_get_n_pages (EDITOR_WINDOW (l->data)->tabs); i++)
        g_ptr_array_add (pages, get_nth_page (l->data, i));
  return pages;
}

void
editor_show_page (EditorPage *page)
{
  EditorWindow *self = EDITOR_WINDOW (gtk_widget_get_root (GTK_WIDGET (page)));

  adw_tab_view_set_selected_page (self->tabs,
                                  adw_tab_view_get_page (self->tabs, GTK_WIDGET (page)));
  if (!gtk_window_is_active (GTK_WINDOW (self)))
    gtk_window_present (GTK_WINDOW (self));
}

/* The tabs are its end child. NULL once the window is closed. */
GtkPaned *
editor_window_get_paned (EditorWindow *self)
{
  return self->is_closed ? NULL : self->paned;
}

static EditorPage *
find_page (GFile *location)
{
  g_autoptr (GPtrArray) pages = editor_list_pages ();

  for (guint i = 0; i < pages->len; i++)
    if (get_location (pages->pdata[i]) != NULL &&
        g_file_equal (get_location (pages->pdata[i]), location))
      return pages->pdata[i];
  return NULL;
}

/* Shows the page that has the file already, in whichever window, or else loads it into one here. */
EditorPage *
editor_window_open (EditorWindow *self, GFile *location, const char *encoding)
{
  EditorPage *page = find_page (location);

  if (page != NULL)
    {
      if (page == self->preview)
        {
          self->preview = NULL;
          editor_recent_add (location);
        }
      editor_show_page (page);
      return page;
    }

  page = editor_window_get_page (self);
  if (page == NULL || !editor_page_can_take (page, NULL))
    page = editor_window_add_page (self);
  editor_page_load (page, location, encoding);
  return page;
}

/* Opens a file without a tab of its own, unless it is then opened for good or edited. */
EditorPage *
editor_window_preview (EditorWindow *self, GFile *location)
{
  EditorPage *page = find_page (location);

  if (page == NULL && self->preview != NULL &&
      editor_page_can_take (self->preview, get_location (self->preview)))
    {
      /* It may still be loading, so it is closed rather than used again. */
      AdwTabPage *old = adw_tab_view_get_page (self->tabs, GTK_WIDGET (self->preview));

      page = self->preview = editor_window_add_page (self);
      editor_page_load (page, location, NULL);
      adw_tab_view_close_page (self->tabs, old);
    }
  else if (page == NULL)
    page = self->preview = editor_window_open (self, location, NULL);

  /* Another window shows it without taking the focus. */
  self = EDITOR_WINDOW (gtk_widget_get_root (GTK_WIDGET (page)));
  adw_tab_view_set_selected_page (self->tabs,
                                  adw_tab_view_get_page (self->tabs, GTK_WIDGET (page)));
  return page;
}

static void
update_titles (EditorWindow *self, EditorPage *page)
{
  EditorDocument *document = editor_page_get_document (page);
  AdwTabPage *tab = adw_tab_view_get_page (self->tabs, GTK_WIDGET (page));
  GFile *location = editor_document_get_location (document);
  g_autoptr (GFile) parent = location != NULL ? g_file_get_parent (location) : NULL;
  g_autofree char *name = editor_name_location (location);
  g_autofree char *folder = editor_name_folder (parent);
  g_autofree char *title =
      g_strconcat (editor_document_is_modified (document) ? "• " : "", name, NULL);
  g_autofree char *path = g_build_filename (folder, name, NULL);
  g_autofree char *tooltip = g_markup_escape_text (path, -1);

  if (page == self->preview && editor_document_is_modified (document) &&
      !editor_document_is_loading (document))
    self->preview = NULL;
  g_signal_emit_by_name (self, "pages-changed");
  adw_tab_page_set_title (tab, title);
  adw_tab_page_set_tooltip (tab, tooltip);
  if (page != editor_window_get_page (self))
    return;

  gtk_window_set_title (GTK_WINDOW (self), title);
  adw_window_title_set_title (self->title, title);
  adw_window_title_set_subtitle (self->title,
                                 editor_document_is_saving (document) ? _ ("Saving…") : folder);
}

static void
check_disk (EditorWindow *self)
{
  if (!self->is_closed && gtk_window_is_active (GTK_WINDOW (self)) &&
      editor_window_get_page (self) != NULL)
    editor_document_check_disk (editor_page_get_document (editor_window_get_page (self)));
}

static void
offer_actions_of (EditorWindow *self, EditorPage *page)
{
  gtk_widget_insert_action_group (GTK_WIDGET (self), "page",
                                  page != NULL ? editor_page_get_actions (page) : NULL);
  gtk_widget_insert_action_group (
      GTK_WIDGET (self), "search",
      page != NULL ? search_gtk_bar_get_actions (editor_page_get_bar (page)) : NULL);
}

/* A focus outside the tabs, as in a list of results, stays there. */
static void
on_tab_selected (EditorWindow *self)
{
  EditorPage *page = self->is_closed ? NULL : editor_window_get_page (self);
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (self));

  if (self->is_closed)
    return;
  offer_actions_of (self, page);
  if (page == NULL)
    return;

  update_titles (self, page);
  check_disk (self);
  if (focus == NULL || gtk_widget_is_ancestor (focus, GTK_WIDGET (self->tabs)) ||
      gtk_widget_get_ancestor (focus, ADW_TYPE_TAB_BAR) != NULL)
    editor_page_focus_text (page);
}

static void
remember_file (EditorWindow *self, EditorPage *page)
{
  if (page != self->preview &&
      search_file_get_etag (editor_document_get_file (editor_page_get_document (page))) != NULL)
    editor_recent_add (get_location (page));
}

static void
on_page_may_close (EditorWindow *self, EditorPage *page)
{
  gboolean goes_on = self->is_closing && adw_tab_view_get_n_pages (self->tabs) > 1;

  adw_tab_view_close_page (self->tabs, adw_tab_view_get_page (self->tabs, GTK_WIDGET (page)));
  if (goes_on)
    gtk_window_close (GTK_WINDOW (self));
}

/* libadwaita 1.2 leaves them without a name. */
static void
name_close_buttons (GtkWidget *widget)
{
  if (gtk_widget_has_css_class (widget, "tab-close-button"))
    gtk_accessible_update_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                    _ ("Close Tab"), -1);
  for (widget = gtk_widget_get_first_child (widget); widget != NULL;
       widget = gtk_widget_get_next_sibling (widget))
    name_close_buttons (widget);
}

static void
on_tab_attached (EditorWindow *self, AdwTabPage *tab)
{
  GtkWidget *page = adw_tab_page_get_child (tab);

  gui_connect (page, "changed", update_titles, self);
  gui_connect (page, "file-used", remember_file, self);
  gui_connect (page, "close", on_page_may_close, self);
  update_titles (self, EDITOR_PAGE (page));
}

static void
on_tab_detached (EditorWindow *self, AdwTabPage *tab)
{
  g_signal_handlers_disconnect_by_data (adw_tab_page_get_child (tab), self);
  if (adw_tab_page_get_child (tab) == (GtkWidget *) self->preview)
    self->preview = NULL;
  g_signal_emit_by_name (self, "pages-changed");
}

static gboolean
on_close_tab (EditorWindow *self, AdwTabPage *tab)
{
  EditorPage *page = EDITOR_PAGE (adw_tab_page_get_child (tab));
  gboolean may_close = editor_page_confirm_close (page);

  self->is_closing = FALSE;
  if (may_close)
    editor_page_shut (page);
  else
    adw_tab_view_set_selected_page (self->tabs, tab);
  adw_tab_view_close_page_finish (self->tabs, tab, may_close);
  return GDK_EVENT_STOP;
}

static AdwTabView *
on_tab_torn_off (EditorWindow *self)
{
  EditorWindow *other = g_object_new (EDITOR_TYPE_WINDOW, "application",
                                      gtk_window_get_application (GTK_WINDOW (self)), NULL);

  gtk_window_present (GTK_WINDOW (other));
  return other->tabs;
}

static gboolean
close_now_if_empty (gpointer user_data)
{
  EditorWindow *self = user_data;

  if (!self->is_closed && adw_tab_view_get_n_pages (self->tabs) == 0 &&
      !adw_tab_view_get_is_transferring_page (self->tabs))
    gtk_window_close (GTK_WINDOW (self));
  return G_SOURCE_REMOVE;
}

/* The tabs are still in the middle of the change that they tell of. */
static void
close_if_empty (EditorWindow *self)
{
  if (!self->is_closed && adw_tab_view_get_n_pages (self->tabs) == 0)
    g_idle_add_full (G_PRIORITY_HIGH, close_now_if_empty, g_object_ref (self), g_object_unref);
}

static gboolean
editor_window_close_request (GtkWindow *window)
{
  EditorWindow *self = EDITOR_WINDOW (window);
  int width, height;

  for (int i = 0; i < adw_tab_view_get_n_pages (self->tabs); i++)
    if (!editor_page_confirm_close (get_nth_page (self, i)))
      {
        self->is_closing = TRUE;
        adw_tab_view_set_selected_page (self->tabs, adw_tab_view_get_nth_page (self->tabs, i));
        return GDK_EVENT_STOP;
      }

  gtk_window_get_default_size (window, &width, &height);
  g_settings_set (editor_get_settings (), "window-size", "(ii)", width, height);
  return GTK_WINDOW_CLASS (editor_window_parent_class)->close_request (window);
}

static void
editor_window_unrealize (GtkWidget *widget)
{
  EditorWindow *self = EDITOR_WINDOW (widget);

  self->is_closed = TRUE;
  for (int i = 0; i < adw_tab_view_get_n_pages (self->tabs); i++)
    editor_page_shut (get_nth_page (self, i));
  offer_actions_of (self, NULL);

  GTK_WIDGET_CLASS (editor_window_parent_class)->unrealize (widget);
}

static void
new_tab_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  editor_page_focus_text (editor_window_add_page (self));
}

static void
close_tab_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  EditorWindow *self = user_data;

  if (adw_tab_view_get_selected_page (self->tabs) != NULL)
    adw_tab_view_close_page (self->tabs, adw_tab_view_get_selected_page (self->tabs));
}

static void
on_file_chosen (GtkWidget *self, GFile *location)
{
  if (location != NULL)
    editor_page_focus_text (editor_window_open (EDITOR_WINDOW (self), location, NULL));
}

static void
open_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  editor_choose_file (self, GTK_FILE_CHOOSER_ACTION_OPEN,
                      get_location (editor_window_get_page (self)), on_file_chosen);
}

static void
open_recent_action (GSimpleAction *action, GVariant *uri, gpointer self)
{
  g_autoptr (GFile) location = g_file_new_for_uri (g_variant_get_string (uri, NULL));

  on_file_chosen (self, location);
}

static void
create_open_menu (GtkMenuButton *button, gpointer user_data)
{
  g_autoptr (GMenu) menu = g_menu_new ();
  g_autoptr (GMenuModel) recent = editor_recent_new_menu ("win.open-recent");

  g_menu_append (menu, _ ("_Open…"), "win.open");
  g_menu_append_section (menu, _ ("Recent Files"), recent);
  gtk_menu_button_set_menu_model (button, G_MENU_MODEL (menu));
}

static void
editor_window_class_init (EditorWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->unrealize = editor_window_unrealize;
  GTK_WINDOW_CLASS (klass)->close_request = editor_window_close_request;

  gui_signal_new (klass, "pages-changed");
  gtk_widget_class_set_template_from_resource (widget_class,
                                               EDITOR_RESOURCE ("window/editor-window.ui"));
  gtk_widget_class_bind_template_child (widget_class, EditorWindow, title);
  gtk_widget_class_bind_template_child (widget_class, EditorWindow, open_button);
  gtk_widget_class_bind_template_child (widget_class, EditorWindow, tab_bar);
  gtk_widget_class_bind_template_child (widget_class, EditorWindow, paned);
  gtk_widget_class_bind_template_child (widget_class, EditorWindow, tabs);
  gtk_widget_class_bind_template_callback (widget_class, on_tab_attached);
  gtk_widget_class_bind_template_callback (widget_class, on_tab_detached);
  gtk_widget_class_bind_template_callback (widget_class, on_tab_selected);
  gtk_widget_class_bind_template_callback (widget_class, on_tab_torn_off);
  gtk_widget_class_bind_template_callback (widget_class, on_close_tab);
  gtk_widget_class_bind_template_callback (widget_class, close_if_empty);

  /* Not accelerators, which would take these keys from popovers, entries and input methods. */
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "search.close", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_z, GDK_CONTROL_MASK, "page.undo",
                                       NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_z, GDK_CONTROL_MASK | GDK_SHIFT_MASK,
                                       "page.redo", NULL);
}

static void
add_actions (EditorWindow *self)
{
  static const GActionEntry entries[] = {
    { "new-tab", new_tab_action },
    { "close-tab", close_tab_action },
    { "open", open_action },
    { "open-recent", open_recent_action, "s" },
  };
  static const char *const keys[] = { "line-numbers", "wrap", "syntax-colors", "auto-indent",
                                      "style" };
  g_autoptr (GSimpleActionGroup) settings_actions = g_simple_action_group_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    {
      g_autoptr (GAction) action = g_settings_create_action (editor_get_settings (), keys[i]);

      g_action_map_add_action (G_ACTION_MAP (settings_actions), action);
    }
  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "settings", G_ACTION_GROUP (settings_actions));
}

static void
editor_window_init (EditorWindow *self)
{
  int width, height;

  gtk_widget_init_template (GTK_WIDGET (self));
  g_settings_get (editor_get_settings (), "window-size", "(ii)", &width, &height);
  gtk_window_set_default_size (GTK_WINDOW (self), MAX (width, 1), MAX (height, 1));

  add_actions (self);
  gui_connect (self->tabs, "page-attached", name_close_buttons, self->tab_bar);
  adw_tab_view_remove_shortcuts (self->tabs, NOT_FOR_TABS);
  gtk_menu_button_set_create_popup_func (self->open_button, create_open_menu, NULL, NULL);
  editor_rescue_dropped_tabs (self->tabs);
  editor_keep_focus_from_menus (GTK_WINDOW (self));
  g_signal_connect (self, "notify::is-active", G_CALLBACK (check_disk), NULL);
}
