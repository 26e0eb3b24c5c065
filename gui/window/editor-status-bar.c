#include "config.h"

#include "window/editor-status-bar.h"

#include <glib/gi18n.h>

#include "editor-environment.h"
#include "editor-signals.h"

struct _EditorStatusBar
{
  AdwBin parent_instance;

  GtkLabel *format;
  GtkButton *position;
  GtkEditable *line_entry;

  EditorDocument *document;
  EditorBuffer *buffer;
  guint tick;
};

G_DEFINE_FINAL_TYPE (EditorStatusBar, editor_status_bar, ADW_TYPE_BIN)

static guint done_signal;

static const char *
name_line_ends (EditorStatusBar *self)
{
  const char *line_end = editor_buffer_get_line_end (self->buffer);

  if (search_file_has_mixed_line_ends (editor_document_get_file (self->document)))
    return _ ("Mixed Line Ends");
  if (g_str_equal (line_end, "\r\n"))
    return "CRLF";
  return *line_end == '\r' ? "CR" : "LF";
}

static void
update_format (EditorStatusBar *self)
{
  SearchFile *file = editor_document_get_file (self->document);
  GtkSourceLanguage *language = gtk_source_buffer_get_language (GTK_SOURCE_BUFFER (self->buffer));
  g_autoptr (GString) text = g_string_new (search_file_get_encoding (file));

  if (search_file_has_bom (file))
    g_string_printf (text, _ ("%s with BOM"), search_file_get_encoding (file));
  g_string_append_printf (text, "  ·  %s", name_line_ends (self));
  if (!editor_buffer_is_editable (self->buffer))
    g_string_append_printf (text, "  ·  %s", _ ("Read-Only"));
  if (language != NULL)
    g_string_append_printf (text, "  ·  %s", gtk_source_language_get_name (language));

  gtk_label_set_text (self->format, editor_document_is_loading (self->document) ? "" : text->str);
}

static gboolean
update_position (GtkWidget *widget, GdkFrameClock *clock, gpointer user_data)
{
  EditorStatusBar *self = EDITOR_STATUS_BAR (widget);
  g_autoptr (SearchText) text = editor_buffer_snapshot (self->buffer);
  guint64 cursor = editor_buffer_get_mark_offset (
      self->buffer, gtk_text_buffer_get_insert (GTK_TEXT_BUFFER (self->buffer)));
  guint line = search_text_byte_to_line (text, cursor);
  g_autofree char *label = NULL;
  SearchRange range;
  guint column;

  search_text_get_line_range (text, line, &range);
  column = search_text_byte_to_char (text, cursor) - search_text_byte_to_char (text, range.start);
  /* Translators: the cursor's line and column */
  label = g_strdup_printf (_ ("Ln %u, Col %u"), line + 1, column + 1);
  gtk_button_set_label (self->position, label);

  self->tick = 0;
  return G_SOURCE_REMOVE;
}

static void
queue_position (EditorStatusBar *self)
{
  if (self->tick == 0)
    self->tick = gtk_widget_add_tick_callback (GTK_WIDGET (self), update_position, NULL, NULL);
}

/* Takes LINE or LINE:COLUMN. A place past the end is the end. */
static void
go_to_line (EditorStatusBar *self)
{
  g_autoptr (SearchText) text = editor_buffer_snapshot (self->buffer);
  g_autofree char *typed = g_strstrip (g_strdup (gtk_editable_get_text (self->line_entry)));
  g_auto (GStrv) parts = g_strsplit (typed, ":", 2);
  guint64 line, column = 1, offset;
  SearchRange range;

  if (parts[0] == NULL || !g_ascii_string_to_unsigned (parts[0], 10, 1, G_MAXINT64, &line, NULL) ||
      (parts[1] != NULL &&
       !g_ascii_string_to_unsigned (parts[1], 10, 1, G_MAXINT64, &column, NULL)))
    {
      gtk_widget_add_css_class (GTK_WIDGET (self->line_entry), "error");
      return;
    }

  search_text_get_line_range (text, line - 1, &range);
  offset =
      search_text_char_to_byte (text, search_text_byte_to_char (text, range.start) + column - 1);
  editor_buffer_select (self->buffer, MIN (offset, range.end), MIN (offset, range.end));
  g_signal_emit (self, done_signal, 0);
}

static void
on_line_typed (EditorStatusBar *self)
{
  gtk_widget_remove_css_class (GTK_WIDGET (self->line_entry), "error");
}

void
editor_status_bar_ask_for_line (EditorStatusBar *self)
{
  gtk_editable_set_text (self->line_entry, "");
  gtk_widget_show (GTK_WIDGET (self->line_entry));
  gtk_widget_grab_focus (GTK_WIDGET (self->line_entry));
}

static void
stop_asking (EditorStatusBar *self)
{
  gtk_widget_hide (GTK_WIDGET (self->line_entry));
}

/* To be called once. */
void
editor_status_bar_set_document (EditorStatusBar *self, EditorDocument *document)
{
  self->document = g_object_ref (document);
  self->buffer = editor_document_get_buffer (document);

  editor_connect (document, "changed", update_format, self);
  editor_connect (self->buffer, "notify::language", update_format, self);
  editor_connect (self->buffer, "cursor-moved", queue_position, self);
  update_format (self);
  queue_position (self);
}

static void
editor_status_bar_dispose (GObject *object)
{
  g_clear_object (&EDITOR_STATUS_BAR (object)->document);

  G_OBJECT_CLASS (editor_status_bar_parent_class)->dispose (object);
}

static void
editor_status_bar_class_init (EditorStatusBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = editor_status_bar_dispose;
  done_signal = editor_signal_new (klass, "done");
  gtk_widget_class_add_binding_signal (widget_class, GDK_KEY_Escape, 0, "done", NULL);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               EDITOR_RESOURCE ("window/editor-status-bar.ui"));
  gtk_widget_class_bind_template_child (widget_class, EditorStatusBar, format);
  gtk_widget_class_bind_template_child (widget_class, EditorStatusBar, position);
  gtk_widget_class_bind_template_child (widget_class, EditorStatusBar, line_entry);
  gtk_widget_class_bind_template_callback (widget_class, go_to_line);
  gtk_widget_class_bind_template_callback (widget_class, stop_asking);
  gtk_widget_class_bind_template_callback (widget_class, on_line_typed);
}

static void
editor_status_bar_init (EditorStatusBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
