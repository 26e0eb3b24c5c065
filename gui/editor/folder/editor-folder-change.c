#include "config.h"

#include "folder/editor-folder-change.h"

#include <glib/gi18n.h>

#include "folder/editor-folder-line.h"
#include "signals.h"

#define PROGRESS_INTERVAL_MS 100

/* A label of more lines would stall the window. Those files still have their rows in the list. */
#define MAX_NAMED_FAILURES 200

struct _EditorFolderChange
{
  GtkBox parent_instance;

  SearchFolderChange *change;
  char *top;
  gboolean is_undoing;
  gboolean can_undo;
  guint n_documents;         /* Those that were edited in their buffers. */
  GCancellable *cancellable; /* NULL unless it is working. */
  guint progress_source;

  GtkLabel *summary;
  GtkButton *button;
  GtkLabel *failures;
};

G_DEFINE_FINAL_TYPE (EditorFolderChange, editor_folder_change, GTK_TYPE_BOX)

gboolean
editor_folder_change_is_working (EditorFolderChange *self)
{
  return self->cancellable != NULL;
}

gboolean
editor_folder_change_can_undo (EditorFolderChange *self)
{
  return self->can_undo;
}

void
editor_folder_change_count_document (EditorFolderChange *self)
{
  self->n_documents++;
}

static void
show_summary (EditorFolderChange *self)
{
  guint64 n_replaced = 0;
  guint n_files = 0;

  for (guint i = 0; i < search_folder_change_get_n_files (self->change); i++)
    {
      n_replaced += search_folder_change_get_n_replaced (self->change, i);
      n_files += search_folder_change_get_n_replaced (self->change, i) > 0;
    }

  g_autofree char *totals = editor_name_totals (n_replaced, n_files);
  g_autoptr (GString) summary =
      g_string_new (self->is_undoing ? _ ("Undone") : _ ("Nothing was replaced"));

  self->can_undo = n_files > 0;
  if (self->can_undo)
    /* Translators: such as “3 matches in 2 files” */
    g_string_printf (summary, self->is_undoing ? _ ("Still replaced: %s") : _ ("Replaced %s"),
                     totals);
  if (self->n_documents > 0 && !self->is_undoing)
    g_string_append_printf (g_string_append_c (summary, '\n'),
                            ngettext ("%u open document was edited, not saved",
                                      "%u open documents were edited, not saved",
                                      self->n_documents),
                            self->n_documents);
  gtk_label_set_text (self->summary, summary->str);
  gtk_button_set_label (self->button, _ ("Undo"));
  gtk_widget_set_visible (GTK_WIDGET (self->button), self->can_undo);
}

static void
show_failures (EditorFolderChange *self, const GError *error)
{
  g_autoptr (GString) text = g_string_new (NULL);
  guint n_named = 0;

  gtk_widget_set_visible (GTK_WIDGET (self->failures), error != NULL);
  if (error == NULL)
    return;
  g_string_append (text, error->message);
  for (guint i = 0;
       i < search_folder_change_get_n_files (self->change) && n_named <= MAX_NAMED_FAILURES; i++)
    {
      const GError *own = search_folder_change_get_error (self->change, i);
      g_autofree char *name = NULL;

      if (own == NULL || g_error_matches (own, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        continue;
      name = editor_name_path (search_folder_change_get_path (self->change, i), self->top);
      if (n_named++ < MAX_NAMED_FAILURES)
        g_string_append_printf (text, "\n%s: %s", name, own->message);
      else
        g_string_append (text, "\n…");
    }
  gtk_label_set_text (self->failures, text->str);
}

static void
on_done (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (EditorFolderChange) self = user_data;
  g_autoptr (GError) error = NULL;

  (self->is_undoing ? search_folder_change_undo_finish
                    : search_folder_change_apply_finish) (self->change, result, &error);
  g_clear_handle_id (&self->progress_source, g_source_remove);
  g_clear_object (&self->cancellable);
  show_summary (self);
  show_failures (self, error);
  g_signal_emit_by_name (self, "changed");
  g_application_release (g_application_get_default ());
}

static gboolean
show_progress (gpointer user_data)
{
  EditorFolderChange *self = user_data;
  int percent = (int) (100 * search_folder_change_get_progress (self->change));
  g_autofree char *text =
      g_strdup_printf (self->is_undoing ? _ ("Undoing… %d%%") : _ ("Replacing… %d%%"), percent);

  gtk_label_set_text (self->summary, text);
  return G_SOURCE_CONTINUE;
}

/* Closing the window does not stop it half way. */
static void
start (EditorFolderChange *self, gboolean is_undoing)
{
  self->is_undoing = is_undoing;
  self->n_documents = 0;
  self->cancellable = g_cancellable_new ();
  g_application_hold (g_application_get_default ());
  (is_undoing ? search_folder_change_undo_async : search_folder_change_apply_async) (
      self->change, self->cancellable, on_done, g_object_ref (self));

  self->progress_source = g_timeout_add (PROGRESS_INTERVAL_MS, show_progress, self);
  show_progress (self);
  gtk_button_set_label (self->button, _ ("Stop"));
  g_signal_emit_by_name (self, "changed");
}

static void
on_clicked (EditorFolderChange *self)
{
  if (self->cancellable != NULL)
    g_cancellable_cancel (self->cancellable);
  else
    start (self, TRUE);
}

static GtkLabel *
add_label (GtkWidget *box, const char *text, const char *style)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "hexpand", TRUE,
                                   "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

  gtk_widget_add_css_class (label, style);
  gtk_box_append (GTK_BOX (box), label);
  return GTK_LABEL (label);
}

EditorFolderChange *
editor_folder_change_new (SearchFolderChange *change, const char *title, const char *top)
{
  EditorFolderChange *self =
      g_object_new (EDITOR_TYPE_FOLDER_CHANGE, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *labels = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  GtkLabel *heading = add_label (labels, title, "heading");

  self->change = g_object_ref (change);
  self->top = g_build_filename (top, "/", NULL);
  g_object_set (heading, "wrap", FALSE, "single-line-mode", TRUE, "ellipsize",
                PANGO_ELLIPSIZE_MIDDLE, NULL);
  self->summary = add_label (labels, "", "numeric");
  self->button = g_object_new (GTK_TYPE_BUTTON, "valign", GTK_ALIGN_CENTER, NULL);
  gtk_accessible_update_relation (GTK_ACCESSIBLE (self->button),
                                  GTK_ACCESSIBLE_RELATION_DESCRIBED_BY, heading, NULL, -1);
  gtk_box_append (GTK_BOX (row), labels);
  gtk_box_append (GTK_BOX (row), GTK_WIDGET (self->button));
  gtk_box_append (GTK_BOX (self), row);
  self->failures = add_label (GTK_WIDGET (self), "", "error");
  g_object_set (self->failures, "visible", FALSE, "selectable", TRUE, NULL);

  gui_connect (self->button, "clicked", on_clicked, self);
  start (self, FALSE);
  return self;
}

static void
editor_folder_change_finalize (GObject *object)
{
  EditorFolderChange *self = EDITOR_FOLDER_CHANGE (object);

  g_object_unref (self->change);
  g_free (self->top);

  G_OBJECT_CLASS (editor_folder_change_parent_class)->finalize (object);
}

static void
editor_folder_change_class_init (EditorFolderChangeClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = editor_folder_change_finalize;
  gui_signal_new (klass, "changed");
}

static void
editor_folder_change_init (EditorFolderChange *self)
{
  gtk_widget_add_css_class (GTK_WIDGET (self), "folder-change");
}
