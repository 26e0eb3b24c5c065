/* Reads what the X server shows of a text view, a character at a time. */
#pragma once

#include <gtk/gtk.h>

typedef struct Shot Shot;

typedef enum
{
  SHADE_UNSEEN, /* not wholly on screen */
  SHADE_PLAIN,
  SHADE_MATCH, /* yellow, as the first term is */
  SHADE_CURRENT,
  SHADE_GREEN,
  SHADE_BLUE,
} Shade;

gboolean shot_locate (GtkWidget *widget, int x, int y, int *screen_x, int *screen_y);

Shot *shot_capture (GtkTextView *view);
void shot_free (Shot *self);

Shade shot_get_shade_in (Shot *self, GdkRectangle cell);
Shade shot_get_shade (Shot *self, const GtkTextIter *iter);
Shade shot_get_shade_before (Shot *self, const GtkTextIter *iter);
int shot_get_contrast (Shot *self, const GtkTextIter *iter);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Shot, shot_free)
