#include "config.h"

#include "page/editor-status-bar.h"

#include <glib/gi18n.h>

#include "editor-environment.h"
#include "page/editor-encodings.h"
#include "signals.h"

struct _EditorStatusBar
{
  AdwBin parent_instance;

  GtkMenuButton *encoding;
  GtkMenuButton *line_end;
  GtkLabel *language;
  GtkButton *position;
  GtkEditable *line_entry;

  EditorDocument *document;
  SearchGtkMirror *mirror;
  GtkTextBuffer *buffer;
  guint tick;
};

G_DEFINE_FINAL_TYPE (EditorStatusBar, editor_status_bar, ADW_TYPE_BIN)

static guint done_signal;

static char *
name_encoding (EditorStatusBar *self)
{
  SearchFile *file = editor_document_get_file (self->document);
  const char *encoding = search_file_get_encoding (file);

  if (search_file_has_bom (file))
    return g_strdup_printf (_ ("%s with BOM"), encoding);
  if (editor_document_is_guessed (self->document))
    return g_strdup_printf (_ ("%s (guessed)"), encoding);
  return g_strdup (encoding);
}

static void
label_menu (GtkMenuButton *button, const char *text)
{
  gtk_label_set_text (GTK_LABEL (gtk_menu_button_get_child (button)), text);
  gtk_accessible_update_property (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  text, -1);
}

static void
update_format (EditorStatusBar *self)
{
  GtkSourceLanguage *language = gtk_source_buffer_get_language (GTK_SOURCE_BUFFER (self->buffer));
  const char *line_end = editor_document_name_line_end (self->document);
  gboolean is_loaded = !editor_document_is_loading (self->document);
  g_autofree char *encoding = name_encoding (self);

  label_menu (self->encoding, encoding);
  label_menu (self->line_end, *line_end != '\0' ? line_end : _ ("Mixed Line Ends"));
  gtk_widget_set_visible (GTK_WIDGET (self->encoding), is_loaded);
  gtk_widget_set_visible (GTK_WIDGET (self->line_end), is_loaded);
  gtk_label_set_text (self->language,
                      language != NULL ? gtk_source_language_get_name (language) : "");
}

static void
create_encodings (GtkMenuButton *button, gpointer self)
{
  gtk_menu_button_set_popover (button, editor_encodings_new (EDITOR_STATUS_BAR (self)->document));
}

void
editor_status_bar_ask_for_encoding (EditorStatusBar *self)
{
  if (gtk_widget_get_mapped (GTK_WIDGET (self->encoding)))
    gtk_menu_button_popup (self->encoding);
}

static guint64
get_cursor (EditorStatusBar *self)
{
  GtkTextIter cursor;

  gtk_text_buffer_get_iter_at_mark (self->buffer, &cursor,
                                    gtk_text_buffer_get_insert (self->buffer));
  return search_gtk_mirror_get_offset (self->mirror, &cursor);
}

static gboolean
update_position (GtkWidget *widget, GdkFrameClock *clock, gpointer user_data)
{
  EditorStatusBar *self = EDITOR_STATUS_BAR (widget);
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self->mirror);
  guint64 cursor = get_cursor (self);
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
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self->mirror);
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
  search_gtk_mirror_select (self->mirror, MIN (offset, range.end), MIN (offset, range.end));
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
  self->mirror = editor_document_get_mirror (document);
  self->buffer = search_gtk_mirror_get_buffer (self->mirror);
  gtk_menu_button_set_create_popup_func (self->encoding, create_encodings, self, NULL);

  gui_connect (document, "changed", update_format, self);
  gui_connect (document, "changed", queue_position, self);
  gui_connect (self->buffer, "notify::language", update_format, self);
  gui_connect (self->buffer, "cursor-moved", queue_position, self);
  update_format (self);
  queue_position (self);
}

static void
editor_status_bar_dispose (GObject *object)
{
  EditorStatusBar *self = EDITOR_STATUS_BAR (object);

  if (self->document != NULL)
    g_signal_handlers_disconnect_by_data (self->buffer, self);
  g_clear_object (&self->document);

  G_OBJECT_CLASS (editor_status_bar_parent_class)->dispose (object);
}

static void
editor_status_bar_class_init (EditorStatusBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = editor_status_bar_dispose;
  done_signal = gui_signal_new (klass, "done");
  gtk_widget_class_add_binding_signal (widget_class, GDK_KEY_Escape, 0, "done", NULL);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               EDITOR_RESOURCE ("page/editor-status-bar.ui"));
  gtk_widget_class_bind_template_child (widget_class, EditorStatusBar, encoding);
  gtk_widget_class_bind_template_child (widget_class, EditorStatusBar, line_end);
  gtk_widget_class_bind_template_child (widget_class, EditorStatusBar, language);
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
