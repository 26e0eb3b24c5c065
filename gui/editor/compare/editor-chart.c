#include "config.h"

#include "compare/editor-chart.h"

#include <libsearch-gtk/libsearch-gtk.h>

#define GAP 8

/* The scale ends at this many times the middle strategy's time, at most. */
#define WIDEST_RATIO 8

struct _EditorChart
{
  GtkWidget parent_instance;

  GListModel *measurements;
};

typedef struct
{
  int row_height;
  int label_width;
  int value_width;
  guint64 longest_ns; /* What the chart has room for. */
} Metrics;

G_DEFINE_FINAL_TYPE (EditorChart, editor_chart, GTK_TYPE_WIDGET)

static guint
count_rows (EditorChart *self)
{
  return self->measurements != NULL ? g_list_model_get_n_items (self->measurements) : 0;
}

static const char *
get_name (SearchMeasurement *row)
{
  return search_strategy_get_name (search_measurement_get_strategy (row));
}

static void
widen_to_fit (EditorChart *self, const char *text, int *width, int *height)
{
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (GTK_WIDGET (self), text);
  int text_width, text_height;

  pango_layout_get_pixel_size (layout, &text_width, &text_height);
  *width = MAX (*width, text_width + GAP);
  *height = MAX (*height, text_height + GAP / 2);
}

guint64
editor_chart_choose_scale (guint64 middle_ns, guint64 last_ns)
{
  return MAX (MIN (last_ns + last_ns / 8, middle_ns * WIDEST_RATIO), 1);
}

static guint64
get_median (EditorChart *self, guint index)
{
  g_autoptr (SearchMeasurement) row = g_list_model_get_item (self->measurements, index);

  return search_measurement_get_search_ns (row);
}

static Metrics
get_metrics (EditorChart *self)
{
  Metrics metrics = { .longest_ns = 1 };

  for (guint i = 0; i < count_rows (self); i++)
    {
      g_autoptr (SearchMeasurement) row = g_list_model_get_item (self->measurements, i);
      g_autofree char *value = search_gtk_format_duration (search_measurement_get_search_ns (row));

      widen_to_fit (self, get_name (row), &metrics.label_width, &metrics.row_height);
      widen_to_fit (self, value, &metrics.value_width, &metrics.row_height);
    }
  if (count_rows (self) > 0)
    metrics.longest_ns = editor_chart_choose_scale (get_median (self, count_rows (self) / 2),
                                                    get_median (self, count_rows (self) - 1));
  return metrics;
}

static void
draw_text (EditorChart *self, GtkSnapshot *snapshot, const char *text, float x)
{
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (GTK_WIDGET (self), text);

  gtk_snapshot_render_layout (snapshot, gtk_widget_get_style_context (GTK_WIDGET (self)), x,
                              GAP / 4.0, layout);
}

static void
draw_arrow (GtkSnapshot *snapshot, const GdkRGBA *ink, float x, float y)
{
  for (int i = 0; i < 4; i++)
    gtk_snapshot_append_color (snapshot, ink,
                               &GRAPHENE_RECT_INIT (x + 1.5f * i, y - 4 + i, 1.5f, 8 - 2 * i));
}

static void
draw_row (EditorChart *self, GtkSnapshot *snapshot, SearchMeasurement *row, const Metrics *metrics)
{
  GtkStyleContext *style = gtk_widget_get_style_context (GTK_WIDGET (self));
  int room =
      gtk_widget_get_width (GTK_WIDGET (self)) - metrics->label_width - metrics->value_width - GAP;
  float scale = (float) room / metrics->longest_ns;
  float left = metrics->label_width + metrics->value_width;
  float middle = metrics->row_height / 2.0f;
  float median = MIN (scale * search_measurement_get_search_ns (row), room);
  float fastest = left + MIN (scale * search_measurement_get_fastest_ns (row), room);
  float slowest = left + MIN (scale * search_measurement_get_slowest_ns (row), room);
  g_autofree char *value = search_gtk_format_duration (search_measurement_get_search_ns (row));
  GdkRGBA ink, accent;

  gtk_style_context_get_color (style, &ink);
  if (!gtk_style_context_lookup_color (style, "accent_bg_color", &accent))
    accent = ink;

  draw_text (self, snapshot, get_name (row), 0);
  gtk_snapshot_append_color (
      snapshot, &accent, &GRAPHENE_RECT_INIT (left, 3, MAX (median, 2), metrics->row_height - 6));
  gtk_snapshot_append_color (snapshot, &ink,
                             &GRAPHENE_RECT_INIT (fastest, middle - 0.5f, slowest - fastest, 1));
  gtk_snapshot_append_color (snapshot, &ink, &GRAPHENE_RECT_INIT (fastest, middle - 3, 1, 6));
  if (search_measurement_get_slowest_ns (row) > metrics->longest_ns)
    draw_arrow (snapshot, &ink, slowest, middle);
  else
    gtk_snapshot_append_color (snapshot, &ink, &GRAPHENE_RECT_INIT (slowest, middle - 3, 1, 6));
  draw_text (self, snapshot, value, metrics->label_width);
}

static void
editor_chart_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  EditorChart *self = EDITOR_CHART (widget);
  Metrics metrics = get_metrics (self);

  gtk_snapshot_save (snapshot);
  for (guint i = 0; i < count_rows (self); i++)
    {
      g_autoptr (SearchMeasurement) row = g_list_model_get_item (self->measurements, i);

      draw_row (self, snapshot, row, &metrics);
      gtk_snapshot_translate (snapshot, &GRAPHENE_POINT_INIT (0, metrics.row_height));
    }
  gtk_snapshot_restore (snapshot);
}

static void
editor_chart_measure (GtkWidget *widget,
                      GtkOrientation orientation,
                      int for_size,
                      int *minimum,
                      int *natural,
                      int *minimum_baseline,
                      int *natural_baseline)
{
  EditorChart *self = EDITOR_CHART (widget);
  Metrics metrics = get_metrics (self);

  if (orientation == GTK_ORIENTATION_VERTICAL)
    *minimum = *natural = metrics.row_height * count_rows (self);
  else
    *minimum = *natural = metrics.label_width + 2 * metrics.value_width;
}

void
editor_chart_set_measurements (EditorChart *self, GListModel *measurements)
{
  g_set_object (&self->measurements, measurements);
  gtk_widget_queue_resize (GTK_WIDGET (self));
}

static void
editor_chart_dispose (GObject *object)
{
  g_clear_object (&EDITOR_CHART (object)->measurements);

  G_OBJECT_CLASS (editor_chart_parent_class)->dispose (object);
}

static void
editor_chart_class_init (EditorChartClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = editor_chart_dispose;
  widget_class->measure = editor_chart_measure;
  widget_class->snapshot = editor_chart_snapshot;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void
editor_chart_init (EditorChart *self)
{
}
