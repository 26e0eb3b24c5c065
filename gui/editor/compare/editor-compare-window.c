#include "config.h"

#include "compare/editor-compare-window.h"

#include <glib/gi18n.h>
#include <libsearch-gtk/libsearch-gtk.h>
#include <stdatomic.h>

#include "compare/editor-chart.h"
#include "editor-environment.h"

#define PROGRESS_INTERVAL_MS 50

/* What the thread works from. Only the progress changes while it runs. */
typedef struct
{
  SearchText *text;
  SearchQuery *query;
  atomic_int thousandths;
} Job;

struct _EditorCompareWindow
{
  AdwWindow parent_instance;

  AdwWindowTitle *title;
  GtkStack *stack;
  GtkProgressBar *progress;
  AdwStatusPage *stopped;
  EditorChart *chart;
  GtkGrid *table;
  GtkLabel *notes;

  SearchText *text;
  SearchQuery *query;
  GTask *task;
  guint progress_source;
};

G_DEFINE_FINAL_TYPE (EditorCompareWindow, editor_compare_window, ADW_TYPE_WINDOW)

static void
job_free (gpointer data)
{
  Job *job = data;

  g_object_unref (job->text);
  search_query_free (job->query);
  g_free (job);
}

static void
note_progress (double fraction, const char *label, gpointer user_data)
{
  atomic_store (&((Job *) user_data)->thousandths, (int) (fraction * 1000));
}

static void
compare_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Job *job = data;
  g_autoptr (SearchStudy) study = search_study_new (job->text, NULL);
  GError *error = NULL;
  SearchReport *report;

  search_study_set_uses_options (study, TRUE);
  report = search_study_compare (study, job->query, note_progress, job, cancellable, &error);
  if (report != NULL)
    g_task_return_pointer (task, report, g_object_unref);
  else
    g_task_return_error (task, error);
}

static void
add_row (EditorCompareWindow *self, int row, const char *const *cells, const char *style)
{
  for (int column = 0; cells[column] != NULL; column++)
    {
      GtkWidget *label = gtk_label_new (cells[column]);
      gboolean is_number = column > 0 && cells[column + 1] != NULL;

      gtk_label_set_xalign (GTK_LABEL (label), is_number ? 1 : 0);
      gtk_widget_add_css_class (label, style);
      gtk_grid_attach (self->table, label, column, row, 1, 1);
    }
}

static void
add_measurement (EditorCompareWindow *self, int row, SearchMeasurement *measurement)
{
  gint64 n_inspections = search_measurement_get_inspections (measurement);
  g_autofree char *matches =
      search_gtk_format_count (search_measurement_get_n_matches (measurement));
  g_autofree char *setup =
      search_gtk_format_duration (search_measurement_get_prepare_ns (measurement));
  g_autofree char *search =
      search_gtk_format_duration (search_measurement_get_search_ns (measurement));
  g_autofree char *looks =
      n_inspections < 0 ? g_strdup ("–") : search_gtk_format_count (n_inspections);
  g_autofree char *tables = g_format_size (search_measurement_get_table_size (measurement));
  g_autofree char *counters = search_measurement_describe_counters (measurement);
  const char *name = search_strategy_get_name (search_measurement_get_strategy (measurement));
  const char *cells[] = { name, matches, setup, search, looks, tables, counters, NULL };

  add_row (self, row, cells, "numeric");
}

static int
compare_times (gconstpointer a, gconstpointer b, gpointer user_data)
{
  guint64 first = search_measurement_get_search_ns ((SearchMeasurement *) a);
  guint64 second = search_measurement_get_search_ns ((SearchMeasurement *) b);

  return (first > second) - (first < second);
}

static void
show_report (EditorCompareWindow *self, SearchReport *report)
{
  const char *headings[] = { _ ("Strategy"),
                             _ ("Matches"),
                             _ ("Preparation"),
                             _ ("Search Time"),
                             _ ("Inspections"),
                             _ ("Tables"),
                             "",
                             NULL };
  g_autoptr (GtkSortListModel) sorted =
      gtk_sort_list_model_new (g_object_ref (G_LIST_MODEL (report)),
                               GTK_SORTER (gtk_custom_sorter_new (compare_times, NULL, NULL)));
  g_autofree char *notes = g_strjoinv ("\n", (char **) search_report_get_notes (report));

  while (gtk_grid_get_child_at (self->table, 0, 0) != NULL)
    gtk_grid_remove_row (self->table, 0);

  add_row (self, 0, headings, "heading");
  for (guint i = 0; i < g_list_model_get_n_items (G_LIST_MODEL (sorted)); i++)
    {
      g_autoptr (SearchMeasurement) measurement = g_list_model_get_item (G_LIST_MODEL (sorted), i);

      add_measurement (self, i + 1, measurement);
    }

  editor_chart_set_measurements (self->chart, G_LIST_MODEL (sorted));
  gtk_label_set_text (self->notes, notes);
  gtk_stack_set_visible_child_name (self->stack, "report");
}

static void
show_stopped (EditorCompareWindow *self, const char *title, const char *reason)
{
  g_autofree char *markup = g_markup_escape_text (reason, -1);

  adw_status_page_set_title (self->stopped, title);
  adw_status_page_set_description (self->stopped, markup);
  gtk_stack_set_visible_child_name (self->stack, "stopped");
}

static void
stop (EditorCompareWindow *self)
{
  if (self->task != NULL)
    g_cancellable_cancel (g_task_get_cancellable (self->task));
  g_clear_object (&self->task);
  g_clear_handle_id (&self->progress_source, g_source_remove);
}

/* The task does not keep the window alive; closing the window cancels it. */
static void
on_compared (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SearchReport) report = g_task_propagate_pointer (G_TASK (result), &error);
  EditorCompareWindow *self = user_data;

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;

  stop (self);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "compare.run", TRUE);
  if (report != NULL)
    show_report (self, report);
  else
    show_stopped (self, _ ("Could Not Compare"), error->message);
}

static gboolean
show_progress (gpointer user_data)
{
  EditorCompareWindow *self = user_data;
  Job *job = g_task_get_task_data (self->task);

  gtk_progress_bar_set_fraction (self->progress, atomic_load (&job->thousandths) / 1000.0);
  return G_SOURCE_CONTINUE;
}

static void
run (GtkWidget *widget, const char *action, GVariant *parameter)
{
  EditorCompareWindow *self = EDITOR_COMPARE_WINDOW (widget);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  Job *job = g_new0 (Job, 1);

  job->text = g_object_ref (self->text);
  job->query = search_query_copy (self->query);
  self->task = g_task_new (NULL, cancellable, on_compared, self);
  g_task_set_task_data (self->task, job, job_free);
  g_task_run_in_thread (self->task, compare_in_thread);

  self->progress_source = g_timeout_add (PROGRESS_INTERVAL_MS, show_progress, self);
  gtk_progress_bar_set_fraction (self->progress, 0);
  gtk_widget_action_set_enabled (widget, "compare.run", FALSE);
  gtk_stack_set_visible_child_name (self->stack, "running");
}

static void
cancel (GtkWidget *widget, const char *action, GVariant *parameter)
{
  EditorCompareWindow *self = EDITOR_COMPARE_WINDOW (widget);

  stop (self);
  gtk_widget_action_set_enabled (widget, "compare.run", TRUE);
  show_stopped (self, _ ("Comparison Canceled"), "");
}

GtkWindow *
editor_compare_window_new (GtkWindow *parent,
                           SearchText *text,
                           const SearchQuery *query,
                           const char *subtitle)
{
  EditorCompareWindow *self =
      g_object_new (EDITOR_TYPE_COMPARE_WINDOW, "transient-for", parent, NULL);

  self->text = g_object_ref (text);
  self->query = search_query_copy (query);
  adw_window_title_set_subtitle (self->title, subtitle);
  run (GTK_WIDGET (self), NULL, NULL);
  return GTK_WINDOW (self);
}

static void
editor_compare_window_unrealize (GtkWidget *widget)
{
  stop (EDITOR_COMPARE_WINDOW (widget));

  GTK_WIDGET_CLASS (editor_compare_window_parent_class)->unrealize (widget);
}

static void
editor_compare_window_dispose (GObject *object)
{
  EditorCompareWindow *self = EDITOR_COMPARE_WINDOW (object);

  stop (self);
  g_clear_object (&self->text);
  g_clear_pointer (&self->query, search_query_free);

  G_OBJECT_CLASS (editor_compare_window_parent_class)->dispose (object);
}

static void
editor_compare_window_class_init (EditorCompareWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = editor_compare_window_dispose;
  widget_class->unrealize = editor_compare_window_unrealize;

  g_type_ensure (EDITOR_TYPE_CHART);
  gtk_widget_class_set_template_from_resource (
      widget_class, EDITOR_RESOURCE ("compare/editor-compare-window.ui"));
  gtk_widget_class_bind_template_child (widget_class, EditorCompareWindow, title);
  gtk_widget_class_bind_template_child (widget_class, EditorCompareWindow, stack);
  gtk_widget_class_bind_template_child (widget_class, EditorCompareWindow, progress);
  gtk_widget_class_bind_template_child (widget_class, EditorCompareWindow, stopped);
  gtk_widget_class_bind_template_child (widget_class, EditorCompareWindow, chart);
  gtk_widget_class_bind_template_child (widget_class, EditorCompareWindow, table);
  gtk_widget_class_bind_template_child (widget_class, EditorCompareWindow, notes);

  gtk_widget_class_install_action (widget_class, "compare.run", NULL, run);
  gtk_widget_class_install_action (widget_class, "compare.cancel", NULL, cancel);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
editor_compare_window_init (EditorCompareWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
