#include "config.h"

#include "folder/editor-folder-panel.h"

#include <glib/gi18n.h>

#include "editor-environment.h"
#include "folder/editor-folder-change.h"
#include "folder/editor-folder-choice.h"
#include "folder/editor-folder-documents.h"
#include "folder/editor-folder-list.h"
#include "page/editor-chooser.h"
#include "signals.h"

struct _EditorFolderPanel
{
  GtkBox parent_instance;

  GtkWidget *folder_button;
  GtkLabel *folder_name;
  GtkToggleButton *replace_toggle;
  GtkToggleButton *filter_toggle;
  GtkBox *controls;
  GtkEditable *search_entry;
  GtkWidget *replace_row;
  GtkEditable *replace_entry;
  GtkWidget *replace_button;
  GtkEditable *include_entry;
  GtkEditable *exclude_entry;
  GtkCheckButton *with_ignored;
  GtkLabel *status;
  GtkProgressBar *progress;
  EditorFolderList *list;
  GtkWidget *changes_scroller;
  GtkWidget *changes;

  SearchFolderContext *context;
  GFile *folder; /* NULL until it is first shown. */
  GPtrArray *documents;
  EditorStandIns *stand_ins;
  EditorFolderChange *working; /* NULL if none is. */
};

G_DEFINE_FINAL_TYPE (EditorFolderPanel, editor_folder_panel, GTK_TYPE_BOX)

static gboolean
replaces (EditorFolderPanel *self)
{
  return gtk_toggle_button_get_active (self->replace_toggle);
}

static gboolean
has_query (EditorFolderPanel *self)
{
  return *gtk_editable_get_text (self->search_entry) != '\0';
}

static gboolean
has_filters (EditorFolderPanel *self)
{
  return *gtk_editable_get_text (self->include_entry) != '\0' ||
         *gtk_editable_get_text (self->exclude_entry) != '\0';
}

static char *
describe_nothing (EditorFolderPanel *self)
{
  guint64 n_searched = search_folder_context_get_n_searched (self->context);
  g_autofree char *count = search_gtk_format_count (n_searched);

  if (search_folder_context_get_busy (self->context))
    return g_strdup (_ ("Searching…"));
  if (n_searched > 0)
    return g_strdup_printf (ngettext ("No match in %s file", "No match in %s files", n_searched),
                            count);
  return g_strdup (gtk_check_button_get_active (self->with_ignored) || has_filters (self)
                       ? _ ("There are no files to search")
                       : _ ("No files to search. Ignored ones are left out"));
}

static char *
describe_results (EditorFolderPanel *self)
{
  guint64 n_matches = search_folder_context_get_n_matches (self->context);
  guint64 n_unticked = n_matches - search_folder_context_get_n_included (self->context);
  guint64 n_unreadable = search_folder_context_get_n_unreadable (self->context);
  g_autofree char *totals =
      n_matches > 0
          ? editor_name_totals (n_matches, search_folder_context_get_n_files (self->context))
          : describe_nothing (self);
  g_autofree char *unticked = search_gtk_format_count (n_unticked);
  g_autofree char *unreadable = search_gtk_format_count (n_unreadable);
  GString *text = g_string_new (totals);

  if (n_matches > 0 && search_folder_context_get_busy (self->context))
    g_string_append (text, "…");
  if (n_unticked > 0 && replaces (self))
    g_string_append_printf (g_string_append (text, " · "),
                            ngettext ("%s unticked", "%s unticked", n_unticked), unticked);
  if (n_unreadable > 0)
    g_string_append_printf (g_string_append (text, " · "),
                            ngettext ("%s could not be read", "%s could not be read", n_unreadable),
                            unreadable);
  return g_string_free (text, FALSE);
}

static void
update_status (EditorFolderPanel *self)
{
  const GError *error = search_folder_context_get_error (self->context);
  gboolean is_busy = search_folder_context_get_busy (self->context);
  g_autofree char *text = has_query (self) ? describe_results (self) : g_strdup ("");

  gtk_label_set_text (self->status, error != NULL ? error->message : text);
  (error != NULL ? gtk_widget_add_css_class
                 : gtk_widget_remove_css_class) (GTK_WIDGET (self->status), "error");
  gtk_widget_set_opacity (GTK_WIDGET (self->progress), is_busy);
  gtk_progress_bar_set_fraction (self->progress,
                                 search_folder_context_get_progress (self->context));
  gtk_widget_set_sensitive (self->replace_button,
                            error == NULL && !is_busy && self->working == NULL &&
                                search_folder_context_get_n_included (self->context) > 0);
}

/* A replacement, or its undoing, must find every open document. */
static void
update_stand_ins (EditorFolderPanel *self)
{
  editor_stand_ins_update (self->stand_ins, self->documents,
                           replaces (self) || gtk_widget_get_first_child (self->changes) != NULL);
}

static void
update_replacement (EditorFolderPanel *self)
{
  search_folder_context_set_replacement (
      self->context, replaces (self) ? gtk_editable_get_text (self->replace_entry) : NULL,
      search_gtk_options_get_replace_flags (editor_get_options ()));
}

SearchQuery *
editor_folder_panel_create_query (EditorFolderPanel *self)
{
  if (!gtk_widget_get_visible (GTK_WIDGET (self)))
    return NULL;
  return search_gtk_options_create_query (editor_get_options (),
                                          gtk_editable_get_text (self->search_entry));
}

static void
update_query (EditorFolderPanel *self)
{
  g_autoptr (SearchQuery) query = editor_folder_panel_create_query (self);

  search_folder_context_set_query (self->context, query);
  g_signal_emit_by_name (self, "query-changed");
  update_replacement (self);
}

static void
update_files (EditorFolderPanel *self)
{
  g_autoptr (SearchFolder) files =
      editor_choose_files (self->folder, gtk_editable_get_text (self->include_entry),
                           gtk_editable_get_text (self->exclude_entry),
                           gtk_check_button_get_active (self->with_ignored));

  /* Filters that are out of sight are still in force. */
  (has_filters (self) || gtk_check_button_get_active (self->with_ignored)
       ? gtk_widget_add_css_class
       : gtk_widget_remove_css_class) (GTK_WIDGET (self->filter_toggle), "in-force");
  search_folder_context_set_folder (self->context, files);
}

static void
on_replace_toggled (EditorFolderPanel *self)
{
  gtk_widget_set_visible (self->replace_row, replaces (self));
  update_stand_ins (self);
  update_replacement (self);
  editor_folder_list_set_preview (self->list, replaces (self));
}

void
editor_folder_panel_set_folder (EditorFolderPanel *self, GFile *folder)
{
  g_autofree char *name = editor_name_location (folder);
  g_autofree char *path = editor_name_folder (folder);
  g_autofree char *description = g_strdup_printf (_ ("Search in Another Folder Than %s"), path);

  g_set_object (&self->folder, folder);
  gtk_label_set_text (self->folder_name, name);
  gtk_widget_set_tooltip_text (self->folder_button, description);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->folder_button),
                                  GTK_ACCESSIBLE_PROPERTY_LABEL, description, -1);
  editor_folder_list_set_top (self->list, g_file_peek_path (folder));
  update_files (self);
}

static void
on_folder_chosen (GtkWidget *self, GFile *folder)
{
  if (folder != NULL && g_file_peek_path (folder) != NULL)
    editor_folder_panel_set_folder (EDITOR_FOLDER_PANEL (self), folder);
  gtk_widget_grab_focus (GTK_WIDGET (EDITOR_FOLDER_PANEL (self)->search_entry));
}

static void
choose_folder (EditorFolderPanel *self)
{
  g_autoptr (GFile) inside = g_file_get_child (self->folder, "any");

  editor_choose_file (GTK_WIDGET (self), GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, inside,
                      on_folder_chosen);
}

void
editor_folder_panel_present (EditorFolderPanel *self,
                             GFile *near,
                             const char *text,
                             gboolean with_replace)
{
  g_autoptr (GFile) project = self->folder == NULL ? editor_find_project (near) : NULL;

  if (project != NULL)
    editor_folder_panel_set_folder (self, project);
  if (text != NULL)
    gtk_editable_set_text (self->search_entry, text);
  gtk_toggle_button_set_active (self->replace_toggle, with_replace);
  gtk_widget_show (GTK_WIDGET (self));
  gtk_widget_grab_focus (GTK_WIDGET (self->search_entry));
}

void
editor_folder_panel_set_documents (EditorFolderPanel *self, GPtrArray *documents)
{
  g_ptr_array_set_size (self->documents, 0);
  for (guint i = 0; i < documents->len; i++)
    g_ptr_array_add (self->documents, g_object_ref (documents->pdata[i]));
  update_stand_ins (self);
}

void
editor_folder_panel_step (EditorFolderPanel *self, int direction)
{
  editor_folder_list_step (self->list, direction);
}

void
editor_folder_panel_refresh (EditorFolderPanel *self)
{
  if (gtk_widget_get_visible (GTK_WIDGET (self)) && !search_folder_context_get_busy (self->context))
    search_folder_context_refresh (self->context);
}

SearchFolderContext *
editor_folder_panel_get_context (EditorFolderPanel *self)
{
  return self->context;
}

static void
on_chosen (EditorFolderPanel *self, SearchFolderRow *row, gboolean is_final)
{
  g_autoptr (GFile) location = g_file_new_for_path (search_folder_row_get_path (row));
  const SearchHit *hit = search_folder_row_get_hit (row);

  g_signal_emit_by_name (self, "open", location, &(SearchRange){ hit->start, hit->end }, is_final);
}

/* One change at a time, since two might meet in a file. */
static void
on_change_changed (EditorFolderPanel *self, EditorFolderChange *change)
{
  self->working = editor_folder_change_is_working (change) ? change : NULL;
  for (GtkWidget *other = gtk_widget_get_first_child (self->changes); other != NULL;
       other = gtk_widget_get_next_sibling (other))
    gtk_widget_set_sensitive (other, self->working == NULL || other == GTK_WIDGET (change));
  update_status (self);
}

static gboolean
on_edit (EditorFolderPanel *self, SearchDocument *document, SearchEdits *edits)
{
  if (!editor_stand_ins_edit (self->stand_ins, document, edits))
    return FALSE;
  editor_folder_change_count_document (self->working);
  return TRUE;
}

static void
drop_spent_changes (EditorFolderPanel *self)
{
  for (GtkWidget *change = gtk_widget_get_first_child (self->changes), *next; change != NULL;
       change = next)
    {
      next = gtk_widget_get_next_sibling (change);
      if (!editor_folder_change_can_undo (EDITOR_FOLDER_CHANGE (change)))
        gtk_box_remove (GTK_BOX (self->changes), change);
    }
}

static void
replace (EditorFolderPanel *self)
{
  g_autoptr (SearchFolderChange) change = search_folder_change_new (self->context, NULL);
  g_autofree char *title =
      g_strdup_printf (_ ("“%s” with “%s”"), gtk_editable_get_text (self->search_entry),
                       gtk_editable_get_text (self->replace_entry));
  EditorFolderChange *widget;

  /* A document was edited an instant ago. */
  if (change == NULL)
    return;
  g_signal_connect_object (change, "edit", G_CALLBACK (on_edit), self, G_CONNECT_SWAPPED);
  drop_spent_changes (self);
  widget = editor_folder_change_new (change, title, g_file_peek_path (self->folder));
  gtk_box_prepend (GTK_BOX (self->changes), GTK_WIDGET (widget));
  gtk_widget_show (self->changes_scroller);
  gui_connect (widget, "changed", on_change_changed, self);
  gtk_entry_grab_focus_without_selecting (GTK_ENTRY (self->replace_entry));
  on_change_changed (self, widget);
}

static void
close_panel (EditorFolderPanel *self)
{
  g_signal_emit_by_name (self, "done");
  gtk_widget_hide (GTK_WIDGET (self));
}

static gboolean
on_escape (GtkWidget *self, GVariant *arguments, gpointer unused)
{
  close_panel (EDITOR_FOLDER_PANEL (self));
  return TRUE;
}

static gboolean
on_replace_key (GtkWidget *widget, GVariant *arguments, gpointer unused)
{
  EditorFolderPanel *self = EDITOR_FOLDER_PANEL (widget);

  if (replaces (self) && gtk_widget_get_sensitive (self->replace_button))
    replace (self);
  return TRUE;
}

static gboolean
on_refresh_key (GtkWidget *self, GVariant *arguments, gpointer unused)
{
  editor_folder_panel_refresh (EDITOR_FOLDER_PANEL (self));
  return TRUE;
}

static gboolean
on_down (GtkWidget *widget, GVariant *arguments, gpointer unused)
{
  EditorFolderPanel *self = EDITOR_FOLDER_PANEL (widget);

  return GTK_IS_TEXT (gtk_root_get_focus (gtk_widget_get_root (widget))) &&
         editor_folder_list_enter (self->list);
}

static void
enter_list (EditorFolderPanel *self)
{
  editor_folder_list_enter (self->list);
}

static void
editor_folder_panel_finalize (GObject *object)
{
  EditorFolderPanel *self = EDITOR_FOLDER_PANEL (object);

  /* A change that is under way must not edit a document behind its buffer. */
  g_ptr_array_set_size (self->documents, 0);
  editor_stand_ins_update (self->stand_ins, self->documents, FALSE);
  editor_stand_ins_free (self->stand_ins);
  g_ptr_array_unref (self->documents);
  g_object_unref (self->context);
  g_clear_object (&self->folder);

  G_OBJECT_CLASS (editor_folder_panel_parent_class)->finalize (object);
}

static void
editor_folder_panel_class_init (EditorFolderPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = editor_folder_panel_finalize;

  gui_signal_new (klass, "done");
  gui_signal_new (klass, "query-changed");
  g_signal_new ("open", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 3, G_TYPE_FILE, SEARCH_TYPE_RANGE, G_TYPE_BOOLEAN);

  g_type_ensure (EDITOR_TYPE_FOLDER_LIST);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_SEARCH);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               EDITOR_RESOURCE ("folder/editor-folder-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, EditorFolderPanel, folder_button);
  gtk_widget_class_bind_template_child (widget_class, EditorFolderPanel, folder_name);
  gtk_widget_class_bind_template_child (widget_class, EditorFolderPanel, replace_toggle);
  gtk_widget_class_bind_template_child (widget_class, EditorFolderPanel, filter_toggle);
  gtk_widget_class_bind_template_child (widget_class, EditorFolderPanel, controls);
  gtk_widget_class_bind_template_child (widget_class, EditorFolderPanel, search_entry);
  gtk_widget_class_bind_template_child (widget_class, EditorFolderPanel, replace_row);
  gtk_widget_class_bind_template_child (widget_class, EditorFolderPanel, replace_entry);
  gtk_widget_class_bind_template_child (widget_class, EditorFolderPanel, replace_button);
  gtk_widget_class_bind_template_child (widget_class, EditorFolderPanel, include_entry);
  gtk_widget_class_bind_template_child (widget_class, EditorFolderPanel, exclude_entry);
  gtk_widget_class_bind_template_child (widget_class, EditorFolderPanel, with_ignored);
  gtk_widget_class_bind_template_child (widget_class, EditorFolderPanel, status);
  gtk_widget_class_bind_template_child (widget_class, EditorFolderPanel, progress);
  gtk_widget_class_bind_template_child (widget_class, EditorFolderPanel, list);
  gtk_widget_class_bind_template_child (widget_class, EditorFolderPanel, changes_scroller);
  gtk_widget_class_bind_template_child (widget_class, EditorFolderPanel, changes);
  gtk_widget_class_bind_template_callback (widget_class, choose_folder);
  gtk_widget_class_bind_template_callback (widget_class, close_panel);
  gtk_widget_class_bind_template_callback (widget_class, enter_list);
  gtk_widget_class_bind_template_callback (widget_class, on_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_replace_toggled);
  gtk_widget_class_bind_template_callback (widget_class, replace);
  gtk_widget_class_bind_template_callback (widget_class, update_files);
  gtk_widget_class_bind_template_callback (widget_class, update_query);
  gtk_widget_class_bind_template_callback (widget_class, update_replacement);

  gtk_widget_class_add_binding (widget_class, GDK_KEY_Escape, 0, on_escape, NULL);
  gtk_widget_class_add_binding (widget_class, GDK_KEY_Down, 0, on_down, NULL);
  gtk_widget_class_add_binding (widget_class, GDK_KEY_F5, 0, on_refresh_key, NULL);
  gtk_widget_class_add_binding (widget_class, GDK_KEY_Return, GDK_CONTROL_MASK, on_replace_key,
                                NULL);
}

static void
editor_folder_panel_init (EditorFolderPanel *self)
{
  self->context = search_folder_context_new (NULL);
  self->documents = g_ptr_array_new_with_free_func (g_object_unref);
  self->stand_ins = editor_stand_ins_new (self->context);

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_box_insert_child_after (self->controls, search_gtk_switches_new (editor_get_options ()),
                              self->replace_row);
  gtk_widget_add_controller (GTK_WIDGET (self),
                             search_gtk_options_create_keys (editor_get_options ()));
  editor_folder_list_set_context (self->list, self->context);

  gui_connect (self->context, "changed", update_status, self);
  gui_connect (editor_get_options (), "notify", update_query, self);
  g_signal_connect (self, "notify::visible", G_CALLBACK (update_query), NULL);
}
