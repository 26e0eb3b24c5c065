#include "config.h"

#include "search-gtk-overview.h"

#include <glib/gi18n-lib.h>

#include "libsearch-gtk/find/search-gtk-finder-private.h"
#include "libsearch-gtk/find/search-gtk-palette-private.h"
#include "libsearch-gtk/options/search-gtk-switches-private.h"
#include "signals.h"

#define BAND_PIXELS 3
#define BAND_COLOR ((GdkRGBA){ 0.9, 0.65, 0.04, 1.0 })

struct _SearchGtkOverview
{
  GtkWidget parent_instance;

  SearchGtkFinder *finder;
  GArray *counts; /* of guint64; kept while an edit is searched, so that the marks do not blink */
  guint idle;
};

/**
 * SearchGtkOverview:
 *
 * A strip to put beside a view's scrollbar, with a mark wherever there are matches. A click goes to
 * the first match from there.
 */
G_DEFINE_FINAL_TYPE (SearchGtkOverview, search_gtk_overview, GTK_TYPE_WIDGET)

/* Where the breaks on screen are not the document's lines, bands go by bytes. */
static gboolean
goes_by_bytes (SearchGtkOverview *self)
{
  return search_gtk_mirror_has_added_breaks (self->finder->mirror);
}

static double
get_place (SearchGtkOverview *self, SearchText *text, guint64 offset)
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

static gboolean
update_counts (gpointer user_data)
{
  SearchGtkOverview *self = user_data;
  SearchContext *context = self->finder->context;
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self->finder->mirror);
  guint n_bands = gtk_widget_get_height (GTK_WIDGET (self)) / BAND_PIXELS;
  g_autoptr (GArray) counts = NULL;
  SearchAnswer answer;

  self->idle = 0;
  if (n_bands == 0 || search_context_get_busy (context))
    return G_SOURCE_REMOVE;

  answer = goes_by_bytes (self)
               ? find_density_by_bytes (context, search_text_get_length (text), n_bands, &counts)
               : search_context_find_density (context, n_bands, &counts);
  if (answer != SEARCH_ANSWER_PENDING)
    g_array_set_size (self->counts, 0);
  if (answer == SEARCH_ANSWER_FOUND)
    g_array_append_vals (self->counts, counts->data, counts->len);
  gtk_widget_queue_draw (GTK_WIDGET (self));
  return G_SOURCE_REMOVE;
}

/* The marks wait for the frame that shows a keystroke's highlights, and not it for them. */
static void
queue_update (SearchGtkOverview *self)
{
  gtk_widget_queue_draw (GTK_WIDGET (self));
  if (self->idle == 0 && search_gtk_finder_is_showing (self->finder))
    self->idle = g_idle_add_full (GDK_PRIORITY_REDRAW + 1, update_counts, self, NULL);
}

static void
search_gtk_overview_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  queue_update (SEARCH_GTK_OVERVIEW (widget));
}

static void
search_gtk_overview_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  SearchGtkOverview *self = SEARCH_GTK_OVERVIEW (widget);
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self->finder->mirror);
  float width = gtk_widget_get_width (widget);
  float height = gtk_widget_get_height (widget);
  SearchMatch current;

  if (!search_gtk_finder_is_showing (self->finder) || height < BAND_PIXELS)
    return;

  for (guint band = 0; band < self->counts->len; band++)
    if (g_array_index (self->counts, guint64, band) > 0)
      gtk_snapshot_append_color (
          snapshot, &BAND_COLOR,
          &GRAPHENE_RECT_INIT (2, band * BAND_PIXELS, width - 4, BAND_PIXELS - 1));

  if (self->counts->len > 0 &&
      search_gtk_finder_get_current (self->finder, &current) == SEARCH_ANSWER_FOUND)
    {
      int top = (int) (get_place (self, text, current.start) * self->counts->len) * BAND_PIXELS;

      gtk_snapshot_append_color (snapshot, &SEARCH_GTK_CURRENT_COLOR,
                                 &GRAPHENE_RECT_INIT (0, top - 1, width, BAND_PIXELS + 1));
    }
}

static void
on_pressed (SearchGtkOverview *self, int n_presses, double x, double y)
{
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self->finder->mirror);
  double place = CLAMP ((y - BAND_PIXELS) / gtk_widget_get_height (GTK_WIDGET (self)), 0, 1);
  SearchRange from = { place * search_text_get_length (text) };

  if (!search_gtk_finder_is_showing (self->finder))
    return;
  if (!goes_by_bytes (self))
    search_text_get_line_range (text, place * search_text_get_n_lines (text), &from);

  search_gtk_mirror_select (self->finder->mirror, from.start, from.start);
  search_gtk_finder_select_first (self->finder);
}

static void
forget_counts (SearchGtkOverview *self)
{
  g_array_set_size (self->counts, 0);
}

/**
 * search_gtk_overview_new:
 * @finder: whose matches to show
 *
 * Makes a strip for one finder.
 *
 * Returns: the widget
 */
GtkWidget *
search_gtk_overview_new (SearchGtkFinder *finder)
{
  g_return_val_if_fail (SEARCH_GTK_IS_FINDER (finder), NULL);

  return g_object_new (SEARCH_GTK_TYPE_OVERVIEW, "finder", finder, NULL);
}

static void
search_gtk_overview_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  g_value_set_object (value, SEARCH_GTK_OVERVIEW (object)->finder);
}

static void
search_gtk_overview_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  SearchGtkOverview *self = SEARCH_GTK_OVERVIEW (object);

  self->finder = g_value_dup_object (value);
  if (self->finder == NULL)
    self->finder = g_object_new (SEARCH_GTK_TYPE_FINDER, NULL);
  gui_connect (self->finder, "notify::query", forget_counts, self);
  gui_connect (self->finder, "changed", queue_update, self);
}

static void
search_gtk_overview_finalize (GObject *object)
{
  SearchGtkOverview *self = SEARCH_GTK_OVERVIEW (object);

  g_clear_handle_id (&self->idle, g_source_remove);
  g_object_unref (self->finder);
  g_array_unref (self->counts);

  G_OBJECT_CLASS (search_gtk_overview_parent_class)->finalize (object);
}

static void
search_gtk_overview_class_init (SearchGtkOverviewClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->finalize = search_gtk_overview_finalize;
  object_class->get_property = search_gtk_overview_get_property;
  object_class->set_property = search_gtk_overview_set_property;
  GTK_WIDGET_CLASS (klass)->snapshot = search_gtk_overview_snapshot;
  GTK_WIDGET_CLASS (klass)->size_allocate = search_gtk_overview_size_allocate;
  gtk_widget_class_set_css_name (GTK_WIDGET_CLASS (klass), "findoverview");
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_IMG);

  /**
   * SearchGtkOverview:finder:
   *
   * Whose matches are shown.
   */
  g_object_class_install_property (
      object_class, 1,
      g_param_spec_object ("finder", NULL, NULL, SEARCH_GTK_TYPE_FINDER,
                           G_PARAM_READWRITE | G_PARAM_CONSTRUCT_ONLY | G_PARAM_STATIC_STRINGS));
}

static void
search_gtk_overview_init (SearchGtkOverview *self)
{
  GtkGesture *click = gtk_gesture_click_new ();

  self->counts = g_array_new (FALSE, FALSE, sizeof (guint64));
  gui_connect (click, "pressed", on_pressed, self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (click));
  gtk_widget_add_css_class (GTK_WIDGET (self), "view");
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Where the matches are"), -1);
  search_gtk_load_style (GTK_WIDGET (self));
}
