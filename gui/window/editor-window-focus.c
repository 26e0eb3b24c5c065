/*
 * Gives the focus back to where it was when a menu closes. GTK 4.8 leaves it on the menu's button
 * or, after a submenu, inside the closed menu, where no key reaches the window.
 */

#include "config.h"

#include "editor-signals.h"
#include "window/editor-window-private.h"

static gboolean
is_in_menu (GtkWidget *widget)
{
  return widget == NULL || gtk_widget_get_ancestor (widget, GTK_TYPE_MENU_BUTTON) != NULL;
}

static void
on_menu_closed (EditorWindow *self)
{
  GtkWidget *target = self->focus_before_menu;

  if (self->closed || !is_in_menu (gtk_window_get_focus (GTK_WINDOW (self))))
    return;

  if (target == NULL || !gtk_widget_get_mapped (target))
    gtk_widget_grab_focus (GTK_WIDGET (self->view));
  else if (GTK_IS_TEXT (target))
    gtk_text_grab_focus_without_selecting (GTK_TEXT (target));
  else
    gtk_widget_grab_focus (target);
}

static void
on_focus_moved (EditorWindow *self)
{
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (self));
  GtkWidget *menu = focus != NULL ? gtk_widget_get_ancestor (focus, GTK_TYPE_POPOVER) : NULL;

  if (menu != NULL)
    {
      g_signal_handlers_disconnect_by_func (menu, on_menu_closed, self);
      editor_connect (menu, "closed", on_menu_closed, self);
    }
  else if (!is_in_menu (focus))
    g_set_weak_pointer (&self->focus_before_menu, focus);
}

void
editor_window_init_focus (EditorWindow *self)
{
  g_signal_connect (self, "notify::focus-widget", G_CALLBACK (on_focus_moved), NULL);
}
