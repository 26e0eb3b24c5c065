#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

#define EDITOR_TYPE_CHART (editor_chart_get_type ())

/* A bar for each measurement's median search time, with a whisker from fastest to slowest. */
G_DECLARE_FINAL_TYPE (EditorChart, editor_chart, EDITOR, CHART, GtkWidget)

void editor_chart_set_measurements (EditorChart *self, GListModel *measurements);

G_END_DECLS
