#include "config.h"

#include "window/editor-sidebar.h"

#include "editor-environment.h"
#include "signals.h"

/* In a narrower window the panel goes above the text. */
#define MIN_WIDTH_BESIDE 700
#define SHARE_BESIDE 0.4
#define SHARE_ABOVE 0.6

#define MAX_TAKEN_SELECTION 200

EditorFolderPanel *
editor_get_sidebar (EditorWindow *window)
{
  GtkPaned *paned = editor_window_get_paned (window);

  return paned != NULL ? EDITOR_FOLDER_PANEL (gtk_paned_get_start_child (paned)) : NULL;
}

/* A file that is open in another window stands in here too. */
static void
tell_of_documents (void)
{
  g_autoptr (GPtrArray) documents = editor_list_pages ();

  for (guint i = 0; i < documents->len; i++)
    documents->pdata[i] = editor_page_get_document (documents->pdata[i]);
  for (GList *l = gtk_application_get_windows (GTK_APPLICATION (g_application_get_default ()));
       l != NULL; l = l->next)
    if (EDITOR_IS_WINDOW (l->data) && editor_get_sidebar (l->data) != NULL)
      editor_folder_panel_set_documents (editor_get_sidebar (l->data), documents);
}

/* A page shows the panel's matches, unless it has a search of its own. */
static void
highlight (EditorPage *page, const SearchQuery *query)
{
  SearchGtkBar *bar = editor_page_get_bar (page);

  if (!gtk_widget_get_visible (GTK_WIDGET (bar)))
    {
      search_gtk_finder_set_highlight (search_gtk_bar_get_finder (bar), query != NULL);
      search_gtk_finder_set_query (search_gtk_bar_get_finder (bar), query);
    }
  g_object_set_data (G_OBJECT (page), "shows-folder-query", GINT_TO_POINTER (query != NULL));
}

static void
clear_highlights (void)
{
  g_autoptr (GPtrArray) pages = editor_list_pages ();

  for (guint i = 0; i < pages->len; i++)
    if (g_object_get_data (pages->pdata[i], "shows-folder-query") != NULL)
      highlight (pages->pdata[i], NULL);
}

static void
on_open (EditorWindow *window, GFile *location, const SearchRange *range, gboolean is_final)
{
  g_autoptr (SearchQuery) query = editor_folder_panel_create_query (editor_get_sidebar (window));
  EditorPage *page = is_final ? editor_window_open (window, location, NULL)
                              : editor_window_preview (window, location);

  highlight (page, query);
  editor_page_select (page, range);
  if (is_final)
    editor_page_focus_text (page);
}

static void
on_done (EditorWindow *window)
{
  if (editor_window_get_page (window) != NULL)
    editor_page_focus_text (editor_window_get_page (window));
}

static void
refresh_if_active (EditorWindow *window)
{
  if (gtk_window_is_active (GTK_WINDOW (window)))
    editor_folder_panel_refresh (editor_get_sidebar (window));
}

static void
lay_out (EditorWindow *window)
{
  GdkSurface *surface = gtk_native_get_surface (GTK_NATIVE (window));
  GtkPaned *paned = editor_window_get_paned (window);
  int width = gdk_surface_get_width (surface), height = gdk_surface_get_height (surface);
  GtkOrientation orientation;

  if (!gdk_surface_get_mapped (surface))
    gtk_window_get_default_size (GTK_WINDOW (window), &width, &height);
  orientation = width >= MIN_WIDTH_BESIDE ? GTK_ORIENTATION_HORIZONTAL : GTK_ORIENTATION_VERTICAL;
  if (orientation == gtk_orientable_get_orientation (GTK_ORIENTABLE (paned)) &&
      gtk_paned_get_position (paned) > 0)
    return;
  gtk_orientable_set_orientation (GTK_ORIENTABLE (paned), orientation);
  gtk_paned_set_position (paned, orientation == GTK_ORIENTATION_HORIZONTAL ? width * SHARE_BESIDE
                                                                           : height * SHARE_ABOVE);
}

static EditorFolderPanel *
obtain_panel (EditorWindow *window)
{
  GtkWidget *panel;

  if (editor_get_sidebar (window) != NULL)
    return editor_get_sidebar (window);
  panel = g_object_new (EDITOR_TYPE_FOLDER_PANEL, NULL);
  gtk_paned_set_start_child (editor_window_get_paned (window), panel);
  gui_connect (panel, "open", on_open, window);
  g_signal_connect (panel, "query-changed", clear_highlights, NULL);
  gui_connect (panel, "done", on_done, window);
  gui_connect (gtk_native_get_surface (GTK_NATIVE (window)), "notify::width", lay_out, window);
  g_signal_connect (window, "notify::is-active", G_CALLBACK (refresh_if_active), NULL);
  lay_out (window);
  tell_of_documents ();
  return EDITOR_FOLDER_PANEL (panel);
}

void
editor_find_in_folder (EditorWindow *window, GFile *folder, const char *text)
{
  editor_folder_panel_set_folder (obtain_panel (window), folder);
  editor_folder_panel_present (obtain_panel (window), NULL, text, FALSE);
}

/* What is selected in the text, if that has the focus and it is part of one line. */
static char *
quote_selection (EditorWindow *window, EditorPage *page)
{
  SearchGtkMirror *mirror = editor_document_get_mirror (editor_page_get_document (page));
  g_autofree char *text = NULL;
  SearchRange range;

  search_gtk_mirror_get_selection (mirror, &range);
  if (gtk_widget_get_focus_child (GTK_WIDGET (page)) == NULL || range.start == range.end ||
      range.end - range.start > MAX_TAKEN_SELECTION)
    return NULL;
  text = search_gtk_mirror_dup_text (mirror, &range);
  return g_utf8_validate (text, -1, NULL) && strpbrk (text, "\r\n") == NULL
             ? search_gtk_options_quote (editor_get_options (), text)
             : NULL;
}

static void
find_action (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  EditorPage *page = editor_window_get_page (window);
  g_autofree char *text = page != NULL ? quote_selection (window, page) : NULL;

  editor_folder_panel_present (
      obtain_panel (window),
      page != NULL ? editor_document_get_location (editor_page_get_document (page)) : NULL, text,
      g_str_has_prefix (g_action_get_name (G_ACTION (action)), "replace"));
}

static void
step_action (GSimpleAction *action, GVariant *direction, gpointer window)
{
  if (editor_get_sidebar (window) != NULL)
    editor_folder_panel_step (editor_get_sidebar (window), g_variant_get_int32 (direction));
}

void
editor_offer_sidebar (EditorWindow *window)
{
  static const GActionEntry entries[] = {
    { "find-in-files", find_action },
    { "replace-in-files", find_action },
    { "step-in-files", step_action, "i" },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (window), entries, G_N_ELEMENTS (entries), window);
  g_signal_connect (window, "pages-changed", tell_of_documents, NULL);
  g_signal_connect (window, "destroy", tell_of_documents, NULL);
}
