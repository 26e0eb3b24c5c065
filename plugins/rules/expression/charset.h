/* Sets of characters. None holds a surrogate, so none holds a stray byte (characters.h). */
#pragma once

#include <glib.h>

#define LAST_CHARACTER 0x10FFFF
#define FIRST_SURROGATE 0xD800
#define LAST_SURROGATE 0xDFFF

typedef struct
{
  gunichar first;
  gunichar last;
} CharRange;

/* The ranges are in order, and do not touch. */
typedef struct
{
  const CharRange *ranges;
  guint n;
} CharSet;

#define CHARSET_OF(array)                                                                          \
  {                                                                                                \
    (array), G_N_ELEMENTS (array)                                                                  \
  }

gboolean charset_contains (const CharSet *self, gunichar character);
gboolean charset_is_within (const CharSet *self, const CharSet *other);

guint charset_hash (gconstpointer set);
gboolean charset_equal (gconstpointer a, gconstpointer b);

/* A set is built in an array of CharRange. */
GArray *ranges_new (void);

/* Leaves the array out of order, until ranges_sort(). */
void ranges_append (GArray *self, gunichar first, gunichar last);
void ranges_sort (GArray *self);

void ranges_unite (GArray *self, const CharSet *set);
void ranges_invert (GArray *self);

/* Valid until the array changes. */
static inline CharSet
ranges_as_set (const GArray *self)
{
  return (CharSet){ (const CharRange *) self->data, self->len };
}
