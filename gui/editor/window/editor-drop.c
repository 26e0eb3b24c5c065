/*
 * Under X11, GTK never ends a drag that is dropped on the bare root window, so a tab would hang there
 * with its unsaved text. Such a drag is ended here, which gives the tab a window of its own.
 */

#include "config.h"

#include "window/editor-drop.h"

/* A window that takes the drop says so well within this. */
#define PATIENCE_MS 1000

static gboolean is_transferring;
static guint timeout;

static gboolean
end_if_stuck (gpointer drag)
{
  timeout = 0;
  g_signal_emit_by_name (drag, "cancel", GDK_DRAG_CANCEL_NO_TARGET);
  return G_SOURCE_REMOVE;
}

static gboolean
on_dropped (GSignalInvocationHint *hint, guint n_values, const GValue *values, gpointer user_data)
{
  if (is_transferring && timeout == 0)
    timeout = g_timeout_add_full (G_PRIORITY_DEFAULT, PATIENCE_MS, end_if_stuck,
                                  g_value_dup_object (values), g_object_unref);
  return TRUE;
}

static void
on_transfer_changed (AdwTabView *tabs)
{
  is_transferring = adw_tab_view_get_is_transferring_page (tabs);
  if (!is_transferring)
    g_clear_handle_id (&timeout, g_source_remove);
}

void
editor_rescue_dropped_tabs (AdwTabView *tabs)
{
  static gpointer drag_class;

  if (drag_class == NULL)
    {
      drag_class = g_type_class_ref (GDK_TYPE_DRAG);
      g_signal_add_emission_hook (g_signal_lookup ("drop-performed", GDK_TYPE_DRAG), 0, on_dropped,
                                  NULL, NULL);
    }
  g_signal_connect (tabs, "notify::is-transferring-page", G_CALLBACK (on_transfer_changed), NULL);
}
