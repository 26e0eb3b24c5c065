/* Recent files. They are kept in the desktop's own list, so its privacy settings hold. */

#include "config.h"

#include "window/editor-recent.h"

#include <gtk/gtk.h>

#include "document/editor-names.h"

#define PROGRAM "search-editor"
#define MAX_LISTED 10
#define MAX_FOLDER_CHARS 36

void
editor_recent_add (GFile *location)
{
  g_autofree char *uri = g_file_get_uri (location);
  GtkRecentData data = { .mime_type = (char *) "text/plain",
                         .app_name = (char *) PROGRAM,
                         .app_exec = (char *) PROGRAM " %u" };

  gtk_recent_manager_add_full (gtk_recent_manager_get_default (), uri, &data);
}

static int
compare_by_age (gconstpointer a, gconstpointer b)
{
  return g_date_time_compare (gtk_recent_info_get_modified ((GtkRecentInfo *) b),
                              gtk_recent_info_get_modified ((GtkRecentInfo *) a));
}

static void
add_item (GMenu *menu, const char *action, const char *uri)
{
  g_autoptr (GFile) location = g_file_new_for_uri (uri);
  g_autoptr (GFile) parent = g_file_get_parent (location);
  g_autofree char *name = editor_name_location (location);
  g_autofree char *folder = editor_name_folder (parent);
  glong n_cut = MAX (g_utf8_strlen (folder, -1) - MAX_FOLDER_CHARS, 0);
  g_autoptr (GString) label = g_string_new (NULL);
  g_autoptr (GMenuItem) item = NULL;

  g_string_printf (label, "%s — %s%s", name, n_cut > 0 ? "…" : "",
                   g_utf8_offset_to_pointer (folder, n_cut));

  /* A menu takes one underscore for a mnemonic. */
  g_string_replace (label, "_", "__", 0);
  item = g_menu_item_new (g_strdelimit (label->str, "\r\n", ' '), NULL);
  g_menu_item_set_action_and_target (item, action, "s", uri);
  g_menu_append_item (menu, item);
}

/* The latest first. Each item activates @action with its URI. */
GMenuModel *
editor_recent_new_menu (const char *action)
{
  GMenu *menu = g_menu_new ();
  GList *items = g_list_sort (gtk_recent_manager_get_items (gtk_recent_manager_get_default ()),
                              compare_by_age);

  for (GList *l = items; l != NULL && g_menu_model_get_n_items (G_MENU_MODEL (menu)) < MAX_LISTED;
       l = l->next)
    if (gtk_recent_info_has_application (l->data, PROGRAM) &&
        (!gtk_recent_info_is_local (l->data) || gtk_recent_info_exists (l->data)))
      add_item (menu, action, gtk_recent_info_get_uri (l->data));
  g_list_free_full (items, (GDestroyNotify) gtk_recent_info_unref);
  return G_MENU_MODEL (menu);
}
