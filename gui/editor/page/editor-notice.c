#include "config.h"

#include "page/editor-notice.h"

#include "editor-environment.h"

struct _EditorNotice
{
  AdwBin parent_instance;

  GtkInfoBar *bar;
  GtkLabel *title;
  GtkLabel *detail;
  GtkBox *buttons;
};

G_DEFINE_FINAL_TYPE (EditorNotice, editor_notice, ADW_TYPE_BIN)

/* Takes the place of any earlier message. */
void
editor_notice_show (EditorNotice *self, GtkMessageType type, const char *title, const char *detail)
{
  g_autofree char *valid_detail = g_utf8_make_valid (detail, -1);
  GtkWidget *button;

  while ((button = gtk_widget_get_first_child (GTK_WIDGET (self->buttons))) != NULL)
    gtk_box_remove (self->buttons, button);
  gtk_widget_hide (GTK_WIDGET (self->buttons));

  gtk_info_bar_set_message_type (self->bar, type);
  gtk_label_set_text (self->title, title);
  gtk_label_set_text (self->detail, valid_detail);
  gtk_widget_show (GTK_WIDGET (self));
}

void
editor_notice_add_button (EditorNotice *self, const char *label, const char *action)
{
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "label", label, "use-underline", TRUE,
                                    "focus-on-click", FALSE, NULL);

  gtk_actionable_set_detailed_action_name (GTK_ACTIONABLE (button), action);
  gtk_box_append (self->buttons, button);
  gtk_widget_show (GTK_WIDGET (self->buttons));
}

void
editor_notice_hide (EditorNotice *self)
{
  gtk_widget_hide (GTK_WIDGET (self));
}

static void
editor_notice_class_init (EditorNoticeClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_ALERT);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               EDITOR_RESOURCE ("page/editor-notice.ui"));
  gtk_widget_class_bind_template_child (widget_class, EditorNotice, bar);
  gtk_widget_class_bind_template_child (widget_class, EditorNotice, title);
  gtk_widget_class_bind_template_child (widget_class, EditorNotice, detail);
  gtk_widget_class_bind_template_child (widget_class, EditorNotice, buttons);
  gtk_widget_class_bind_template_callback (widget_class, editor_notice_hide);
}

static void
editor_notice_init (EditorNotice *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
