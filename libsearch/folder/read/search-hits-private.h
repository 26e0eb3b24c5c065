/* Matches with their lines, packed one after another in a string of bytes. */
#pragma once

#include "libsearch/folder/search-hit.h"
#include "libsearch/folder/search-part.h"

/* Counts all of the part's matches, and packs up to `limit` of them, from the `first`, in its
 * output. With `counts_all` unset it stops once it has those. */
gboolean search_hits_collect (
    SearchPart *part, guint64 first, guint64 limit, gboolean counts_all, GError **error);

/* Reads the hit at `packed`, into which it points, and returns where the next one is. */
const char *search_hits_unpack (const char *packed, SearchHit *hit);

/* Appends the start of some text as a hit shows it, and a NUL. */
void search_hits_append_text (GString *out, const guint8 *bytes, gsize length);
