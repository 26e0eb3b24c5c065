#include "config.h"

#include "find/editor-strategy-picker.h"

#include <glib/gi18n.h>

#include "editor-environment.h"
#include "editor-format.h"

struct _EditorStrategyPicker
{
  AdwBin parent_instance;

  GtkMenuButton *button;
  GtkLabel *summary;
  GtkLabel *explanation;
  GtkListBox *choices;
};

G_DEFINE_FINAL_TYPE (EditorStrategyPicker, editor_strategy_picker, ADW_TYPE_BIN)

static GtkWidget *
new_label (const char *text, const char *style)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                   "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 44, NULL);

  gtk_widget_add_css_class (label, style);
  return label;
}

/* The row takes the focus, since arrow keys do not leave a radio button that is in no group. */
static void
add_choice (EditorStrategyPicker *self, const char *id, const char *name, const char *summary)
{
  GtkWidget *row = gtk_list_box_row_new ();
  GtkWidget *radio = g_object_new (GTK_TYPE_CHECK_BUTTON, "focusable", FALSE, NULL);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *controls[] = { row, radio };

  gtk_box_append (GTK_BOX (box), new_label (name, "body"));
  gtk_box_append (GTK_BOX (box), new_label (summary, "caption"));
  gtk_check_button_set_child (GTK_CHECK_BUTTON (radio), box);
  gtk_list_box_row_set_child (GTK_LIST_BOX_ROW (row), radio);
  for (gsize i = 0; i < G_N_ELEMENTS (controls); i++)
    {
      gtk_accessible_update_property (GTK_ACCESSIBLE (controls[i]), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                      name, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, summary, -1);
      gtk_actionable_set_action_target (GTK_ACTIONABLE (controls[i]), "s", id);
      gtk_actionable_set_action_name (GTK_ACTIONABLE (controls[i]), "settings.strategy");
    }
  gtk_list_box_append (self->choices, row);
}

static void
add_remark (EditorStrategyPicker *self, const char *text, const char *style)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  gtk_list_box_append (self->choices, g_object_new (GTK_TYPE_LIST_BOX_ROW, "activatable", FALSE,
                                                    "child", new_label (valid, style), NULL));
}

/* Put off until the list is first opened, to keep it out of the time that a window takes. */
static void
list_strategies (EditorStrategyPicker *self)
{
  SearchRegistry *registry = search_registry_get_default ();
  GListModel *strategies = G_LIST_MODEL (registry);

  if (gtk_widget_get_first_child (GTK_WIDGET (self->choices)) != NULL)
    return;

  add_choice (self, "auto", _ ("Automatic"), _ ("Whichever should be fastest for each query"));
  for (guint i = 0; i < g_list_model_get_n_items (strategies); i++)
    {
      g_autoptr (SearchStrategy) strategy = g_list_model_get_item (strategies, i);

      add_choice (self, search_strategy_get_id (strategy), search_strategy_get_name (strategy),
                  search_strategy_get_summary (strategy));
    }

  if (search_registry_get_n_refusals (registry) > 0)
    add_remark (self, _ ("Plugins That Were Refused"), "heading");
  for (guint i = 0; i < search_registry_get_n_refusals (registry); i++)
    add_remark (self, search_registry_get_refusal (registry, i)->message, "warning");
}

void
editor_strategy_picker_update (EditorStrategyPicker *self, SearchContext *context)
{
  SearchMatcher *matcher = search_context_get_matcher (context);
  SearchStrategy *strategy = search_context_get_strategy (context);
  g_autofree char *explanation = NULL;
  g_autofree char *summary = NULL;

  /* The last search's figures stay for the moment that the next takes. */
  if (search_context_get_busy (context))
    return;

  if (matcher != NULL && strategy != NULL && search_context_get_error (context) == NULL)
    {
      g_autofree char *time =
          editor_format_duration (search_context_get_search_time (context) * 1000);

      summary = g_strdup_printf ("%s · %s", search_strategy_get_name (strategy), time);
      explanation = g_strchomp (search_matcher_explain (matcher));
    }
  gtk_label_set_text (self->summary, summary != NULL ? summary : _ ("Strategy"));
  gtk_label_set_text (self->explanation, explanation);
  gtk_widget_set_visible (GTK_WIDGET (self->explanation), explanation != NULL);
}

void
editor_strategy_picker_open (EditorStrategyPicker *self)
{
  gtk_menu_button_popup (self->button);
}

static void
close_list (EditorStrategyPicker *self)
{
  gtk_menu_button_popdown (self->button);
}

static void
before_popup (GtkMenuButton *button, gpointer self)
{
  list_strategies (self);
}

static void
editor_strategy_picker_class_init (EditorStrategyPickerClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               EDITOR_RESOURCE ("find/editor-strategy-picker.ui"));
  gtk_widget_class_bind_template_child (widget_class, EditorStrategyPicker, button);
  gtk_widget_class_bind_template_child (widget_class, EditorStrategyPicker, summary);
  gtk_widget_class_bind_template_child (widget_class, EditorStrategyPicker, explanation);
  gtk_widget_class_bind_template_child (widget_class, EditorStrategyPicker, choices);
  gtk_widget_class_bind_template_callback (widget_class, close_list);
}

static void
editor_strategy_picker_init (EditorStrategyPicker *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_menu_button_set_create_popup_func (self->button, before_popup, self, NULL);
}
