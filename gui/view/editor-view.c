#include "config.h"

#include "view/editor-view.h"

#include <adwaita.h>

#include "editor-environment.h"
#include "editor-signals.h"

/* The primary selection is copied each time that it changes, which must stay quick. */
#define MAX_PRIMARY_LENGTH (1 << 20)

struct _EditorView
{
  GtkSourceView parent_instance;

  EditorBuffer *buffer;
  GdkContentProvider *copied; /* weak: what this view last put on the clipboard */
};

G_DEFINE_FINAL_TYPE (EditorView, editor_view, GTK_SOURCE_TYPE_VIEW)

void
editor_view_update (EditorView *self)
{
  GSettings *settings = editor_get_settings ();
  GtkSourceBuffer *buffer = GTK_SOURCE_BUFFER (self->buffer);
  gboolean dark = adw_style_manager_get_dark (adw_style_manager_get_default ());
  gboolean wrap = g_settings_get_boolean (settings, "wrap");
  GtkSourceStyleScheme *scheme = gtk_source_style_scheme_manager_get_scheme (
      gtk_source_style_scheme_manager_get_default (), dark ? "Adwaita-dark" : "Adwaita");

  gtk_source_buffer_set_style_scheme (buffer, scheme);
  gtk_source_buffer_set_highlight_syntax (buffer,
                                          g_settings_get_boolean (settings, "syntax-colors"));
  gtk_text_view_set_wrap_mode (GTK_TEXT_VIEW (self), wrap ? GTK_WRAP_WORD_CHAR : GTK_WRAP_NONE);
  gtk_text_view_set_editable (GTK_TEXT_VIEW (self), editor_buffer_is_editable (self->buffer));

  /* The gutter would number the breaks that are only displayed. */
  gtk_source_view_set_show_line_numbers (GTK_SOURCE_VIEW (self),
                                         g_settings_get_boolean (settings, "line-numbers") &&
                                             !editor_buffer_has_added_breaks (self->buffer));
}

/* Brings the cursor to the middle of the screen, unless the selection is well in sight. */
void
editor_view_show_cursor (EditorView *self)
{
  GtkTextView *view = GTK_TEXT_VIEW (self);
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER (self->buffer);
  GdkRectangle screen, first, last;
  GtkTextIter start, end;

  gtk_text_buffer_get_selection_bounds (buffer, &start, &end);
  gtk_text_view_get_visible_rect (view, &screen);
  gtk_text_view_get_iter_location (view, &start, &first);
  gtk_text_view_get_iter_location (view, &end, &last);

  if (first.y <= screen.y || last.y + 2 * last.height > screen.y + screen.height ||
      first.x < screen.x || MAX (first.x, last.x) > screen.x + screen.width)
    gtk_text_view_scroll_to_mark (view, gtk_text_buffer_get_insert (buffer), 0, TRUE, 0.5, 0.5);
  else /* This overrides any scroll that is still pending. */
    gtk_text_view_scroll_mark_onscreen (view, gtk_text_buffer_get_insert (buffer));
}

/* GTK's own copying would take the highlights and the displayed breaks along. */
static gboolean
copy_selection (EditorView *self, GdkClipboard *clipboard, guint64 max_length)
{
  SearchRange selection = editor_buffer_get_selection (self->buffer);
  g_autofree char *text = NULL;

  if (selection.start == selection.end || selection.end - selection.start > max_length)
    return FALSE;

  text = editor_buffer_copy_range (self->buffer, &selection);
  gdk_clipboard_set_text (clipboard, text);
  return TRUE;
}

static void
editor_view_copy_clipboard (GtkTextView *view)
{
  EditorView *self = EDITOR_VIEW (view);
  GdkClipboard *clipboard = gtk_widget_get_clipboard (GTK_WIDGET (view));

  if (copy_selection (self, clipboard, G_MAXUINT64))
    g_set_weak_pointer (&self->copied, gdk_clipboard_get_content (clipboard));
}

/* Text that only moves within the document keeps its line ends, however mixed. */
static void
on_clipboard_read (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (EditorView) self = user_data;
  GdkClipboard *clipboard = GDK_CLIPBOARD (source);
  g_autofree char *text = gdk_clipboard_read_text_finish (clipboard, result, NULL);

  if (text == NULL || self->buffer == NULL)
    return;

  editor_buffer_paste (self->buffer, text,
                       self->copied != NULL &&
                           self->copied == gdk_clipboard_get_content (clipboard));
  gtk_text_view_scroll_mark_onscreen (GTK_TEXT_VIEW (self),
                                      gtk_text_buffer_get_insert (GTK_TEXT_BUFFER (self->buffer)));
}

/* GTK's own pasting deletes the selection before the buffer can refuse the text. */
static void
editor_view_paste_clipboard (GtkTextView *view)
{
  gdk_clipboard_read_text_async (gtk_widget_get_clipboard (GTK_WIDGET (view)), NULL,
                                 on_clipboard_read, g_object_ref (view));
}

static void
editor_view_cut_clipboard (GtkTextView *view)
{
  editor_view_copy_clipboard (view);
  gtk_text_buffer_delete_selection (gtk_text_view_get_buffer (view), TRUE,
                                    gtk_text_view_get_editable (view));
}

static void
on_mark_set (EditorView *self, const GtkTextIter *location, GtkTextMark *mark)
{
  if (mark == gtk_text_buffer_get_insert (GTK_TEXT_BUFFER (self->buffer)) &&
      gtk_widget_has_focus (GTK_WIDGET (self)))
    copy_selection (self, gtk_widget_get_primary_clipboard (GTK_WIDGET (self)), MAX_PRIMARY_LENGTH);
}

/*
 * A buffer that owns the primary selection unselects its text when an entry takes that over, and
 * the other way round. The match and the query have to stay selected together.
 */
static void
editor_view_realize (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (editor_view_parent_class)->realize (widget);
  gtk_text_buffer_remove_selection_clipboard (gtk_text_view_get_buffer (GTK_TEXT_VIEW (widget)),
                                              gtk_widget_get_primary_clipboard (widget));
}

static void
editor_view_unrealize (GtkWidget *widget)
{
  gtk_text_buffer_add_selection_clipboard (gtk_text_view_get_buffer (GTK_TEXT_VIEW (widget)),
                                           gtk_widget_get_primary_clipboard (widget));
  GTK_WIDGET_CLASS (editor_view_parent_class)->unrealize (widget);
}

/*
 * As GTK measures the lines above the screen, it scrolls down by their height to keep its place,
 * but before it has told the adjustment of that height. So the scroll is cut short, and after a
 * jump far into a large file the view slides away. This has to run before the view's own handler.
 */
static void
undo_early_clamp (EditorView *self, GtkAdjustment *adjustment)
{
  GtkTextView *view = GTK_TEXT_VIEW (self);
  double upper = gtk_adjustment_get_upper (adjustment);
  double value = gtk_adjustment_get_value (adjustment);
  GdkRectangle wanted;
  GtkTextIter end;
  int top, height;

  gtk_text_view_get_visible_rect (view, &wanted);
  if (wanted.y <= value || value < upper - gtk_adjustment_get_page_size (adjustment))
    return;

  gtk_text_buffer_get_end_iter (gtk_text_view_get_buffer (view), &end);
  gtk_text_view_get_line_yrange (view, &end, &top, &height);
  if (top + height > upper)
    {
      gtk_adjustment_set_upper (adjustment, top + height);
      gtk_adjustment_set_value (adjustment, wanted.y);
    }
}

static void
guard_scrolling (EditorView *self)
{
  GtkAdjustment *adjustment = gtk_adjustment_new (0, 0, 0, 0, 0, 0);

  g_signal_connect_object (adjustment, "value-changed", G_CALLBACK (undo_early_clamp), self,
                           G_CONNECT_SWAPPED);
  gtk_scrolled_window_set_vadjustment (
      GTK_SCROLLED_WINDOW (gtk_widget_get_parent (GTK_WIDGET (self))), adjustment);
}

/* To be called once, with the view in its scrolled window but not yet realized. */
void
editor_view_set_buffer (EditorView *self, EditorBuffer *buffer)
{
  self->buffer = buffer;
  gtk_text_view_set_buffer (GTK_TEXT_VIEW (self), GTK_TEXT_BUFFER (buffer));

  guard_scrolling (self);
  editor_connect (buffer, "mark-set", on_mark_set, self);
  editor_connect (editor_get_settings (), "changed", editor_view_update, self);
  editor_connect (adw_style_manager_get_default (), "notify::dark", editor_view_update, self);
  editor_view_update (self);
}

/* GtkSourceView 5.6 and its gutter keep each other alive for ever. The text must not stay too. */
void
editor_view_release_buffer (EditorView *self)
{
  g_signal_handlers_disconnect_by_func (self->buffer, on_mark_set, self);
  g_signal_handlers_disconnect_by_func (editor_get_settings (), editor_view_update, self);
  g_signal_handlers_disconnect_by_func (adw_style_manager_get_default (), editor_view_update, self);
  gtk_text_view_set_buffer (GTK_TEXT_VIEW (self), NULL);
  g_clear_weak_pointer (&self->copied);
  self->buffer = NULL;
}

static void
editor_view_class_init (EditorViewClass *klass)
{
  GTK_WIDGET_CLASS (klass)->realize = editor_view_realize;
  GTK_WIDGET_CLASS (klass)->unrealize = editor_view_unrealize;
  GTK_TEXT_VIEW_CLASS (klass)->copy_clipboard = editor_view_copy_clipboard;
  GTK_TEXT_VIEW_CLASS (klass)->cut_clipboard = editor_view_cut_clipboard;
  GTK_TEXT_VIEW_CLASS (klass)->paste_clipboard = editor_view_paste_clipboard;
}

static void
editor_view_init (EditorView *self)
{
}
