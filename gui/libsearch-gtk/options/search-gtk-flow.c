#include "config.h"

#include "search-gtk-flow-private.h"

#define GAP 6

typedef struct
{
  int used;
  int height;
} Row;

typedef struct
{
  GtkWidget *child;
  guint row;
  int x;
  int width;
} Place;

static Row *
get_row (GArray *rows, guint index)
{
  if (index >= rows->len)
    g_array_set_size (rows, index + 1);
  return &g_array_index (rows, Row, index);
}

static int
get_room (const Row *row, int width)
{
  return width - row->used - (row->used > 0 ? GAP : 0);
}

static Place
place_child (GtkWidget *child, int width, GArray *rows)
{
  gboolean at_end = gtk_widget_get_halign (child) == GTK_ALIGN_END;
  Place place = { child, at_end ? 0 : MAX (rows->len, 1) - 1 };
  int least, natural, height;
  Row *row;

  gtk_widget_measure (child, GTK_ORIENTATION_HORIZONTAL, -1, &least, &natural, NULL, NULL);
  while ((row = get_row (rows, place.row))->used > 0 &&
         get_room (row, width) < (at_end ? least : natural))
    place.row++;

  place.width = MAX (least, MIN (natural, get_room (row, width)));
  place.x = width - (at_end ? place.width : get_room (row, width));
  gtk_widget_measure (child, GTK_ORIENTATION_VERTICAL, place.width, NULL, &height, NULL, NULL);
  row->used = place.x + place.width;
  row->height = MAX (row->height, height);
  return place;
}

/* Returns the Places, and fills @rows. */
static GArray *
arrange (GtkWidget *widget, int width, GArray *rows)
{
  GArray *places = g_array_new (FALSE, FALSE, sizeof (Place));

  for (int at_end = FALSE; at_end <= TRUE; at_end++)
    for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
         child = gtk_widget_get_next_sibling (child))
      if (gtk_widget_should_layout (child) &&
          (gtk_widget_get_halign (child) == GTK_ALIGN_END) == at_end)
        g_array_append_vals (places, (Place[]){ place_child (child, width, rows) }, 1);
  return places;
}

static int
get_top (GArray *rows, guint index)
{
  int top = 0;

  for (guint i = 0; i < index; i++)
    top += g_array_index (rows, Row, i).height;
  return top;
}

static void
measure_width (GtkWidget *widget, int *minimum, int *natural)
{
  *minimum = *natural = 0;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (gtk_widget_should_layout (child))
      {
        int least, wanted;

        gtk_widget_measure (child, GTK_ORIENTATION_HORIZONTAL, -1, &least, &wanted, NULL, NULL);
        *minimum = MAX (*minimum, least);
        *natural += wanted + (*natural > 0 ? GAP : 0);
      }
}

static void
measure (GtkWidget *widget,
         GtkOrientation orientation,
         int for_size,
         int *minimum,
         int *natural,
         int *minimum_baseline,
         int *natural_baseline)
{
  g_autoptr (GArray) rows = g_array_new (FALSE, TRUE, sizeof (Row));

  if (orientation == GTK_ORIENTATION_HORIZONTAL)
    measure_width (widget, minimum, natural);
  else
    {
      g_array_unref (arrange (widget, for_size < 0 ? G_MAXINT / 2 : for_size, rows));
      *minimum = *natural = get_top (rows, rows->len);
    }
}

static void
allocate (GtkWidget *widget, int width, int height, int baseline)
{
  g_autoptr (GArray) rows = g_array_new (FALSE, TRUE, sizeof (Row));
  g_autoptr (GArray) places = arrange (widget, width, rows);
  gboolean is_mirrored = gtk_widget_get_direction (widget) == GTK_TEXT_DIR_RTL;

  for (guint i = 0; i < places->len; i++)
    {
      const Place *place = &g_array_index (places, Place, i);
      GtkAllocation box = { is_mirrored ? width - place->x - place->width : place->x,
                            get_top (rows, place->row), place->width,
                            get_row (rows, place->row)->height };

      gtk_widget_size_allocate (place->child, &box, -1);
    }
}

static GtkSizeRequestMode
get_request_mode (GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

GtkLayoutManager *
search_gtk_flow_new (void)
{
  return gtk_custom_layout_new (get_request_mode, measure, allocate);
}
