#include "config.h"

#include "view/editor-overview.h"

#include "editor-signals.h"
#include "view/editor-palette.h"

#define BAND_PIXELS 3

struct _EditorOverview
{
  GtkWidget parent_instance;

  EditorSearch *search;
  GArray *counts; /* of guint64; kept while an edit is searched, so that the marks do not blink */
};

G_DEFINE_FINAL_TYPE (EditorOverview, editor_overview, GTK_TYPE_WIDGET)

/* Where the breaks on screen are not the document's lines, bands go by bytes. */
static gboolean
goes_by_bytes (EditorOverview *self)
{
  return editor_buffer_has_added_breaks (editor_search_get_buffer (self->search));
}

static double
get_place (EditorOverview *self, SearchText *text, guint64 offset)
{
  if (goes_by_bytes (self))
    return (double) offset / search_text_get_length (text);
  return (double) search_text_byte_to_line (text, offset) / search_text_get_n_lines (text);
}

/* Counts one match at most in each band. */
static SearchAnswer
find_density_by_bytes (SearchContext *context, guint64 length, guint n_bands, GArray **counts)
{
  *counts = g_array_new (FALSE, FALSE, sizeof (guint64));
  for (guint band = 0; band < n_bands; band++)
    {
      gboolean wrapped;
      SearchMatch match;
      SearchAnswer answer =
          search_context_find_next (context, length * band / n_bands, &match, &wrapped);
      guint64 count;

      if (answer != SEARCH_ANSWER_FOUND)
        return answer;
      count = !wrapped && match.start < length * (band + 1) / n_bands;
      g_array_append_val (*counts, count);
    }
  return SEARCH_ANSWER_FOUND;
}

static void
update_counts (EditorOverview *self, SearchText *text, guint n_bands)
{
  SearchContext *context = editor_search_get_context (self->search);
  g_autoptr (GArray) counts = NULL;
  SearchAnswer answer;

  if (search_context_get_busy (context))
    return;

  answer = goes_by_bytes (self)
               ? find_density_by_bytes (context, search_text_get_length (text), n_bands, &counts)
               : search_context_find_density (context, n_bands, &counts);
  if (answer != SEARCH_ANSWER_PENDING)
    g_array_set_size (self->counts, 0);
  if (answer == SEARCH_ANSWER_FOUND)
    g_array_append_vals (self->counts, counts->data, counts->len);
}

static void
editor_overview_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  EditorOverview *self = EDITOR_OVERVIEW (widget);
  g_autoptr (SearchText) text = editor_buffer_snapshot (editor_search_get_buffer (self->search));
  float width = gtk_widget_get_width (widget);
  float height = gtk_widget_get_height (widget);
  SearchMatch current;
  GdkRGBA color;

  if (!editor_search_is_showing (self->search) || height < BAND_PIXELS)
    return;

  update_counts (self, text, height / BAND_PIXELS);
  gtk_style_context_get_color (gtk_widget_get_style_context (widget), &color);
  for (guint band = 0; band < self->counts->len; band++)
    if (g_array_index (self->counts, guint64, band) > 0)
      gtk_snapshot_append_color (
          snapshot, &color,
          &GRAPHENE_RECT_INIT (2, band * BAND_PIXELS, width - 4, BAND_PIXELS - 1));

  if (editor_search_get_current (self->search, &current) == SEARCH_ANSWER_FOUND &&
      gdk_rgba_parse (&color, EDITOR_CURRENT_COLOR))
    {
      int top = (int) (get_place (self, text, current.start) * self->counts->len) * BAND_PIXELS;

      gtk_snapshot_append_color (snapshot, &color,
                                 &GRAPHENE_RECT_INIT (0, top - 1, width, BAND_PIXELS + 1));
    }
}

static void
on_pressed (EditorOverview *self, int n_presses, double x, double y)
{
  EditorBuffer *buffer = editor_search_get_buffer (self->search);
  g_autoptr (SearchText) text = editor_buffer_snapshot (buffer);
  double place = CLAMP ((y - BAND_PIXELS) / gtk_widget_get_height (GTK_WIDGET (self)), 0, 1);
  SearchRange from = { place * search_text_get_length (text) };

  if (!editor_search_is_showing (self->search))
    return;
  if (!goes_by_bytes (self))
    search_text_get_line_range (text, place * search_text_get_n_lines (text), &from);

  editor_buffer_select (buffer, from.start, from.start);
  editor_search_go_to_first (self->search);
}

static void
on_reset (EditorOverview *self)
{
  g_array_set_size (self->counts, 0);
}

/* To be called once. */
void
editor_overview_set_search (EditorOverview *self, EditorSearch *search)
{
  self->search = g_object_ref (search);
  editor_connect (search, "reset", on_reset, self);
  editor_connect (search, "changed", gtk_widget_queue_draw, self);
}

static void
editor_overview_finalize (GObject *object)
{
  EditorOverview *self = EDITOR_OVERVIEW (object);

  g_clear_object (&self->search);
  g_array_unref (self->counts);

  G_OBJECT_CLASS (editor_overview_parent_class)->finalize (object);
}

static void
editor_overview_class_init (EditorOverviewClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = editor_overview_finalize;
  GTK_WIDGET_CLASS (klass)->snapshot = editor_overview_snapshot;
  gtk_widget_class_set_css_name (GTK_WIDGET_CLASS (klass), "overview");
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void
editor_overview_init (EditorOverview *self)
{
  GtkGesture *click = gtk_gesture_click_new ();

  self->counts = g_array_new (FALSE, FALSE, sizeof (guint64));
  editor_connect (click, "pressed", on_pressed, self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (click));
}
