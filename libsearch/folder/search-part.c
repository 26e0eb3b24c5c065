#include "config.h"

#include "libsearch/match/search-matcher-private.h"
#include "libsearch/text/search-text-private.h"
#include "read/search-part-private.h"

#include <string.h>

/* Past this, output is passed on before its part is finished. */
#define MAX_OUTPUT_OF_PART (1 << 20)

typedef struct
{
  SearchPartSource *source;
  SearchBatchFunc func;
  gpointer user_data;
  gboolean has_matched;
} Relay;

void
search_part_source_init (SearchPartSource *self, SearchReading *reading)
{
  *self = (SearchPartSource){
    .reading = reading,
    .part.path = reading->entry.path,
    .part.is_named = reading->entry.is_named,
    .part.device = reading->input.status.st_dev,
    .part.inode = reading->input.status.st_ino,
    .part.own = { 0, G_MAXUINT64 },
    .part.matcher = search_reading_get_matcher (reading),
  };
}

static gboolean
is_skipped (const SearchPartSource *self)
{
  return self->part.is_binary && (self->reading->scan->chosen->flags & SEARCH_FOLDER_SKIP_BINARY);
}

gboolean
search_part_source_read (SearchPartSource *self, GError **error)
{
  SearchScan *scan = self->reading->scan;

  return is_skipped (self) || scan->read (&self->part, scan->read_data, error);
}

static void
look_for_nul (SearchPartSource *self, const SearchBatch *batch)
{
  guint64 end = batch->offset + batch->length;
  guint64 start = MAX (self->n_seen, batch->offset);

  if (!self->part.is_binary && end > start)
    self->part.is_binary = memchr (batch->bytes + (start - batch->offset), 0, end - start) != NULL;
}

static gboolean
relay_batch (const SearchBatch *batch, gpointer user_data)
{
  Relay *relay = user_data;
  SearchPartSource *self = relay->source;
  SearchPart *part = &self->part;

  relay->has_matched |= batch->n_matches > 0;
  if (!relay->has_matched && (self->reading->scan->flags & SEARCH_SCAN_FROM_FIRST_MATCH) &&
      self->bytes != NULL && batch->bytes == self->bytes)
    return TRUE;
  if (self->stream != NULL)
    look_for_nul (self, batch);
  self->n_seen = MAX (self->n_seen, batch->offset + batch->length);
  self->was_stopped = is_skipped (self) || !relay->func (batch, relay->user_data);
  if (self->was_stopped || (self->stream == NULL && part->output->len <= MAX_OUTPUT_OF_PART))
    return !self->was_stopped;

  self->was_stopped = self->claim != NULL && !self->claim (self);
  if (!self->was_stopped)
    {
      search_reading_take (self->reading, part, part->offset + MIN (batch->done, part->own.end),
                           FALSE);
      self->was_stopped = !search_reading_goes_on (self->reading);
    }
  return !self->was_stopped;
}

/* Making an object for each file would take locks that all threads share. */
static GPrivate spare_text = G_PRIVATE_INIT (g_object_unref);

static SearchText *
take_text (SearchPartSource *self)
{
  SearchText *text = self->text != NULL ? self->text : g_private_get (&spare_text);

  if (self->text != NULL)
    return text;
  g_private_set (&spare_text, NULL);
  if (text == NULL)
    text = g_object_new (SEARCH_TYPE_TEXT, NULL);
  search_text_borrow (text, self->bytes, self->length);
  return text;
}

static gboolean
return_text (SearchPartSource *self, SearchText *text, gboolean result)
{
  if (text != self->text)
    {
      search_text_borrow (text, NULL, 0);
      g_private_replace (&spare_text, text);
    }
  return result;
}

static SearchWants
get_wants (SearchScanFlags flags)
{
  if (flags & SEARCH_SCAN_NO_LINES)
    return SEARCH_WANTS_MATCHES;
  return (flags & SEARCH_SCAN_NO_TEXT) ? SEARCH_WANTS_LINES : SEARCH_WANTS_TEXT;
}

/**
 * search_part_scan:
 * @self: a part
 * @func: (scope call) (closure user_data): receives the matches. If it returns `FALSE`, the rest of
 *   the file is passed over
 * @user_data: passed to @func
 * @error: return location for an error
 *
 * Delivers the part's matches as [method@Search.Matcher.scan] does, margins included. A part can be
 * searched only once.
 *
 * Returns: `FALSE` with an error
 */
gboolean
search_part_scan (SearchPart *self, SearchBatchFunc func, gpointer user_data, GError **error)
{
  SearchPartSource *source = (SearchPartSource *) self;
  Relay relay = { source, func, user_data };
  SearchText *text;
  GCancellable *cancellable;

  g_return_val_if_fail (self != NULL && self->matcher != NULL && func != NULL, FALSE);

  cancellable = source->reading->scan->cancellable;
  if (source->stream != NULL)
    return search_matcher_skim_stream (self->matcher, source->stream,
                                       get_wants (source->reading->scan->flags), relay_batch,
                                       &relay, cancellable, error);
  text = take_text (source);
  return return_text (
      source, text,
      search_matcher_scan (self->matcher, text, NULL, relay_batch, &relay, cancellable, error));
}

static gboolean
count_batch (const SearchBatch *batch, gpointer user_data)
{
  SearchPart *self = user_data;

  if (self->own.start == 0 && batch->done < self->own.end)
    self->count += batch->n_matches;
  else
    for (gsize i = 0; i < batch->n_matches; i++)
      self->count +=
          batch->matches[i].start >= self->own.start && batch->matches[i].start < self->own.end;
  return TRUE;
}

/**
 * search_part_count_matches:
 * @self: a part
 * @error: return location for an error
 *
 * Adds the number of the part's own matches to its count. This is quicker than scanning it.
 *
 * Returns: `FALSE` with an error
 */
gboolean
search_part_count_matches (SearchPart *self, GError **error)
{
  SearchPartSource *source = (SearchPartSource *) self;
  SearchText *text;
  guint64 count;

  g_return_val_if_fail (self != NULL && self->matcher != NULL, FALSE);

  if (source->stream != NULL || self->own.start > 0 || self->own.end < source->length)
    return search_part_scan (self, count_batch, self, error);
  text = take_text (source);
  if (!return_text (source, text,
                    search_matcher_count (self->matcher, text, NULL, &count,
                                          source->reading->scan->cancellable, error)))
    return FALSE;
  self->count += count;
  return TRUE;
}
