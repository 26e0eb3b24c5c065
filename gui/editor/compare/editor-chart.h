#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

#define EDITOR_TYPE_CHART (editor_chart_get_type ())

/* A bar for each measurement's median search time, with a whisker from fastest to slowest. */
G_DECLARE_FINAL_TYPE (EditorChart, editor_chart, EDITOR, CHART, GtkWidget)

/* They come fastest first. */
void editor_chart_set_measurements (EditorChart *self, GListModel *measurements);

/* The longest time that is drawn whole, from the middle and the last of the medians. What is longer
 * ends in an arrow, so that neither one slow run nor one slow strategy squashes the others. */
guint64 editor_chart_choose_scale (guint64 middle_ns, guint64 last_ns);

G_END_DECLS
