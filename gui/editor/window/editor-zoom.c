/* The size of the text in every window: the "zoom" setting, and the actions that step it. */

#include "config.h"

#include "window/editor-zoom.h"

#include "editor-environment.h"
#include "signals.h"

#define NORMAL_POINTS 11

static const int levels[] = { 50, 67, 80, 90, 100, 110, 125, 150, 175, 200, 250, 300, 400 };

static void
apply (GtkCssProvider *provider)
{
  int hundredths = NORMAL_POINTS * g_settings_get_int (editor_get_settings (), "zoom");
  g_autofree char *css = g_strdup_printf ("textview.document-text { font-size: %d.%02dpt; }",
                                          hundredths / 100, hundredths % 100);

  gtk_css_provider_load_from_data (provider, css, -1);
}

static void
zoom_in_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  gsize i = 0;

  while (i + 1 < G_N_ELEMENTS (levels) &&
         levels[i] <= g_settings_get_int (editor_get_settings (), "zoom"))
    i++;
  g_settings_set_int (editor_get_settings (), "zoom", levels[i]);
}

static void
zoom_out_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  gsize i = G_N_ELEMENTS (levels) - 1;

  while (i > 0 && levels[i] >= g_settings_get_int (editor_get_settings (), "zoom"))
    i--;
  g_settings_set_int (editor_get_settings (), "zoom", levels[i]);
}

static void
zoom_reset_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  g_settings_reset (editor_get_settings (), "zoom");
}

void
editor_offer_zoom (GApplication *application)
{
  static const GActionEntry entries[] = {
    { "zoom-in", zoom_in_action },
    { "zoom-out", zoom_out_action },
    { "zoom-reset", zoom_reset_action },
  };
  g_autoptr (GtkCssProvider) provider = gtk_css_provider_new ();

  g_action_map_add_action_entries (G_ACTION_MAP (application), entries, G_N_ELEMENTS (entries),
                                   NULL);
  gtk_style_context_add_provider_for_display (gdk_display_get_default (),
                                              GTK_STYLE_PROVIDER (provider),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
  gui_connect (editor_get_settings (), "changed::zoom", apply, provider);
  apply (provider);
}
