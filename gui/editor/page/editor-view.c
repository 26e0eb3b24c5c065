#include "config.h"

#include "page/editor-view.h"

#include <adwaita.h>

#include "editor-environment.h"
#include "signals.h"

/* The primary selection is copied each time that it changes, which must stay quick. */
#define MAX_PRIMARY_LENGTH (1 << 20)

struct _EditorView
{
  GtkSourceView parent_instance;

  EditorBuffer *buffer;
  SearchGtkMirror *mirror;
  GdkContentProvider *copied; /* weak: what this view last put on the clipboard */
  gboolean was_allocated;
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
  gtk_text_view_set_editable (GTK_TEXT_VIEW (self), !search_gtk_mirror_get_locked (self->mirror));
  gtk_source_view_set_auto_indent (GTK_SOURCE_VIEW (self),
                                   g_settings_get_boolean (settings, "auto-indent"));

  /* The gutter would number the breaks that are only displayed. */
  gtk_source_view_set_show_line_numbers (GTK_SOURCE_VIEW (self),
                                         g_settings_get_boolean (settings, "line-numbers") &&
                                             !search_gtk_mirror_has_added_breaks (self->mirror));
}

/* GTK's own copying would take the stand-ins and the added breaks along. */
static gboolean
copy_selection (EditorView *self,
                GdkClipboard *clipboard,
                guint64 max_length,
                SearchRange *selection)
{
  g_autofree char *text = NULL;

  search_gtk_mirror_get_selection (self->mirror, selection);
  if (selection->start == selection->end || selection->end - selection->start > max_length)
    return FALSE;

  text = search_gtk_mirror_dup_text (self->mirror, selection);
  gdk_clipboard_set_text (clipboard, text);
  return TRUE;
}

static void
editor_view_copy_clipboard (GtkTextView *view)
{
  EditorView *self = EDITOR_VIEW (view);
  GdkClipboard *clipboard = gtk_widget_get_clipboard (GTK_WIDGET (view));
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self->mirror);
  SearchRange selection;

  if (!copy_selection (self, clipboard, G_MAXUINT64, &selection))
    return;
  g_set_weak_pointer (&self->copied, gdk_clipboard_get_content (clipboard));
  g_object_set_data_full (G_OBJECT (self->copied), "bytes",
                          search_text_get_bytes (text, &selection), (GDestroyNotify) g_bytes_unref);
}

static void
paste (EditorView *self, GBytes *text, gboolean verbatim)
{
  editor_buffer_paste (self->buffer, text, verbatim);
  gtk_text_view_scroll_mark_onscreen (GTK_TEXT_VIEW (self),
                                      gtk_text_buffer_get_insert (GTK_TEXT_BUFFER (self->buffer)));
}

static void
on_clipboard_read (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (EditorView) self = user_data;
  char *text = gdk_clipboard_read_text_finish (GDK_CLIPBOARD (source), result, NULL);
  g_autoptr (GBytes) bytes = g_bytes_new_take (text, text != NULL ? strlen (text) : 0);

  if (self->buffer != NULL)
    paste (self, bytes, FALSE);
}

/*
 * GTK's own pasting deletes the selection before the buffer can refuse the text. Text that only moves
 * within the document keeps its very bytes: stray ones, and line ends however mixed.
 */
static void
editor_view_paste_clipboard (GtkTextView *view)
{
  EditorView *self = EDITOR_VIEW (view);
  GdkClipboard *clipboard = gtk_widget_get_clipboard (GTK_WIDGET (view));

  if (self->copied != NULL && self->copied == gdk_clipboard_get_content (clipboard))
    paste (self, g_object_get_data (G_OBJECT (self->copied), "bytes"), TRUE);
  else
    gdk_clipboard_read_text_async (clipboard, NULL, on_clipboard_read, g_object_ref (view));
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
  SearchRange selection;

  if (mark == gtk_text_buffer_get_insert (GTK_TEXT_BUFFER (self->buffer)) &&
      gtk_widget_has_focus (GTK_WIDGET (self)))
    copy_selection (self, gtk_widget_get_primary_clipboard (GTK_WIDGET (self)), MAX_PRIMARY_LENGTH,
                    &selection);
}

static void
editor_view_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  GTK_WIDGET_CLASS (editor_view_parent_class)->size_allocate (widget, width, height, baseline);
  EDITOR_VIEW (widget)->was_allocated = TRUE;
}

/*
 * A view that measures lines as it is given its place asks for a new size. GTK forgets that in any
 * ancestor that it is only passing through, and then draws neither that nor anything inside it.
 */
static void
finish_layout (EditorView *self)
{
  if (!self->was_allocated)
    return;

  self->was_allocated = FALSE;
  for (GtkWidget *ancestor = gtk_widget_get_parent (GTK_WIDGET (self)); ancestor != NULL;
       ancestor = gtk_widget_get_parent (ancestor))
    gtk_widget_queue_allocate (ancestor);
}

/*
 * A buffer that owns the primary selection unselects its text when an entry takes that over, and
 * the other way round. The match and the query have to stay selected together.
 */
static void
editor_view_realize (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (editor_view_parent_class)->realize (widget);
  gui_connect (gtk_widget_get_frame_clock (widget), "layout", finish_layout, widget);
  gtk_text_buffer_remove_selection_clipboard (gtk_text_view_get_buffer (GTK_TEXT_VIEW (widget)),
                                              gtk_widget_get_primary_clipboard (widget));
}

static void
editor_view_unrealize (GtkWidget *widget)
{
  g_signal_handlers_disconnect_by_func (gtk_widget_get_frame_clock (widget), finish_layout, widget);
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

/* The view may measure lines and scroll as it draws, after its scrollbars were given their places. */
static void
editor_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  GTK_WIDGET_CLASS (editor_view_parent_class)->snapshot (widget, snapshot);

  for (GtkWidget *sibling = gtk_widget_get_first_child (gtk_widget_get_parent (widget));
       sibling != NULL; sibling = gtk_widget_get_next_sibling (sibling))
    if (GTK_IS_SCROLLBAR (sibling) && gtk_widget_get_mapped (sibling))
      {
        GtkAllocation place;

        gtk_widget_get_allocation (sibling, &place);
        gtk_widget_size_allocate (sibling, &place, -1);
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
editor_view_set_mirror (EditorView *self, SearchGtkMirror *mirror)
{
  GtkTextBuffer *buffer = search_gtk_mirror_get_buffer (mirror);

  self->mirror = mirror;
  self->buffer = EDITOR_BUFFER (buffer);
  gtk_text_view_set_buffer (GTK_TEXT_VIEW (self), buffer);

  guard_scrolling (self);
  gui_connect (buffer, "mark-set", on_mark_set, self);
  gui_connect (editor_get_settings (), "changed", editor_view_update, self);
  gui_connect (adw_style_manager_get_default (), "notify::dark", editor_view_update, self);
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
  GTK_WIDGET_CLASS (klass)->snapshot = editor_view_snapshot;
  GTK_WIDGET_CLASS (klass)->size_allocate = editor_view_size_allocate;
  GTK_WIDGET_CLASS (klass)->realize = editor_view_realize;
  GTK_WIDGET_CLASS (klass)->unrealize = editor_view_unrealize;
  GTK_TEXT_VIEW_CLASS (klass)->copy_clipboard = editor_view_copy_clipboard;
  GTK_TEXT_VIEW_CLASS (klass)->cut_clipboard = editor_view_cut_clipboard;
  GTK_TEXT_VIEW_CLASS (klass)->paste_clipboard = editor_view_paste_clipboard;
}

static gboolean
zoom_by_wheel (GtkWidget *self, double dx, double dy, GtkEventController *wheel)
{
  if (!(gtk_event_controller_get_current_event_state (wheel) & GDK_CONTROL_MASK))
    return GDK_EVENT_PROPAGATE;
  if (dy != 0)
    gtk_widget_activate_action (self, dy < 0 ? "app.zoom-in" : "app.zoom-out", NULL);
  return GDK_EVENT_STOP;
}

static void
editor_view_init (EditorView *self)
{
  GtkEventController *wheel = gtk_event_controller_scroll_new (
      GTK_EVENT_CONTROLLER_SCROLL_VERTICAL | GTK_EVENT_CONTROLLER_SCROLL_DISCRETE);

  gui_connect (wheel, "scroll", zoom_by_wheel, self);
  gtk_widget_add_controller (GTK_WIDGET (self), wheel);
}
