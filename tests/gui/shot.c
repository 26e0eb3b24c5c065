#include "shot.h"

#include <X11/Xutil.h>
#include <gdk/x11/gdkx.h>

/* The scrollbars lie over this much of the right and the bottom. */
#define SCROLLBAR_PIXELS 18

/* Of 255: a colour nearer than this to the background is no highlight. */
#define FAINTEST 14

/* One further than this is a glyph's own, which in a bold face may cover most of its cell. */
#define STRONGEST 150
#define ANY 255

struct Shot
{
  GtkTextView *view;
  XImage *image;
  GdkRectangle visible; /* in the buffer's coordinates; the image holds just this */
  guint32 background;
};

static int
compare_pixels (const void *a, const void *b)
{
  return (*(const guint32 *) a > *(const guint32 *) b) -
         (*(const guint32 *) a < *(const guint32 *) b);
}

static int
get_channel (guint32 pixel, int channel)
{
  return (int) (pixel >> (16 - 8 * channel) & 0xFF);
}

static int
get_distance (guint32 a, guint32 b)
{
  int distance = 0;

  for (int channel = 0; channel < 3; channel++)
    distance = MAX (distance, ABS (get_channel (a, channel) - get_channel (b, channel)));
  return distance;
}

/* Of the colours within @reach of the background. That is what lies behind an area's glyphs. */
static guint32
find_commonest (Shot *self, const GdkRectangle *area, int step, int reach)
{
  g_autofree guint32 *pixels = g_new (guint32, area->width * area->height);
  guint32 commonest = 0;
  int n_pixels = 0, most = 0;

  for (int y = 0; y < area->height; y += step)
    for (int x = 0; x < area->width; x += step)
      {
        pixels[n_pixels] =
            XGetPixel (self->image, area->x + x - self->visible.x, area->y + y - self->visible.y);
        n_pixels += get_distance (pixels[n_pixels], self->background) <= reach;
      }
  qsort (pixels, n_pixels, sizeof *pixels, compare_pixels);
  for (int i = 0, run = 0; i < n_pixels; i++)
    {
      run = i > 0 && pixels[i] == pixels[i - 1] ? run + 1 : 1;
      if (run > most)
        most = run, commonest = pixels[i];
    }
  return commonest;
}

static Display *
get_display (void)
{
  G_GNUC_BEGIN_IGNORE_DEPRECATIONS
  return gdk_x11_display_get_xdisplay (gdk_display_get_default ());
  G_GNUC_END_IGNORE_DEPRECATIONS
}

/* Where a point of a widget is on the screen. */
gboolean
shot_locate (GtkWidget *widget, int x, int y, int *screen_x, int *screen_y)
{
  GtkNative *native = gtk_widget_get_native (widget);
  graphene_point_t point;
  double shadow_x, shadow_y;
  Window surface, child;

  G_GNUC_BEGIN_IGNORE_DEPRECATIONS
  surface = gdk_x11_surface_get_xid (gtk_native_get_surface (native));
  G_GNUC_END_IGNORE_DEPRECATIONS

  *screen_x = *screen_y = 0;
  gtk_native_get_surface_transform (native, &shadow_x, &shadow_y);
  return gtk_widget_compute_point (widget, GTK_WIDGET (native), &GRAPHENE_POINT_INIT (x, y),
                                   &point) &&
         XTranslateCoordinates (get_display (), surface, DefaultRootWindow (get_display ()),
                                point.x + shadow_x, point.y + shadow_y, screen_x, screen_y, &child);
}

/* Reads from the root window, which is what a person would see. NULL while the view is off it. */
Shot *
shot_capture (GtkTextView *view)
{
  g_autoptr (Shot) self = g_new0 (Shot, 1);
  Display *display = get_display ();
  int x, y;

  self->view = view;
  gtk_text_view_get_visible_rect (view, &self->visible);
  self->visible.width -= SCROLLBAR_PIXELS;
  self->visible.height -= SCROLLBAR_PIXELS;
  gtk_text_view_buffer_to_window_coords (view, GTK_TEXT_WINDOW_WIDGET, self->visible.x,
                                         self->visible.y, &x, &y);
  if (self->visible.width <= 0 || self->visible.height <= 0 ||
      !shot_locate (GTK_WIDGET (view), x, y, &x, &y) || x < 0 || y < 0 ||
      x + self->visible.width > DisplayWidth (display, 0) ||
      y + self->visible.height > DisplayHeight (display, 0))
    return NULL;

  self->image = XGetImage (display, DefaultRootWindow (display), x, y, self->visible.width,
                           self->visible.height, AllPlanes, ZPixmap);
  /* The left margin is never highlighted, unless the view is scrolled sideways. */
  self->background = find_commonest (
      self,
      self->visible.x > 0 ? &self->visible
                          : &(GdkRectangle){ 0, self->visible.y, 2, self->visible.height },
      self->visible.x > 0 ? 7 : 1, ANY);
  return g_steal_pointer (&self);
}

void
shot_free (Shot *self)
{
  if (self->image != NULL)
    XDestroyImage (self->image);
  g_free (self);
}

static gboolean
is_seen (Shot *self, const GdkRectangle *area)
{
  GdkRectangle seen;

  return gdk_rectangle_intersect (area, &self->visible, &seen) && gdk_rectangle_equal (&seen, area);
}

static Shade
classify (Shot *self, const GdkRectangle *area, int reach)
{
  int red, green, blue;
  guint32 pixel;

  if (!is_seen (self, area))
    return SHADE_UNSEEN;

  pixel = find_commonest (self, area, 1, reach);
  red = get_channel (pixel, 0) - get_channel (self->background, 0);
  green = get_channel (pixel, 1) - get_channel (self->background, 1);
  blue = get_channel (pixel, 2) - get_channel (self->background, 2);
  if (blue - red > FAINTEST && blue > green)
    return SHADE_BLUE;
  if (green - red > FAINTEST)
    return SHADE_GREEN;
  if (red - blue > FAINTEST)
    return 3 * (red - green) > red - blue ? SHADE_CURRENT : SHADE_MATCH;
  return SHADE_PLAIN;
}

static GdkRectangle
locate (Shot *self, const GtkTextIter *iter)
{
  GdkRectangle cell;

  gtk_text_view_get_iter_location (self->view, iter, &cell);
  return (GdkRectangle){ MIN (cell.x, cell.x + cell.width), cell.y, ABS (cell.width), cell.height };
}

Shade
shot_get_shade_in (Shot *self, GdkRectangle cell)
{
  return classify (self, &(GdkRectangle){ cell.x + 1, cell.y + 2, cell.width - 2, cell.height - 4 },
                   STRONGEST);
}

/* Of the character at @iter. */
Shade
shot_get_shade (Shot *self, const GtkTextIter *iter)
{
  return shot_get_shade_in (self, locate (self, iter));
}

/* Of the gap before it, where an empty match would be. */
Shade
shot_get_shade_before (Shot *self, const GtkTextIter *iter)
{
  GdkRectangle cell = locate (self, iter);

  return classify (self, &(GdkRectangle){ cell.x - 1, cell.y + 2, 3, cell.height - 4 }, ANY);
}

/* How far, of 255, the glyph's green stands from what lies behind it. */
int
shot_get_contrast (Shot *self, const GtkTextIter *iter)
{
  GdkRectangle cell = locate (self, iter);
  GdkRectangle area = { cell.x + 2, cell.y + 1, cell.width - 4, cell.height };
  int behind, contrast = 0;

  if (!is_seen (self, &area))
    return 0;

  behind = get_channel (find_commonest (self, &area, 1, ANY), 1);
  for (int y = area.y; y < area.y + area.height; y++)
    for (int x = area.x; x < area.x + area.width; x++)
      {
        guint32 pixel = XGetPixel (self->image, x - self->visible.x, y - self->visible.y);

        contrast = MAX (contrast, ABS (get_channel (pixel, 1) - behind));
      }
  return contrast;
}
