/* How much a text is like writing in some language. Its cost is the bits that it would take to
 * compress, knowing only each language's letters and how words are shaped. Of two readings of the
 * same bytes, the one that costs n bits less is about 2^n times as likely. */
#pragma once

#include <glib.h>

typedef struct
{
  guint cost;
  guint oddity;    /* The part of the cost that is for what no language does. */
  guint n_bad;     /* Bytes that meant nothing in the encoding. */
  guint n_foreign; /* Letters that are foreign to the one language that fits best. */
} SearchLikeness;

/* `text` is as a codec decodes it. `as_western`, it may quote other languages but is not written in
 * one. */
SearchLikeness search_language_measure (const GString *text, gboolean as_western);
