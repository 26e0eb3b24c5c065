#include "config.h"

#include "search-gtk-highlighter-private.h"

#include <math.h>

#include "libsearch-gtk/buffer/search-gtk-mirror-private.h"
#include "search-gtk-geometry-private.h"
#include "search-gtk-palette-private.h"
#include "signals.h"

/*
 * Most answers take under a millisecond, and a frame drawn without them blinks and puts them off
 * until the next. So drawing waits this long for them.
 */
#define GRACE_US 6000
#define GRACE_STEP_US 100

/* A match with no width, such as `$` or a line end, is a bar this wide. */
#define BAR_PIXELS 3

/* The current match's ring stands clear of its line, so as to cover no underscore or accent. */
#define RING_PIXELS 2
#define RING_GAP 2

/* The selection lies under the current match, and must not outdo its color. */
#define CURRENT_TINT 0.45

/* Further from the screen than this, the layer's place would not be exact as a float. */
#define MAX_DRIFT 100000

struct _SearchGtkHighlighter
{
  GtkWidget parent_instance;

  GtkTextView *view;
  SearchGtkMirror *mirror;
  SearchContext *context; /* NULL while there is nothing to show */
  gboolean is_about_to_move;
  gboolean is_attached;

  GdkFrameClock *clock;
  guint layout_drawn;
  int y;
  guint grace;
  gint64 grace_end;
};

G_DEFINE_FINAL_TYPE (SearchGtkHighlighter, search_gtk_highlighter, GTK_TYPE_WIDGET)

static guint laid_out_signal;
static guint waiting_signal;

/* One line's drawing. */
typedef struct
{
  SearchGtkHighlighter *self;
  GtkSnapshot *snapshot;
  graphene_point_t corner; /* of the screen, in the layer */
  GdkRectangle screen;
  SearchRange selection;
  SearchRange line;
  SearchGtkLineKind kind;
  GArray *boxes;
} Pen;

static SearchRange
get_range (SearchGtkHighlighter *self, const SearchGtkSpan *span)
{
  return (SearchRange){ search_gtk_mirror_get_offset (self->mirror, &span->start),
                        search_gtk_mirror_get_offset (self->mirror, &span->end) };
}

static void
draw_ring (Pen *pen, graphene_rect_t *bounds)
{
  const GdkRGBA color = SEARCH_GTK_CURRENT_COLOR;
  GskRoundedRect ring;

  graphene_rect_inset (bounds, -RING_PIXELS, -(RING_PIXELS + RING_GAP));
  gsk_rounded_rect_init_from_rect (&ring, bounds, 2 * RING_PIXELS);
  gtk_snapshot_append_border (pen->snapshot, &ring,
                              (float[]){ RING_PIXELS, RING_PIXELS, RING_PIXELS, RING_PIXELS },
                              (GdkRGBA[]){ color, color, color, color });
}

/* GTK 4.8 draws a view's overlays twice. */
static float
thin_out (float alpha)
{
  return gtk_get_minor_version () <= 8 ? 1 - sqrtf (1 - alpha) : alpha;
}

/* Tints the part of the range that is in the line. */
static void
draw_range (Pen *pen, guint64 start, guint64 end, GdkRGBA color, gboolean is_current)
{
  SearchGtkSpan span;

  search_gtk_mirror_get_iters (pen->self->mirror, MAX (start, pen->line.start),
                               MIN (end, pen->line.end), &span.start, &span.end);
  g_array_set_size (pen->boxes, 0);
  search_gtk_cover (pen->self->view, &span, pen->kind, pen->boxes);

  for (guint i = 0; i < pen->boxes->len; i++)
    {
      const GdkRectangle *box = &g_array_index (pen->boxes, GdkRectangle, i);
      graphene_rect_t bounds =
          GRAPHENE_RECT_INIT (pen->corner.x + (box->x - pen->screen.x),
                              pen->corner.y + (box->y - pen->screen.y), box->width, box->height);
      GdkRGBA tint = color;

      if (box->width == 0)
        {
          bounds.origin.x = MAX (bounds.origin.x - 1, pen->corner.x - pen->screen.x);
          bounds.size.width = BAR_PIXELS;
          tint.alpha = 0.8;
        }
      tint.alpha = thin_out (tint.alpha);
      gtk_snapshot_append_color (pen->snapshot, &tint, &bounds);
      if (is_current)
        draw_ring (pen, &bounds);
    }
}

/* An empty match between two lines belongs to the second, if there is one. */
static void
draw_line (Pen *pen, const SearchGtkSpan *span)
{
  const SearchRange *scope = search_context_get_scope (pen->self->context);
  gboolean is_last = gtk_text_iter_get_line (&span->start) == gtk_text_iter_get_line (&span->end);
  g_autoptr (GArray) matches = NULL;

  pen->line = get_range (pen->self, span);
  search_context_find_in_range (pen->self->context, &pen->line, &matches);
  if (matches == NULL && scope == NULL)
    return;

  pen->kind = search_gtk_span_may_run_backwards (span) ? SEARCH_GTK_LINE_BIDI : 0;
  if (!pen->self->mirror->is_plain && search_gtk_line_has_hidden_text (&span->start))
    pen->kind |= SEARCH_GTK_LINE_PARTLY_HIDDEN;
  if (scope != NULL && scope->start < pen->line.end && pen->line.start < scope->end)
    draw_range (pen, scope->start, scope->end, SEARCH_GTK_SCOPE_COLOR, FALSE);

  for (guint i = 0; matches != NULL && i < matches->len; i++)
    {
      const SearchMatch *match = &g_array_index (matches, SearchMatch, i);
      gboolean is_current =
          match->start == pen->selection.start && match->end == pen->selection.end;
      GdkRGBA color =
          is_current ? SEARCH_GTK_CURRENT_COLOR : search_gtk_get_term_color (match->pattern);

      color.alpha = is_current ? CURRENT_TINT : SEARCH_GTK_TINT;
      if (match->start < pen->line.end || is_last)
        draw_range (pen, match->start, match->end, color, is_current);
    }
}

static graphene_point_t
find_corner (SearchGtkHighlighter *self, const GdkRectangle *screen)
{
  graphene_point_t corner;
  int x, y;

  gtk_text_view_buffer_to_window_coords (self->view, GTK_TEXT_WINDOW_WIDGET, screen->x, screen->y,
                                         &x, &y);
  if (!gtk_widget_compute_point (GTK_WIDGET (self->view), GTK_WIDGET (self),
                                 &GRAPHENE_POINT_INIT (x, y), &corner))
    return GRAPHENE_POINT_INIT (0, 0);
  return corner;
}

/* A digest of where the text lies. A view has no signal for all that can move it, such as a font. */
static guint
digest_layout (SearchGtkHighlighter *self, GArray *spans)
{
  graphene_point_t corner;
  GdkRectangle box;
  guint digest;

  gtk_text_view_get_visible_rect (self->view, &box);
  corner = find_corner (self, &box);
  digest = ((guint) (int) corner.x * 8191 + (int) corner.y) * 8191 + box.x;
  for (guint i = 0; i < spans->len; i++)
    {
      GtkTextIter last = g_array_index (spans, SearchGtkSpan, i).end;

      digest = digest * 8191 + box.y;
      gtk_text_iter_backward_char (&last);
      gtk_text_view_get_iter_location (self->view, &last, &box);
      digest = (digest * 8191 + box.x) * 8191 + gtk_text_iter_get_offset (&last);
    }
  return digest * 8191 + box.y;
}

static void
search_gtk_highlighter_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  SearchGtkHighlighter *self = SEARCH_GTK_HIGHLIGHTER (widget);
  g_autoptr (GArray) boxes = g_array_new (FALSE, FALSE, sizeof (GdkRectangle));
  g_autoptr (GArray) spans = NULL;
  Pen pen = { self, snapshot, .boxes = boxes };

  if (self->context == NULL)
    return;

  spans = search_gtk_find_visible_spans (self->view);
  gtk_text_view_get_visible_rect (self->view, &pen.screen);
  pen.corner = find_corner (self, &pen.screen);
  search_gtk_mirror_get_selection (self->mirror, &pen.selection);
  for (guint i = 0; i < spans->len; i++)
    draw_line (&pen, &g_array_index (spans, SearchGtkSpan, i));
  self->layout_drawn = digest_layout (self, spans);
}

/* Has the search look at the screen first. Returns whether it has done so. */
static gboolean
ask_for_screen (SearchGtkHighlighter *self, GArray *spans)
{
  SearchRange first = get_range (self, &g_array_index (spans, SearchGtkSpan, 0));
  SearchRange last = get_range (self, &g_array_index (spans, SearchGtkSpan, spans->len - 1));
  g_autoptr (GArray) matches = NULL;

  search_context_set_visible_range (self->context, &(SearchRange){ first.start, last.end });
  return search_context_find_in_range (self->context, &first, &matches) != SEARCH_ANSWER_PENDING;
}

/* Runs before and after each frame's layout, and after its drawing, which may scroll too. */
static void
follow_layout (SearchGtkHighlighter *self)
{
  g_autoptr (GArray) spans = NULL;
  GdkRectangle screen;

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  g_signal_emit (self, laid_out_signal, 0);
  if (self->context == NULL)
    return;

  gtk_text_view_get_visible_rect (self->view, &screen);
  if (ABS (screen.y - self->y) > MAX_DRIFT)
    {
      self->y = screen.y;
      gtk_text_view_move_overlay (self->view, GTK_WIDGET (self), 0, self->y);
    }

  spans = search_gtk_find_visible_spans (self->view);
  if (digest_layout (self, spans) != self->layout_drawn)
    {
      ask_for_screen (self, spans);
      gtk_widget_queue_draw (GTK_WIDGET (self));
    }
}

/* A key is followed by its frame at once, with no turn of the main loop in which answers could come. */
static gboolean
wait_for_answers (GtkWidget *widget, GdkFrameClock *clock, gpointer user_data)
{
  SearchGtkHighlighter *self = SEARCH_GTK_HIGHLIGHTER (widget);
  gboolean wants_count = self->is_about_to_move;

  while (self->context != NULL && g_get_monotonic_time () < self->grace_end)
    {
      g_autoptr (GArray) spans = search_gtk_find_visible_spans (self->view);

      if (ask_for_screen (self, spans) && !self->is_about_to_move &&
          !(wants_count && search_context_get_busy (self->context)))
        break;
      g_usleep (GRACE_STEP_US);
      g_signal_emit (self, waiting_signal, 0);
    }
  self->grace = 0;
  return G_SOURCE_REMOVE;
}

/* To be called whenever the matches or the selection may have changed. With no @context, shows none. */
void
search_gtk_highlighter_show (SearchGtkHighlighter *self,
                             SearchGtkMirror *mirror,
                             SearchContext *context,
                             gboolean is_about_to_move)
{
  if (context != NULL || self->context != NULL)
    gtk_widget_queue_draw (GTK_WIDGET (self));
  g_set_object (&self->mirror, mirror);
  g_set_object (&self->context, context);
  self->is_about_to_move = is_about_to_move;

  if (context != NULL && self->grace == 0 && !mirror->is_working &&
      gtk_widget_get_mapped (GTK_WIDGET (self)))
    {
      self->grace_end = g_get_monotonic_time () + GRACE_US;
      self->grace = gtk_widget_add_tick_callback (GTK_WIDGET (self), wait_for_answers, NULL, NULL);
    }
}

/* GTK keeps a view's overlays in one child of it. */
static SearchGtkHighlighter *
find_spare (GtkTextView *view)
{
  for (GtkWidget *holder = gtk_widget_get_first_child (GTK_WIDGET (view)); holder != NULL;
       holder = gtk_widget_get_next_sibling (holder))
    for (GtkWidget *child = gtk_widget_get_first_child (holder); child != NULL;
         child = gtk_widget_get_next_sibling (child))
      if (SEARCH_GTK_IS_HIGHLIGHTER (child) && !SEARCH_GTK_HIGHLIGHTER (child)->is_attached)
        return SEARCH_GTK_HIGHLIGHTER (child);
  return NULL;
}

/* Returns a reference, which search_gtk_highlighter_detach() takes back. */
SearchGtkHighlighter *
search_gtk_highlighter_attach (GtkTextView *view)
{
  SearchGtkHighlighter *self = find_spare (view);

  if (self == NULL)
    {
      self = g_object_new (search_gtk_highlighter_get_type (), "can-target", FALSE, "can-focus",
                           FALSE, NULL);
      self->view = view;
      gtk_text_view_add_overlay (view, GTK_WIDGET (self), 0, 0);
    }
  self->is_attached = TRUE;
  gtk_widget_set_visible (GTK_WIDGET (self), TRUE);
  return g_object_ref (self);
}

/*
 * GTK 4.8 can remove a view's overlays only all together. So beside others the layer stays, hidden
 * and empty, for the next to use.
 */
void
search_gtk_highlighter_detach (SearchGtkHighlighter *self)
{
  GtkWidget *holder = gtk_widget_get_parent (GTK_WIDGET (self));

  search_gtk_highlighter_show (self, NULL, NULL, FALSE);
  self->is_attached = FALSE;
  gtk_widget_set_visible (GTK_WIDGET (self), FALSE);
  if (holder != NULL && gtk_widget_get_parent (holder) == GTK_WIDGET (self->view) &&
      gtk_widget_get_first_child (holder) == gtk_widget_get_last_child (holder))
    gtk_text_view_remove (self->view, holder);
  g_object_unref (self);
}

static void
search_gtk_highlighter_realize (GtkWidget *widget)
{
  SearchGtkHighlighter *self = SEARCH_GTK_HIGHLIGHTER (widget);

  GTK_WIDGET_CLASS (search_gtk_highlighter_parent_class)->realize (widget);
  self->clock = g_object_ref (gtk_widget_get_frame_clock (widget));
  gui_connect (self->clock, "before-paint", follow_layout, self);
  gui_connect (self->clock, "layout", follow_layout, self);
  gui_connect (self->clock, "after-paint", follow_layout, self);
}

static void
search_gtk_highlighter_unrealize (GtkWidget *widget)
{
  SearchGtkHighlighter *self = SEARCH_GTK_HIGHLIGHTER (widget);

  g_signal_handlers_disconnect_by_func (self->clock, follow_layout, self);
  g_clear_object (&self->clock);
  GTK_WIDGET_CLASS (search_gtk_highlighter_parent_class)->unrealize (widget);
}

static void
search_gtk_highlighter_class_init (SearchGtkHighlighterClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->snapshot = search_gtk_highlighter_snapshot;
  widget_class->realize = search_gtk_highlighter_realize;
  widget_class->unrealize = search_gtk_highlighter_unrealize;
  laid_out_signal = gui_signal_new (klass, "laid-out");
  waiting_signal = gui_signal_new (klass, "waiting");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void
search_gtk_highlighter_init (SearchGtkHighlighter *self)
{
}
