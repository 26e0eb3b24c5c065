#include "config.h"

#include "libsearch/text/search-count-private.h"
#include "search-hits-private.h"
#include "search-part-private.h"

#include <string.h>

/* In bytes: a line of code fits, and a megabyte of minified script does not come along. */
#define MAX_BEFORE 120
#define MAX_TEXT 200

/* One byte shows that there is more, and a character may lie across the cut. */
#define SLACK 4

#define PACKED_NUMBERS G_STRUCT_OFFSET (SearchHit, before)

typedef struct
{
  SearchPart *part;
  guint64 n_to_skip;
  guint64 n_to_keep;
  gboolean counts_all;

  /* The text at hand. Unless the part is all in memory, it is a copy, and matches wait until what
   * follows them has come. */
  const guint8 *bytes;
  guint64 offset;
  gsize length;
  GString *copy;
  GArray *waiting;

  guint64 position; /* Lines and columns are counted up to here. */
  guint64 line;
  guint64 column;
} Collector;

static inline gboolean
is_break (guint8 byte)
{
  return byte == '\n' || byte == '\r';
}

static void
append_valid (GString *out, const guint8 *bytes, gsize length)
{
  const char *at = (const char *) bytes;
  const char *end = at + length;
  const char *stop;

  while (!g_utf8_validate_len (at, end - at, &stop))
    {
      g_string_append (g_string_append_len (out, at, stop - at), "\xEF\xBF\xBD");
      at = stop + 1;
    }
  g_string_append_len (out, at, end - at);
}

void
search_hits_append_text (GString *out, const guint8 *bytes, gsize length)
{
  gsize kept = search_find_cut (bytes, length, MAX_TEXT);

  append_valid (out, bytes, kept);
  g_string_append_c (g_string_append (out, kept < length ? "…" : ""), '\0');
}

/* It stops short of a place inside a character or a CRLF. */
static void
count_to (Collector *self, guint64 target)
{
  const guint8 *from = self->bytes + (self->position - self->offset);
  const guint8 *to =
      self->bytes + search_find_cut (self->bytes, self->length, target - self->offset);
  gsize n_ends = to > from ? search_count_line_ends (from, to - from) : 0;

  if (to <= from)
    return;
  if (n_ends > 0)
    {
      for (from = to; !is_break (from[-1]);)
        from--;
      self->line += n_ends;
      self->column = 0;
    }
  self->column += search_count_chars (from, to - from);
  self->position = self->offset + (to - self->bytes);
}

static void
pack (Collector *self, SearchRange match)
{
  GString *out = self->part->output;
  gsize start = match.start - self->offset;
  gsize end = MIN (match.end - self->offset, self->length);
  gsize line_start = start;
  gsize line_end = end;
  SearchHit hit;

  count_to (self, match.start);
  hit = (SearchHit){ self->part->offset + match.start, self->part->offset + match.end, self->line,
                     self->column };
  g_string_append_len (out, (const char *) &hit, PACKED_NUMBERS);

  while (line_start > 0 && start - line_start <= MAX_BEFORE &&
         !is_break (self->bytes[line_start - 1]))
    line_start--;
  if (start - line_start > MAX_BEFORE)
    {
      line_start = search_find_cut (self->bytes, self->length, start - MAX_BEFORE + SLACK);
      g_string_append (out, "…");
    }
  append_valid (out, self->bytes + line_start, start - line_start);
  g_string_append_c (out, '\0');

  search_hits_append_text (out, self->bytes + start, end - start);
  while (line_end < MIN (self->length, end + MAX_TEXT + SLACK) && !is_break (self->bytes[line_end]))
    line_end++;
  search_hits_append_text (out, self->bytes + end, line_end - end);
}

static void
pack_waiting (Collector *self, gboolean has_ended)
{
  guint n = 0;

  for (; n < self->waiting->len; n++)
    {
      SearchRange match = g_array_index (self->waiting, SearchRange, n);

      if (!has_ended && match.end + MAX_TEXT + SLACK > self->offset + self->length)
        break;
      pack (self, match);
    }
  g_array_remove_range (self->waiting, 0, n);
}

static void
copy_batch (Collector *self, const SearchBatch *batch)
{
  guint64 end = self->offset + self->length;

  if (batch->offset + batch->length > end)
    g_string_append_len (self->copy, (const char *) batch->bytes + (end - batch->offset),
                         (gssize) (batch->offset + batch->length - end));
  self->bytes = (const guint8 *) self->copy->str;
  self->length = self->copy->len;
}

/* Dropping no less than is kept keeps the moving of bytes linear. */
static void
drop_copied (Collector *self, guint64 done)
{
  guint64 needed =
      self->waiting->len > 0 ? g_array_index (self->waiting, SearchRange, 0).start : done;
  gsize n_dropped = needed - MIN (needed, self->offset + MAX_BEFORE + 2 * SLACK);

  if (n_dropped <= self->length / 2)
    return;
  count_to (self, needed - SLACK);
  g_string_erase (self->copy, 0, (gssize) n_dropped);
  self->offset += n_dropped;
  self->length -= n_dropped;
}

static gboolean
collect_batch (const SearchBatch *batch, gpointer user_data)
{
  Collector *self = user_data;
  gsize first = MIN (self->n_to_skip, batch->n_matches);
  gsize n_kept = MIN (self->n_to_keep, batch->n_matches - first);

  self->part->count += batch->n_matches;
  if (self->n_to_keep == 0 && (self->waiting == NULL || self->waiting->len == 0))
    return self->counts_all;
  self->n_to_skip -= first;
  self->n_to_keep -= n_kept;

  if (self->copy != NULL)
    copy_batch (self, batch);
  for (gsize i = first; i < first + n_kept; i++)
    {
      SearchRange match = { batch->matches[i].start, batch->matches[i].end };

      if (self->copy != NULL)
        g_array_append_val (self->waiting, match);
      else
        pack (self, match);
    }
  if (self->copy != NULL)
    {
      pack_waiting (self, FALSE);
      drop_copied (self, batch->done);
    }
  return TRUE;
}

gboolean
search_hits_collect (
    SearchPart *part, guint64 first, guint64 limit, gboolean counts_all, GError **error)
{
  const SearchPartSource *source = (const SearchPartSource *) part;
  gboolean copies = source->bytes == NULL;
  g_autoptr (GString) copy = copies ? g_string_new (NULL) : NULL;
  g_autoptr (GArray) waiting = copies ? g_array_new (FALSE, FALSE, sizeof (SearchRange)) : NULL;
  Collector self = {
    .part = part,
    .n_to_skip = first,
    .n_to_keep = limit,
    .counts_all = counts_all,
    .bytes = source->bytes,
    .length = copies ? 0 : source->length,
    .copy = copy,
    .waiting = waiting,
    .line = part->n_lines,
  };
  gboolean ok = search_part_scan (part, collect_batch, &self, error);

  if (copies)
    pack_waiting (&self, TRUE);
  return ok;
}

const char *
search_hits_unpack (const char *packed, SearchHit *hit)
{
  memcpy (hit, packed, PACKED_NUMBERS);
  hit->before = packed + PACKED_NUMBERS;
  hit->text = strchr (hit->before, '\0') + 1;
  hit->after = strchr (hit->text, '\0') + 1;
  return strchr (hit->after, '\0') + 1;
}
