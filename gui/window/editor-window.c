#include "config.h"

#include "window/editor-window-private.h"

#include <glib/gi18n.h>

#include "compare/editor-compare-window.h"
#include "editor-environment.h"
#include "editor-format.h"
#include "editor-signals.h"

/* GtkSourceView parses a file from its top, on the main thread, to color any part of it. */
#define MAX_COLORED_LENGTH (8 << 20)

/* Of the height, when the list of matches opens. */
#define TEXT_SHARE 0.65

G_DEFINE_FINAL_TYPE (EditorWindow, editor_window, ADW_TYPE_APPLICATION_WINDOW)

/* The window is shown at once. */
EditorWindow *
editor_window_new (GtkApplication *application)
{
  EditorWindow *self = g_object_new (EDITOR_TYPE_WINDOW, "application", application, NULL);

  gtk_window_present (GTK_WINDOW (self));
  return self;
}

void
editor_window_find (EditorWindow *self, const char *text)
{
  editor_search_bar_find (self->search_bar, text);
}

void
editor_window_guess_language (EditorWindow *self)
{
  g_autoptr (SearchText) text = editor_buffer_snapshot (self->buffer);
  g_autofree char *name = editor_name_location (editor_document_get_location (self->document));
  guint64 length = search_text_get_length (text);
  g_autofree char *start =
      editor_buffer_copy_range (self->buffer, &(SearchRange){ 0, MIN (length, 256) });
  g_autofree char *type = g_content_type_guess (name, (guchar *) start, strlen (start), NULL);
  GtkSourceLanguage *language = NULL;

  if (length <= MAX_COLORED_LENGTH && !editor_buffer_has_added_breaks (self->buffer))
    language = gtk_source_language_manager_guess_language (
        gtk_source_language_manager_get_default (), name, length > 0 ? type : NULL);
  gtk_source_buffer_set_language (GTK_SOURCE_BUFFER (self->buffer), language);
}

/* @on_response gets the window and the response, and must take the chosen file. */
void
editor_window_choose_file (EditorWindow *self, GtkFileChooserAction action, GCallback on_response)
{
  gboolean saving = action == GTK_FILE_CHOOSER_ACTION_SAVE;
  GFile *location = editor_document_get_location (self->document);
  g_autoptr (GFile) folder = location != NULL ? g_file_get_parent (location) : NULL;
  g_autofree char *name = editor_name_location (location);

  if (self->chooser != NULL)
    return;

  self->chooser = GTK_NATIVE_DIALOG (gtk_file_chooser_native_new (
      saving ? _ ("Save As") : _ ("Open File"), GTK_WINDOW (self), action, NULL, NULL));
  if (folder != NULL && g_file_query_exists (folder, NULL))
    gtk_file_chooser_set_current_folder (GTK_FILE_CHOOSER (self->chooser), folder, NULL);
  if (saving)
    gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (self->chooser), name);

  editor_connect (self->chooser, "response", on_response, self);
  gtk_native_dialog_set_modal (self->chooser, TRUE);
  gtk_native_dialog_show (self->chooser);
}

GFile *
editor_window_take_chosen_file (EditorWindow *self, int response)
{
  g_autoptr (GtkNativeDialog) chooser = g_steal_pointer (&self->chooser);

  return response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (GTK_FILE_CHOOSER (chooser))
                                         : NULL;
}

static char *
name_folder (GFile *location)
{
  g_autoptr (GFile) folder = location != NULL ? g_file_get_parent (location) : NULL;
  g_autoptr (GFile) home = g_file_new_for_path (g_get_home_dir ());
  g_autofree char *relative = folder != NULL ? g_file_get_relative_path (home, folder) : NULL;
  g_autofree char *short_path = g_build_filename ("~", relative, NULL);

  if (folder == NULL)
    return g_strdup ("");
  if (relative != NULL || g_file_equal (folder, home))
    return g_filename_display_name (short_path);
  return g_file_get_parse_name (folder);
}

static void
enable_action (EditorWindow *self, const char *name, gboolean enabled)
{
  g_simple_action_set_enabled (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name)), enabled);
}

static void
update (EditorWindow *self)
{
  GFile *location = editor_document_get_location (self->document);
  gboolean loading = editor_document_is_loading (self->document);
  gboolean saving = editor_document_is_saving (self->document);
  g_autofree char *name = editor_name_location (location);
  g_autofree char *folder = name_folder (location);
  g_autofree char *title =
      g_strconcat (editor_document_is_modified (self->document) ? "• " : "", name, NULL);

  gtk_window_set_title (GTK_WINDOW (self), title);
  adw_window_title_set_title (self->title, title);
  adw_window_title_set_subtitle (self->title, saving ? _ ("Saving…") : folder);
  editor_view_update (self->view);

  enable_action (self, "save", !loading);
  enable_action (self, "save-as", !loading && !saving);
  enable_action (self, "overwrite", !loading && !saving);
  enable_action (self, "save-as-utf-8", !loading && !saving);
  enable_action (self, "reload", !loading && !saving && location != NULL);
}

static void
update_history (EditorWindow *self)
{
  enable_action (self, "undo", gtk_text_buffer_get_can_undo (GTK_TEXT_BUFFER (self->buffer)));
  enable_action (self, "redo", gtk_text_buffer_get_can_redo (GTK_TEXT_BUFFER (self->buffer)));
}

static void
undo_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  gtk_widget_activate_action (GTK_WIDGET (EDITOR_WINDOW (self)->view), "text.undo", NULL);
}

static void
redo_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  gtk_widget_activate_action (GTK_WIDGET (EDITOR_WINDOW (self)->view), "text.redo", NULL);
}

static void
go_to_line_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  editor_status_bar_ask_for_line (EDITOR_WINDOW (self)->status_bar);
}

/* Keeps the current match out from under the list. */
static void
make_room_for_results (EditorWindow *self)
{
  SearchMatch match;

  gtk_paned_set_position (self->paned,
                          gtk_widget_get_height (GTK_WIDGET (self->paned)) * TEXT_SHARE);
  if (editor_search_get_current (self->search, &match) == SEARCH_ANSWER_FOUND)
    gtk_text_view_scroll_to_mark (GTK_TEXT_VIEW (self->view),
                                  gtk_text_buffer_get_insert (GTK_TEXT_BUFFER (self->buffer)), 0,
                                  TRUE, 0.5, TEXT_SHARE / 2);
}

static void
find_all_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  EditorWindow *self = user_data;

  if (!editor_search_bar_resume (self->search_bar))
    return;

  if (!gtk_widget_get_visible (GTK_WIDGET (self->results)))
    make_room_for_results (self);
  editor_results_open (self->results);
}

static void
hide_results_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  EditorWindow *self = user_data;

  gtk_widget_grab_focus (GTK_WIDGET (self->view));
  gtk_widget_hide (GTK_WIDGET (self->results));
}

static void
compare_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  EditorWindow *self = user_data;
  g_autoptr (SearchText) text = editor_buffer_snapshot (self->buffer);
  g_autofree char *name = editor_name_location (editor_document_get_location (self->document));
  g_autofree char *subtitle = NULL;

  if (!editor_search_bar_resume (self->search_bar))
    return;

  /* Translators: a query, and the name of a file */
  subtitle =
      g_strdup_printf (_ ("“%s” in %s"), editor_search_bar_get_text (self->search_bar), name);
  gtk_window_present (editor_compare_window_new (
      GTK_WINDOW (self), text, search_context_get_query (editor_search_get_context (self->search)),
      g_strdelimit (subtitle, "\r\n", ' ')));
}

static void
focus_text (EditorWindow *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->view));
}

static void
return_to_cursor (EditorWindow *self)
{
  focus_text (self);
  editor_view_show_cursor (self->view);
}

static void
on_insertion_refused (EditorWindow *self)
{
  g_autofree char *limit = editor_format_count (EDITOR_MAX_EDITED_LINE_CHARS);
  g_autofree char *detail = g_strdup_printf (
      _ ("It has a line of over %s characters, which would freeze the window."), limit);

  editor_notice_show (self->notice, GTK_MESSAGE_WARNING, _ ("The Text Was Not Inserted"), detail);
}

static void
on_autosave_failed (EditorWindow *self)
{
  editor_notice_show (self->notice, GTK_MESSAGE_WARNING,
                      _ ("Unsaved Work Would Not Survive a Crash"),
                      editor_autosave_get_error (self->autosave)->message);
}

static gboolean
editor_window_close_request (GtkWindow *window)
{
  EditorWindow *self = EDITOR_WINDOW (window);
  int width, height;

  if (!editor_window_confirm_close (self))
    return GDK_EVENT_STOP;

  gtk_window_get_default_size (window, &width, &height);
  g_settings_set (editor_get_settings (), "window-size", "(ii)", width, height);
  return GTK_WINDOW_CLASS (editor_window_parent_class)->close_request (window);
}

static void
editor_window_unrealize (GtkWidget *widget)
{
  EditorWindow *self = EDITOR_WINDOW (widget);

  self->closed = TRUE;
  editor_document_cancel_load (self->document);
  editor_autosave_discard (self->autosave);

  GTK_WIDGET_CLASS (editor_window_parent_class)->unrealize (widget);
}

static void
editor_window_dispose (GObject *object)
{
  EditorWindow *self = EDITOR_WINDOW (object);

  g_clear_handle_id (&self->progress_source, g_source_remove);
  if (self->highlighter != NULL)
    editor_view_release_buffer (self->view);
  g_clear_object (&self->highlighter);
  g_clear_object (&self->chooser);

  G_OBJECT_CLASS (editor_window_parent_class)->dispose (object);
}

static void
editor_window_finalize (GObject *object)
{
  EditorWindow *self = EDITOR_WINDOW (object);
  g_autoptr (EditorBuffer) buffer = g_object_ref (self->buffer);

  g_clear_weak_pointer (&self->focus_before_menu);
  g_clear_object (&self->recovering);
  g_clear_object (&self->destination);
  g_object_unref (self->search);
  g_object_unref (self->autosave);
  g_object_unref (self->document);

  /* GTK 4.8 never frees a buffer that has had a selection. Emptying it is slow, and no use at exit. */
  if (g_list_model_get_n_items (gtk_window_get_toplevels ()) > 0)
    editor_buffer_begin_fill (buffer);

  G_OBJECT_CLASS (editor_window_parent_class)->finalize (object);
}

static void
editor_window_class_init (EditorWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = editor_window_dispose;
  G_OBJECT_CLASS (klass)->finalize = editor_window_finalize;
  widget_class->unrealize = editor_window_unrealize;
  GTK_WINDOW_CLASS (klass)->close_request = editor_window_close_request;

  g_type_ensure (EDITOR_TYPE_NOTICE);
  g_type_ensure (EDITOR_TYPE_OVERVIEW);
  g_type_ensure (EDITOR_TYPE_RESULTS);
  g_type_ensure (EDITOR_TYPE_SEARCH_BAR);
  g_type_ensure (EDITOR_TYPE_STATUS_BAR);
  g_type_ensure (EDITOR_TYPE_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               EDITOR_RESOURCE ("window/editor-window.ui"));
  gtk_widget_class_bind_template_child (widget_class, EditorWindow, title);
  gtk_widget_class_bind_template_child (widget_class, EditorWindow, notice);
  gtk_widget_class_bind_template_child (widget_class, EditorWindow, search_bar);
  gtk_widget_class_bind_template_child (widget_class, EditorWindow, paned);
  gtk_widget_class_bind_template_child (widget_class, EditorWindow, view);
  gtk_widget_class_bind_template_child (widget_class, EditorWindow, overview);
  gtk_widget_class_bind_template_child (widget_class, EditorWindow, results);
  gtk_widget_class_bind_template_child (widget_class, EditorWindow, status_bar);
  gtk_widget_class_bind_template_child (widget_class, EditorWindow, loading);
  gtk_widget_class_bind_template_child (widget_class, EditorWindow, progress);

  /* Not accelerators, which would take these keys from popovers, entries and input methods. */
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "search.close", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_z, GDK_CONTROL_MASK, "win.undo", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_z, GDK_CONTROL_MASK | GDK_SHIFT_MASK,
                                       "win.redo", NULL);
}

static void
add_actions (EditorWindow *self)
{
  static const GActionEntry entries[] = {
    { "undo", undo_action },         { "redo", redo_action },
    { "find-all", find_all_action }, { "hide-results", hide_results_action },
    { "compare", compare_action },   { "go-to-line", go_to_line_action },
  };
  g_autoptr (GSimpleActionGroup) settings_actions = g_simple_action_group_new ();
  g_autoptr (GSettingsSchema) schema = NULL;
  g_auto (GStrv) keys = NULL;

  g_object_get (editor_get_settings (), "settings-schema", &schema, NULL);
  keys = g_settings_schema_list_keys (schema);
  for (char **key = keys; *key != NULL; key++)
    {
      g_autoptr (GAction) action = g_settings_create_action (editor_get_settings (), *key);

      g_action_map_add_action (G_ACTION_MAP (settings_actions), action);
    }

  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "settings", G_ACTION_GROUP (settings_actions));
  gtk_widget_insert_action_group (GTK_WIDGET (self), "search",
                                  editor_search_bar_get_actions (self->search_bar));
}

static void
connect_parts (EditorWindow *self)
{
  editor_view_set_buffer (self->view, self->buffer);
  editor_status_bar_set_document (self->status_bar, self->document);
  editor_search_bar_set_search (self->search_bar, self->search);
  editor_results_set_search (self->results, self->search);
  editor_overview_set_search (self->overview, self->search);
  self->highlighter = editor_highlighter_new (GTK_TEXT_VIEW (self->view), self->search);

  editor_connect (self->document, "changed", update, self);
  editor_connect (self->buffer, "notify::can-undo", update_history, self);
  editor_connect (self->buffer, "notify::can-redo", update_history, self);
  editor_connect (self->buffer, "refused", on_insertion_refused, self);
  editor_connect (self->autosave, "failed", on_autosave_failed, self);
  editor_connect (self->search, "moved", editor_view_show_cursor, self->view);
  editor_connect (self->search_bar, "closed", focus_text, self);
  editor_connect (self->status_bar, "done", return_to_cursor, self);
}

static void
editor_window_init (EditorWindow *self)
{
  int width, height;

  self->document = editor_document_new ();
  self->buffer = editor_document_get_buffer (self->document);
  self->autosave = editor_autosave_new (self->document);
  self->search = editor_search_new (self->buffer);

  gtk_widget_init_template (GTK_WIDGET (self));
  g_settings_get (editor_get_settings (), "window-size", "(ii)", &width, &height);
  gtk_window_set_default_size (GTK_WINDOW (self), MAX (width, 1), MAX (height, 1));

  add_actions (self);
  connect_parts (self);
  editor_window_init_focus (self);
  editor_window_init_opening (self);
  editor_window_init_saving (self);

  update (self);
  update_history (self);
  focus_text (self);
}
