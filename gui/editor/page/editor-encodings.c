/* The menu of encodings: Reopen As, with a line of the file in each, and Save As. */

#include "config.h"

#include "page/editor-encodings.h"

#include <glib/gi18n.h>

#include "signals.h"

#define WIDTH_CHARS 40

static GtkWidget *
new_label (const char *text, const char *style)
{
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                    "max-width-chars", WIDTH_CHARS, "single-line-mode", TRUE, NULL);

  gtk_widget_add_css_class (label, style);
  return label;
}

static void
add_row (
    GtkListBox *list, const char *action, const char *name, const char *sample, gboolean is_own)
{
  const char *script = search_encoding_get_title (name);
  g_autofree char *shown = editor_name_encoding (name);
  g_autofree char *title = g_strjoin (" · ", shown, script, NULL);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);

  gtk_box_append (GTK_BOX (box), new_label (title, is_own ? "heading" : "body"));
  if (sample != NULL)
    gtk_box_append (GTK_BOX (box), new_label (sample, "dim-label"));
  gtk_accessible_update_property (GTK_ACCESSIBLE (row), GTK_ACCESSIBLE_PROPERTY_LABEL, title,
                                  GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, sample != NULL ? sample : "",
                                  -1);
  g_object_set_data (G_OBJECT (row), "action", (gpointer) action);
  g_object_set_data_full (G_OBJECT (row), "encoding", g_strdup (name), g_free);
  gtk_list_box_append (list, row);
}

/* The menu closes first, so that a dialog can take the keyboard. */
static void
on_row_activated (GtkListBox *list, GObject *row, GtkPopover *popover)
{
  gtk_popover_popdown (popover);
  gtk_widget_activate_action (GTK_WIDGET (popover), g_object_get_data (row, "action"), "s",
                              g_object_get_data (row, "encoding"));
}

static GtkListBox *
add_list (GtkPopover *popover, GtkStack *stack, const char *title)
{
  GtkWidget *list = g_object_new (GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
  GtkWidget *viewport =
      g_object_new (GTK_TYPE_VIEWPORT, "child", list, "scroll-to-focus", TRUE, NULL);
  GtkWidget *scroller =
      g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", viewport, "hscrollbar-policy",
                    GTK_POLICY_NEVER, "propagate-natural-width", TRUE, "propagate-natural-height",
                    TRUE, "max-content-height", 340, NULL);

  gtk_widget_add_css_class (list, "navigation-sidebar");
  gtk_accessible_update_property (GTK_ACCESSIBLE (list), GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
  g_signal_connect (list, "row-activated", G_CALLBACK (on_row_activated), popover);
  gtk_stack_add_titled (stack, scroller, NULL, title);
  return GTK_LIST_BOX (list);
}

static void
list_readings (GtkListBox *list, SearchFile *file)
{
  g_auto (GStrv) likely = search_file_list_likely_encodings (file);
  const char *const *groups[] = { (const char *const *) likely, search_encoding_list_common () };

  for (gsize i = 0; i < G_N_ELEMENTS (groups); i++)
    for (const char *const *name = groups[i]; *name != NULL; name++)
      if (i == 0 || !g_strv_contains (groups[0], *name))
        {
          g_autofree char *sample = search_file_read_sample (file, *name);

          add_row (list, "page.reopen-as", *name, sample,
                   g_ascii_strcasecmp (*name, search_file_get_encoding (file)) == 0);
        }
}

static void
list_writings (GtkListBox *list, const char *own)
{
  for (const char *const *name = search_encoding_list_common (); *name != NULL; name++)
    {
      add_row (list, "page.save-in", *name, NULL, g_ascii_strcasecmp (*name, own) == 0);
      if (g_str_equal (*name, "UTF-8"))
        add_row (list, "page.save-in", EDITOR_UTF8_WITH_BOM, NULL, FALSE);
    }
}

static void
focus_first_row (GtkStack *stack)
{
  gtk_widget_child_focus (gtk_stack_get_visible_child (stack), GTK_DIR_TAB_FORWARD);
}

/* A popover for the file as it is now. */
GtkWidget *
editor_encodings_new (EditorDocument *document)
{
  SearchFile *file = editor_document_get_file (document);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 6);
  GtkPopover *popover = g_object_new (GTK_TYPE_POPOVER, "child", box, NULL);
  GtkStack *stack = GTK_STACK (gtk_stack_new ());

  if (search_file_get_etag (file) != NULL)
    list_readings (add_list (popover, stack, _ ("Reopen As")), file);
  list_writings (add_list (popover, stack, _ ("Save As")), search_file_get_encoding (file));

  gtk_box_append (GTK_BOX (box), g_object_new (GTK_TYPE_STACK_SWITCHER, "stack", stack, NULL));
  gtk_box_append (GTK_BOX (box), GTK_WIDGET (stack));
  gui_connect (popover, "show", focus_first_row, stack);
  return GTK_WIDGET (popover);
}
