#include "config.h"

#include "view/editor-highlighter.h"

#include "editor-signals.h"
#include "view/editor-palette.h"

/* Tagged beyond each edge of the screen, to cover the frame by which tags lag behind scrolling. */
#define MARGIN_PIXELS 120

/* Lines that GTK has yet to measure have no height, so any number may seem to be on screen. */
#define MIN_LINE_PIXELS 8

/*
 * Most answers take under a millisecond, and a frame drawn without them blinks and puts them off
 * until the next. So drawing waits this long for them. Input is handled meanwhile.
 */
#define GRACE_US 6000
#define GRACE_STEP_US 100

/* In the order of their priority. */
enum
{
  TAG_SCOPE,
  TAG_FIRST_TERM,
  TAG_CURRENT = TAG_FIRST_TERM + EDITOR_N_TERM_COLORS,
  N_TAGS
};

struct _EditorHighlighter
{
  GObject parent_instance;

  GtkTextView *view;
  EditorSearch *search;
  EditorBuffer *buffer;
  GtkTextTag *tags[N_TAGS];
  GtkTextMark *tagged_start;
  GtkTextMark *tagged_end;

  GArray *spans; /* of SearchRange: what was on screen when it was last tagged */
  gboolean outdated;
  guint idle;
  gint64 grace_end;
};

G_DEFINE_FINAL_TYPE (EditorHighlighter, editor_highlighter, G_TYPE_OBJECT)

static void
add_span (EditorHighlighter *self, GArray *spans, GtkTextIter *start, GtkTextIter *end)
{
  SearchRange *last = spans->len > 0 ? &g_array_index (spans, SearchRange, spans->len - 1) : NULL;
  SearchRange span;

  gtk_text_iter_order (start, end);
  span.start = editor_buffer_get_offset (self->buffer, start);
  span.end = editor_buffer_get_offset (self->buffer, end);
  if (last != NULL && span.start <= last->end)
    last->end = MAX (last->end, span.end);
  else
    g_array_append_val (spans, span);
}

/* Narrows a line that reaches far out of @area, wrapped or not, to the part inside. */
static void
clip_line (GtkTextView *view, const GdkRectangle *area, GtkTextIter *start, GtkTextIter *end)
{
  int top, height;

  if (gtk_text_iter_get_chars_in_line (start) < 500)
    return;

  gtk_text_view_get_line_yrange (view, start, &top, &height);
  if (height == 0)
    *end = *start;
  else if (gtk_text_view_get_wrap_mode (view) == GTK_WRAP_NONE)
    {
      gtk_text_view_get_iter_at_location (view, start, area->x, top);
      gtk_text_view_get_iter_at_location (view, end, area->x + area->width, top);
    }
  else
    {
      if (top < area->y)
        gtk_text_view_get_iter_at_location (view, start, 0, area->y);
      if (top + height > area->y + area->height)
        gtk_text_view_get_iter_at_location (view, end, 0, area->y + area->height);
    }
}

static GArray *
find_visible_spans (EditorHighlighter *self)
{
  GArray *spans = g_array_new (FALSE, FALSE, sizeof (SearchRange));
  GtkTextIter line, last;
  GdkRectangle area;
  int n_lines;

  gtk_text_view_get_visible_rect (self->view, &area);
  gtk_text_view_get_line_at_y (self->view, &line, area.y, NULL);
  editor_search_set_top_of_screen (self->search, editor_buffer_get_offset (self->buffer, &line));

  area = (GdkRectangle){ area.x - MARGIN_PIXELS, area.y - MARGIN_PIXELS,
                         area.width + 2 * MARGIN_PIXELS, area.height + 2 * MARGIN_PIXELS };
  gtk_text_view_get_line_at_y (self->view, &last, area.y + area.height, NULL);
  gtk_text_iter_backward_lines (&line, MARGIN_PIXELS / MIN_LINE_PIXELS / 2);

  n_lines = gtk_text_iter_get_line (&last) - gtk_text_iter_get_line (&line) + 1;
  for (n_lines = CLAMP (n_lines, 1, area.height / MIN_LINE_PIXELS); n_lines > 0; n_lines--)
    {
      GtkTextIter start = line, end;

      gtk_text_iter_forward_line (&line);
      end = line;
      clip_line (self->view, &area, &start, &end);
      add_span (self, spans, &start, &end);
    }
  return spans;
}

static void
apply_tag (EditorHighlighter *self, guint tag, guint64 from, guint64 to, const SearchRange *span)
{
  GtkTextIter start, end;

  if (MAX (from, span->start) >= MIN (to, span->end))
    return;
  editor_buffer_get_iter (self->buffer, MAX (from, span->start), &start);
  editor_buffer_get_iter (self->buffer, MIN (to, span->end), &end);
  gtk_text_buffer_apply_tag (GTK_TEXT_BUFFER (self->buffer), self->tags[tag], &start, &end);
}

static void
tag_span (EditorHighlighter *self, const SearchRange *span, const SearchRange *selection)
{
  SearchContext *context = editor_search_get_context (self->search);
  const SearchRange *scope = search_context_get_scope (context);
  g_autoptr (GArray) matches = NULL;
  SearchAnswer answer = search_context_find_in_range (context, span, &matches);

  if (scope != NULL)
    apply_tag (self, TAG_SCOPE, scope->start, scope->end, span);

  for (guint i = 0; answer == SEARCH_ANSWER_FOUND && i < matches->len; i++)
    {
      const SearchMatch *match = &g_array_index (matches, SearchMatch, i);
      guint tag = TAG_FIRST_TERM + match->pattern % EDITOR_N_TERM_COLORS;

      if (match->start == selection->start && match->end == selection->end)
        {
          tag = TAG_CURRENT;
          gtk_widget_add_css_class (GTK_WIDGET (self->view), "on-match");
        }
      apply_tag (self, tag, match->start, match->end, span);
    }
}

static void
remove_tags (EditorHighlighter *self)
{
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER (self->buffer);
  GtkTextIter start, end;

  gtk_text_buffer_get_iter_at_mark (buffer, &start, self->tagged_start);
  gtk_text_buffer_get_iter_at_mark (buffer, &end, self->tagged_end);
  for (guint i = 0; i < N_TAGS; i++)
    gtk_text_buffer_remove_tag (buffer, self->tags[i], &start, &end);
  gtk_widget_remove_css_class (GTK_WIDGET (self->view), "on-match");
}

static void
move_mark (EditorHighlighter *self, GtkTextMark *mark, guint64 offset)
{
  GtkTextIter iter;

  editor_buffer_get_iter (self->buffer, offset, &iter);
  gtk_text_buffer_move_mark (GTK_TEXT_BUFFER (self->buffer), mark, &iter);
}

static SearchRange
get_extent (GArray *spans)
{
  return (SearchRange){ g_array_index (spans, SearchRange, 0).start,
                        g_array_index (spans, SearchRange, spans->len - 1).end };
}

static gboolean
is_answered (EditorHighlighter *self)
{
  SearchContext *context = editor_search_get_context (self->search);
  SearchRange whole = get_extent (self->spans);
  g_autoptr (GArray) matches = NULL;

  search_context_set_visible_range (context, &whole);
  return !editor_search_is_waiting (self->search) &&
         search_context_find_in_range (context, &g_array_index (self->spans, SearchRange, 0),
                                       &matches) != SEARCH_ANSWER_PENDING;
}

static void
paint (EditorHighlighter *self)
{
  SearchRange *spans = (SearchRange *) self->spans->data;
  SearchRange whole = get_extent (self->spans);
  SearchRange selection = editor_buffer_get_selection (self->buffer);

  remove_tags (self);
  if (!editor_search_is_open (self->search))
    return;

  move_mark (self, self->tagged_start, whole.start);
  move_mark (self, self->tagged_end, whole.end);
  for (guint i = 0; i < self->spans->len; i++)
    tag_span (self, &spans[i], &selection);
}

static gboolean
refresh (gpointer user_data)
{
  EditorHighlighter *self = user_data;
  GArray *spans = find_visible_spans (self);
  gboolean needed = self->outdated || spans->len != self->spans->len ||
                    memcmp (spans->data, self->spans->data, spans->len * sizeof (SearchRange)) != 0;

  g_array_unref (self->spans);
  self->spans = spans;
  self->outdated = needed;
  if (needed && !is_answered (self) && g_get_monotonic_time () < self->grace_end)
    {
      g_usleep (GRACE_STEP_US);
      return G_SOURCE_CONTINUE;
    }

  self->outdated = FALSE;
  self->idle = 0;
  if (needed)
    paint (self);
  return G_SOURCE_REMOVE;
}

/* Runs after GTK has measured the lines on screen, and before it draws them. */
static void
queue_refresh (EditorHighlighter *self)
{
  if (self->idle != 0)
    return;
  self->grace_end = g_get_monotonic_time () + GRACE_US;
  self->idle = g_idle_add_full (GDK_PRIORITY_REDRAW - 1, refresh, self, NULL);
}

static void
on_search_changed (EditorHighlighter *self)
{
  self->outdated = TRUE;
  queue_refresh (self);
}

static void
create_tags (EditorHighlighter *self)
{
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER (self->buffer);
  GtkTextIter start;

  self->tags[TAG_SCOPE] =
      gtk_text_buffer_create_tag (buffer, "scope", "background", EDITOR_SCOPE_COLOR, NULL);
  for (guint i = 0; i < EDITOR_N_TERM_COLORS; i++)
    {
      g_autofree char *name = g_strdup_printf ("term-%u", i);

      self->tags[TAG_FIRST_TERM + i] =
          gtk_text_buffer_create_tag (buffer, name, "background", editor_get_term_color (i),
                                      "foreground", EDITOR_MATCH_INK, NULL);
    }
  self->tags[TAG_CURRENT] = gtk_text_buffer_create_tag (
      buffer, "current", "background", EDITOR_CURRENT_COLOR, "foreground", EDITOR_MATCH_INK, NULL);

  gtk_text_buffer_get_start_iter (buffer, &start);
  self->tagged_start = gtk_text_buffer_create_mark (buffer, NULL, &start, TRUE);
  self->tagged_end = gtk_text_buffer_create_mark (buffer, NULL, &start, FALSE);
}

/* @view must be in its scrolled window already, and must outlive the highlighter. */
EditorHighlighter *
editor_highlighter_new (GtkTextView *view, EditorSearch *search)
{
  EditorHighlighter *self = g_object_new (EDITOR_TYPE_HIGHLIGHTER, NULL);
  GtkAdjustment *adjustments[] = { gtk_scrollable_get_hadjustment (GTK_SCROLLABLE (view)),
                                   gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (view)) };

  self->view = view;
  self->search = g_object_ref (search);
  self->buffer = editor_search_get_buffer (search);
  create_tags (self);

  editor_connect (search, "changed", on_search_changed, self);
  for (gsize i = 0; i < G_N_ELEMENTS (adjustments); i++)
    {
      editor_connect (adjustments[i], "changed", queue_refresh, self);
      editor_connect (adjustments[i], "value-changed", queue_refresh, self);
    }
  return self;
}

static void
editor_highlighter_finalize (GObject *object)
{
  EditorHighlighter *self = EDITOR_HIGHLIGHTER (object);

  g_clear_handle_id (&self->idle, g_source_remove);
  g_array_unref (self->spans);
  g_object_unref (self->search);

  G_OBJECT_CLASS (editor_highlighter_parent_class)->finalize (object);
}

static void
editor_highlighter_class_init (EditorHighlighterClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = editor_highlighter_finalize;
}

static void
editor_highlighter_init (EditorHighlighter *self)
{
  self->spans = g_array_new (FALSE, FALSE, sizeof (SearchRange));
}
