/* Where a scan gets its bytes: a text in one piece or in chunks, or a stream, each maybe a ring. */
#pragma once

#include "libsearch/match/fold/search-fold-private.h"
#include "libsearch/text/search-text.h"

#include <gio/gio.h>

#define SEARCH_UNBOUNDED G_MAXUINT64

typedef struct
{
  const guint8 *bytes;
  gsize length;
  guint64 offset;
  gboolean ends_text;
  gsize lead; /* At the start of a ring: how much of its end precedes `bytes`, for words. */
} SearchWindow;

static inline SearchSpan
search_window_get_span (const SearchWindow *self)
{
  return (SearchSpan){ self->bytes, self->bytes + self->length };
}

typedef struct
{
  SearchWindow window;
  guint64 length; /* Of the text, once round. SEARCH_UNBOUNDED until a stream has ended. */

  SearchText *text;
  gboolean is_flat; /* The window is the text's own bytes, all of them. */
  gboolean is_ring;
  gsize ring_lead;

  GInputStream *stream;
  GByteArray *head; /* The start of a stream that is a ring. */
  gsize overhang;

  guint8 *buffer;
  gsize capacity;
} SearchSource;

/* A ring goes round without end; `ring_lead` bytes of its end precede its start. */
void
search_source_init_text (SearchSource *self, SearchText *text, gboolean is_ring, gsize ring_lead);

/* If `overhang` is not 0, the stream is a ring that goes on for that many bytes past its end. */
void search_source_init_stream (SearchSource *self, GInputStream *stream, gsize overhang);

void search_source_clear (SearchSource *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SearchSource, search_source_clear)

/* Moves the window to hold the bytes from `start` to `end`, or to the end of the text. A stream only
 * moves forwards, and rather than wait for all that is asked, gives something more than last time. */
gboolean search_source_fetch (
    SearchSource *self, guint64 start, guint64 end, GCancellable *cancellable, GError **error);

/* Takes white space out of a stream's window, or all of it but its number of lines. Later offsets are
 * as if the stream had never had it. FALSE, with nothing done, if that would not halve the window. */
gboolean search_source_shorten (SearchSource *self,
                                const guint8 *from,
                                const guint8 *to,
                                gboolean keeps_lines);
