/* Highlights lie over the text, so each is a light tint that suits a light and a dark style. */
#pragma once

#include <gdk/gdk.h>

#define SEARCH_GTK_CURRENT_COLOR ((GdkRGBA){ 1.0, 0.36, 0.0, 1.0 })
#define SEARCH_GTK_SCOPE_COLOR ((GdkRGBA){ 0.21, 0.52, 0.89, 0.15 })
#define SEARCH_GTK_TINT 0.33

static inline GdkRGBA
search_gtk_get_term_color (guint term)
{
  static const GdkRGBA colors[] = {
    { 1.0, 0.85, 0.0, SEARCH_GTK_TINT },  { 0.1, 0.85, 0.3, SEARCH_GTK_TINT },
    { 0.2, 0.55, 1.0, SEARCH_GTK_TINT },  { 1.0, 0.3, 0.8, SEARCH_GTK_TINT },
    { 0.0, 0.85, 0.85, SEARCH_GTK_TINT }, { 0.6, 0.35, 1.0, SEARCH_GTK_TINT },
  };

  return colors[term % G_N_ELEMENTS (colors)];
}

/* Puts the color behind the bytes from @start to @end of a label. */
static inline void
search_gtk_add_background (PangoAttrList *attributes, GdkRGBA color, guint start, guint end)
{
  PangoAttribute *parts[] = {
    pango_attr_background_new (color.red * G_MAXUINT16, color.green * G_MAXUINT16,
                               color.blue * G_MAXUINT16),
    pango_attr_background_alpha_new (color.alpha * G_MAXUINT16),
  };

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    {
      parts[i]->start_index = start;
      parts[i]->end_index = end;
      pango_attr_list_insert (attributes, parts[i]);
    }
}
