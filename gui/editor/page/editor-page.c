#include "config.h"

#include "page/editor-page-private.h"

#include <glib/gi18n.h>

#include "actions.h"
#include "compare/editor-compare-window.h"
#include "editor-environment.h"
#include "signals.h"

/* Of the height, when the list of matches opens. */
#define TEXT_SHARE 0.65

G_DEFINE_FINAL_TYPE (EditorPage, editor_page, ADW_TYPE_BIN)

EditorPage *
editor_page_new (void)
{
  return g_object_new (EDITOR_TYPE_PAGE, NULL);
}

EditorDocument *
editor_page_get_document (EditorPage *self)
{
  return self->document;
}

SearchGtkBar *
editor_page_get_bar (EditorPage *self)
{
  return self->bar;
}

/* For the window to offer as "page". */
GActionGroup *
editor_page_get_actions (EditorPage *self)
{
  return G_ACTION_GROUP (self->actions);
}

void
editor_page_focus_text (EditorPage *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->view));
}

static GSimpleAction *
get_action (EditorPage *self, const char *name)
{
  return G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), name));
}

static void
update_history (EditorPage *self)
{
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER (self->buffer);

  g_simple_action_set_enabled (get_action (self, "undo"), gtk_text_buffer_get_can_undo (buffer));
  g_simple_action_set_enabled (get_action (self, "redo"), gtk_text_buffer_get_can_redo (buffer));
}

static void
update (EditorPage *self)
{
  gboolean has_file = editor_document_get_location (self->document) != NULL;
  gboolean is_idle = editor_document_is_idle (self->document);

  if (self->is_shut)
    return;

  g_simple_action_set_enabled (get_action (self, "save"),
                               !editor_document_is_loading (self->document));
  g_simple_action_set_enabled (get_action (self, "save-as"), is_idle);
  g_simple_action_set_enabled (get_action (self, "save-in"), is_idle);
  g_simple_action_set_enabled (get_action (self, "overwrite"), is_idle);
  g_simple_action_set_enabled (get_action (self, "reload"), is_idle && has_file);
  g_simple_action_set_enabled (get_action (self, "reopen-as"), is_idle && has_file);
  g_simple_action_set_enabled (get_action (self, "line-end"),
                               !search_gtk_mirror_get_locked (self->mirror));
  g_simple_action_set_state (get_action (self, "line-end"),
                             g_variant_new_string (editor_document_name_line_end (self->document)));
  editor_view_update (self->view);
  g_signal_emit_by_name (self, "changed");
}

static void
undo_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  gtk_widget_activate_action (GTK_WIDGET (EDITOR_PAGE (self)->view), "text.undo", NULL);
}

static void
redo_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  gtk_widget_activate_action (GTK_WIDGET (EDITOR_PAGE (self)->view), "text.redo", NULL);
}

static void
focus_text_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  editor_page_focus_text (self);
}

static void
go_to_line_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  editor_status_bar_ask_for_line (EDITOR_PAGE (self)->status_bar);
}

static void
encoding_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  editor_status_bar_ask_for_encoding (EDITOR_PAGE (self)->status_bar);
}

static void
change_line_end (GSimpleAction *action, GVariant *name, gpointer user_data)
{
  EditorPage *self = user_data;
  g_autoptr (GError) error = NULL;

  if (!editor_document_convert_line_ends (self->document, g_variant_get_string (name, NULL),
                                          self->finder, &error))
    editor_notice_show (self->notice, GTK_MESSAGE_ERROR, _ ("Could Not Convert the Line Ends"),
                        error->message);
}

static void
compare_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  EditorPage *self = user_data;
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self->mirror);
  g_autofree char *name = editor_name_location (editor_document_get_location (self->document));
  g_autofree char *subtitle = NULL;
  const SearchRange *scope;

  if (!search_gtk_bar_resume (self->bar))
    return;

  scope = search_context_get_scope (search_gtk_finder_get_context (self->finder));
  if (scope != NULL)
    {
      g_autoptr (GBytes) bytes = search_text_get_bytes (text, scope);

      g_object_unref (text);
      text = search_text_new (bytes);
    }

  /* Translators: a query, and the name of a file */
  subtitle = g_strdup_printf (scope != NULL ? _ ("“%s” in the selection of %s") : _ ("“%s” in %s"),
                              search_gtk_bar_get_text (self->bar), name);
  gtk_window_present (editor_compare_window_new (
      GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))), text,
      search_gtk_finder_get_query (self->finder), g_strdelimit (subtitle, "\r\n", ' ')));
}

static void
make_room_for_results (EditorPage *self)
{
  gtk_paned_set_position (self->paned,
                          gtk_widget_get_height (GTK_WIDGET (self->paned)) * TEXT_SHARE);
}

static void
return_to_cursor (EditorPage *self)
{
  editor_page_focus_text (self);
  search_gtk_finder_show_selection (self->finder);
}

static void
on_insertion_refused (EditorPage *self, const char *reason)
{
  editor_notice_show (self->notice, GTK_MESSAGE_WARNING, _ ("The Text Was Not Inserted"), reason);
}

static void
on_autosave_failed (EditorPage *self)
{
  if (!self->is_shut)
    editor_notice_show (self->notice, GTK_MESSAGE_WARNING,
                        _ ("Unsaved Work Would Not Survive a Crash"),
                        editor_autosave_get_error (self->autosave)->message);
}

/* Gives up the document, saved or not. */
void
editor_page_shut (EditorPage *self)
{
  if (self->is_shut)
    return;

  self->is_shut = TRUE;
  g_clear_handle_id (&self->progress_source, g_source_remove);
  search_gtk_finder_detach (self->finder);
  editor_document_cancel_load (self->document);
  editor_autosave_stop (self->autosave);
  g_signal_handlers_disconnect_by_data (self->document, self);
  g_signal_handlers_disconnect_by_data (self->buffer, self);
}

static void
editor_page_dispose (GObject *object)
{
  EditorPage *self = EDITOR_PAGE (object);

  editor_page_shut (self);
  if (adw_bin_get_child (ADW_BIN (self)) != NULL)
    editor_view_release_buffer (self->view);

  G_OBJECT_CLASS (editor_page_parent_class)->dispose (object);
}

static void
editor_page_finalize (GObject *object)
{
  EditorPage *self = EDITOR_PAGE (object);

  g_clear_object (&self->recovering);
  g_clear_object (&self->destination);
  g_free (self->encoding);
  g_free (self->wanted_selection);
  g_object_unref (self->actions);
  g_object_unref (self->autosave);
  g_object_unref (self->document);

  G_OBJECT_CLASS (editor_page_parent_class)->finalize (object);
}

static void
editor_page_class_init (EditorPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = editor_page_dispose;
  G_OBJECT_CLASS (klass)->finalize = editor_page_finalize;

  gui_signal_new (klass, "changed");
  gui_signal_new (klass, "close");
  gui_signal_new (klass, "file-used");

  g_type_ensure (EDITOR_TYPE_NOTICE);
  g_type_ensure (EDITOR_TYPE_STATUS_BAR);
  g_type_ensure (EDITOR_TYPE_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               EDITOR_RESOURCE ("page/editor-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, EditorPage, column);
  gtk_widget_class_bind_template_child (widget_class, EditorPage, notice);
  gtk_widget_class_bind_template_child (widget_class, EditorPage, paned);
  gtk_widget_class_bind_template_child (widget_class, EditorPage, text_row);
  gtk_widget_class_bind_template_child (widget_class, EditorPage, view);
  gtk_widget_class_bind_template_child (widget_class, EditorPage, status_bar);
  gtk_widget_class_bind_template_child (widget_class, EditorPage, loading);
  gtk_widget_class_bind_template_child (widget_class, EditorPage, progress);
}

static void
add_bar (EditorPage *self)
{
  GtkWidget *compare = g_object_new (GTK_TYPE_BUTTON, "label", _ ("Compare Strategies…"),
                                     "action-name", "page.compare", NULL);

  self->bar = SEARCH_GTK_BAR (
      search_gtk_bar_new_with_options (GTK_TEXT_VIEW (self->view), editor_get_options ()));
  self->finder = search_gtk_bar_get_finder (self->bar);
  self->results = search_gtk_bar_take_results (self->bar);
  search_gtk_bar_set_strategy_footer (self->bar, compare);

  gtk_box_insert_child_after (self->column, GTK_WIDGET (self->bar), GTK_WIDGET (self->notice));
  gtk_box_append (self->text_row, search_gtk_overview_new (self->finder));
  gtk_paned_set_end_child (self->paned, self->results);
  gui_connect (self->results, "show", make_room_for_results, self);
}

static void
editor_page_init (EditorPage *self)
{
  static const GActionEntry entries[] = {
    { "undo", undo_action },
    { "redo", redo_action },
    { "focus-text", focus_text_action },
    { "compare", compare_action },
    { "go-to-line", go_to_line_action },
    { "encoding", encoding_action },
    { "line-end", NULL, "s", "'LF'", change_line_end },
  };

  self->document = editor_document_new ();
  self->buffer = editor_document_get_buffer (self->document);
  self->mirror = editor_document_get_mirror (self->document);
  self->autosave = editor_autosave_new (self->document);
  self->actions = g_simple_action_group_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  editor_view_set_mirror (self->view, self->mirror);
  editor_status_bar_set_document (self->status_bar, self->document);
  add_bar (self);

  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  editor_page_init_opening (self);
  editor_page_init_saving (self);
  gui_offer_actions (self, "page", self->actions);

  gui_connect (self->document, "changed", update, self);
  gui_connect (self->buffer, "notify::can-undo", update_history, self);
  gui_connect (self->buffer, "notify::can-redo", update_history, self);
  gui_connect (self->buffer, "refused", on_insertion_refused, self);
  gui_connect (self->autosave, "failed", on_autosave_failed, self);
  gui_connect (self->status_bar, "done", return_to_cursor, self);
  update (self);
  update_history (self);
}
