/* Moving the window: a text in one piece is its own, and anything else is copied to a buffer. */

#include "config.h"

#include "search-source-private.h"

#include "libsearch/search-error.h"
#include "libsearch/text/search-count.h"
#include "libsearch/text/search-text-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MAX_WINDOW_GIB 1

/* What is kept of a window is scanned again. Past this size, as much again is read before the next
 * scan, so that short reads cannot make the work quadratic. */
#define MAX_PROMPT_RESCAN 4096

void
search_source_init_text (SearchSource *self, SearchText *text, gboolean is_ring, gsize ring_lead)
{
  guint64 length = search_text_get_length (text);
  const guint8 *flat = length > 0 ? search_text_peek_flat (text) : (const guint8 *) "";

  *self = (SearchSource){
    .length = length,
    .text = text,
    .is_ring = is_ring && length > 0,
    .ring_lead = ring_lead,
  };
  self->is_flat = flat != NULL && !self->is_ring;
  if (self->is_flat)
    self->window = (SearchWindow){ flat, length, .ends_text = TRUE };
}

void
search_source_init_stream (SearchSource *self, GInputStream *stream, gsize overhang)
{
  *self = (SearchSource){
    .length = SEARCH_UNBOUNDED,
    .stream = stream,
    .head = overhang > 0 ? g_byte_array_new () : NULL,
    .overhang = overhang,
  };
}

void
search_source_clear (SearchSource *self)
{
  g_clear_pointer (&self->head, g_byte_array_unref);
  g_clear_pointer (&self->buffer, g_free);
}

static gboolean
reserve (SearchSource *self, guint64 size, GError **error)
{
  guint8 *buffer;

  if (size <= self->capacity && self->buffer != NULL)
    return TRUE;
  if (size > ((guint64) MAX_WINDOW_GIB << 30) + self->overhang)
    {
      g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT,
                   _ ("Deciding one match needs more text at once than the limit of %d GiB"),
                   MAX_WINDOW_GIB);
      return FALSE;
    }

  buffer = g_try_realloc (self->buffer, size + 1);
  if (buffer == NULL)
    {
      g_set_error_literal (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT,
                           _ ("There is not enough memory to hold the text of one match"));
      return FALSE;
    }
  self->buffer = buffer;
  self->capacity = size;
  return TRUE;
}

static void
copy_round (SearchSource *self, guint64 offset, gsize length, guint8 *destination)
{
  for (gsize copied = 0; copied < length;)
    {
      guint64 at = (offset + copied) % self->length;
      gsize piece = MIN (length - copied, self->length - at);

      search_text_copy (self->text, at, piece, destination + copied);
      copied += piece;
    }
}

static gboolean
fetch_text (SearchSource *self, guint64 start, guint64 end, GError **error)
{
  gsize lead = self->is_ring && start < self->ring_lead ? self->ring_lead : 0;

  if (!self->is_ring)
    end = MIN (end, self->length);
  if (!reserve (self, lead + (end - start), error))
    return FALSE;

  copy_round (self, start + lead * (self->length - 1), lead + (end - start), self->buffer);
  self->window = (SearchWindow){ self->buffer + lead, end - start, start,
                                 !self->is_ring && end == self->length, lead };
  return TRUE;
}

static void
end_stream (SearchSource *self)
{
  SearchWindow *window = &self->window;

  self->length = window->offset + window->length;
  window->ends_text = TRUE;
  for (gsize i = 0; i < self->overhang && self->length > 0; i++)
    self->buffer[window->length++] = self->head->data[i % self->head->len];
}

static gboolean
fetch_stream (
    SearchSource *self, guint64 start, guint64 end, GCancellable *cancellable, GError **error)
{
  SearchWindow *window = &self->window;
  gsize dropped = start - window->offset;
  gsize least;

  if (window->ends_text || window->offset + window->length >= end)
    return TRUE;

  if (dropped > 0)
    memmove (self->buffer, self->buffer + dropped, window->length - dropped);
  if (!reserve (self, end - start + self->overhang, error))
    return FALSE;
  *window = (SearchWindow){ self->buffer, window->length - dropped, start };

  least = window->length + (window->length > MAX_PROMPT_RESCAN ? window->length : 1);
  while (window->length < MIN (least, end - start) && !window->ends_text)
    {
      guint8 *into = self->buffer + window->length;
      gssize n_read = g_input_stream_read (self->stream, into, end - start - window->length,
                                           cancellable, error);

      if (n_read < 0)
        return FALSE;
      if (self->head != NULL)
        g_byte_array_append (self->head, into,
                             MIN ((gsize) n_read, self->overhang - self->head->len));
      window->length += n_read;
      if (n_read == 0)
        end_stream (self);
    }
  return TRUE;
}

gboolean
search_source_fetch (
    SearchSource *self, guint64 start, guint64 end, GCancellable *cancellable, GError **error)
{
  if (self->is_flat)
    return TRUE;
  return self->stream != NULL ? fetch_stream (self, start, end, cancellable, error)
                              : fetch_text (self, start, end, error);
}

gboolean
search_source_shorten (SearchSource *self,
                       const guint8 *from,
                       const guint8 *to,
                       gboolean keeps_lines)
{
  SearchWindow *window = &self->window;
  guint8 *at = self->buffer + (from - self->buffer);
  gsize n_lines = keeps_lines ? search_count_line_ends (from, to - from) : 0;

  /* The space keeps the first LF from joining a CR before it. */
  gsize n_kept = n_lines > 0 ? 1 + n_lines : 0;

  if (n_kept + window->length / 2 > (gsize) (to - from) || window->ends_text)
    return FALSE;
  memset (at, '\n', n_kept);
  *at = ' ';
  memmove (at + n_kept, to, window->bytes + window->length - to);
  window->length -= to - from - n_kept;
  return TRUE;
}
