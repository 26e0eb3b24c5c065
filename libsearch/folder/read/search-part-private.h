/* What lies behind a SearchPart: a text in memory or a stream, and the reading that it feeds. */
#pragma once

#include "search-reading-private.h"

typedef struct _SearchPartSource SearchPartSource;

struct _SearchPartSource
{
  SearchPart part;
  SearchReading *reading;

  /* One of these. */
  const guint8 *bytes;
  gsize length;
  SearchText *text;
  GInputStream *stream;

  /* Optional: asked before output is passed on in mid-scan. FALSE drops the part. */
  gboolean (*claim) (SearchPartSource *self);

  guint64 n_seen;
  gboolean was_stopped; /* The reader wants no more of the file, or the part was dropped. */
};

/* Leaves the text, its place and the output to the caller. */
void search_part_source_init (SearchPartSource *self, SearchReading *reading);

/* Gives the part to the scan's reader, unless it is binary and those are skipped. */
gboolean search_part_source_read (SearchPartSource *self, GError **error);
