/*
 * Gives the focus back to where it was when a menu closes. GTK 4.8 leaves it on the menu's button
 * or, after a submenu, inside the closed menu, where no key reaches the window.
 */

#include "config.h"

#include "window/editor-focus.h"

#include "signals.h"

#define KEY "focus-before-menu"

static gboolean
is_in_menu (GtkWidget *widget)
{
  return widget == NULL || gtk_widget_get_ancestor (widget, GTK_TYPE_MENU_BUTTON) != NULL;
}

static void
restore_focus (GtkWindow *self)
{
  g_autoptr (GtkWidget) target = g_weak_ref_get (g_object_get_data (G_OBJECT (self), KEY));
  GtkWidget *focus = gtk_window_get_focus (self);
  GtkWidget *menu = focus != NULL ? gtk_widget_get_ancestor (focus, GTK_TYPE_POPOVER) : NULL;

  /* Another menu may have opened meanwhile. */
  if ((menu != NULL && gtk_widget_get_visible (menu)) ||
      !gtk_widget_get_mapped (GTK_WIDGET (self)) || !is_in_menu (focus))
    return;

  if (target == NULL || !gtk_widget_get_mapped (target))
    gtk_widget_activate_action (GTK_WIDGET (self), "page.focus-text", NULL);
  else if (GTK_IS_TEXT (target))
    gtk_text_grab_focus_without_selecting (GTK_TEXT (target));
  else
    gtk_widget_grab_focus (target);
}

static gboolean
restore_focus_later (gpointer self)
{
  restore_focus (self);
  return G_SOURCE_REMOVE;
}

/* Later versions move the focus to the button only after this. */
static void
on_menu_closed (GtkWindow *self)
{
  restore_focus (self);
  g_idle_add_full (G_PRIORITY_HIGH, restore_focus_later, g_object_ref (self), g_object_unref);
}

static void
on_focus_moved (GtkWindow *self)
{
  GtkWidget *focus = gtk_window_get_focus (self);
  GtkWidget *menu = focus != NULL ? gtk_widget_get_ancestor (focus, GTK_TYPE_POPOVER) : NULL;

  if (menu != NULL)
    {
      g_signal_handlers_disconnect_by_func (menu, on_menu_closed, self);
      gui_connect (menu, "closed", on_menu_closed, self);
    }
  else if (!is_in_menu (focus))
    g_weak_ref_set (g_object_get_data (G_OBJECT (self), KEY), focus);
}

static void
weak_ref_free (gpointer weak_ref)
{
  g_weak_ref_clear (weak_ref);
  g_free (weak_ref);
}

void
editor_keep_focus_from_menus (GtkWindow *self)
{
  g_object_set_data_full (G_OBJECT (self), KEY, g_new0 (GWeakRef, 1), weak_ref_free);
  g_signal_connect (self, "notify::focus-widget", G_CALLBACK (on_focus_moved), NULL);
}
