#pragma once

#include "search-rope-private.h"
#include "search-text.h"

SearchText *search_text_new_from_rope (SearchRope *rope);

/* g_object_unref() for a text that another thread may be the last to hold. ThreadSanitizer cannot
 * see the ordering in GLib's reference counts, so this repeats it. */
void search_text_release (SearchText *self);

/* Makes an empty text, which no one else holds, stand for some bytes; or, given none, empty again. */
void search_text_borrow (SearchText *self, const guint8 *bytes, gsize length);

/* The text in chunks. For a text in one piece, the first call reads all of it. */
SearchRope *search_text_get_rope (SearchText *self);

/* All the bytes, if they lie in one piece; NULL for a text in several chunks. */
const guint8 *search_text_peek_flat (SearchText *self);

void search_text_copy (SearchText *self, guint64 offset, gsize length, guint8 *destination);

typedef struct
{
  const guint8 *bytes;
  gsize length;
  guint64 frequencies[256];
} SearchSample;

/* A few KiB in stretches from all over the text, cut between characters; all of a short text. */
const SearchSample *search_text_get_sample (SearchText *self);

typedef gpointer (*SearchDeriveFunc) (SearchText *text, gpointer user_data, GError **error);

/* What `derive` makes of the text: built once for each key, from any thread, and kept with it. */
gconstpointer search_text_get_derived (SearchText *self,
                                       const char *key,
                                       SearchDeriveFunc derive,
                                       gpointer user_data,
                                       GDestroyNotify free_derived,
                                       GError **error);
