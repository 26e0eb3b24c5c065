#include "config.h"

#include "search-syntax-private.h"

#include "libsearch/search-error.h"
#include "libsearch/text/search-utf8-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define NO_MATCH G_MAXSIZE

typedef struct
{
  SearchRuleScan *scan;
  gboolean whole_word;
} Edges;

typedef struct
{
  gsize start;
  gsize end;
} Found;

typedef struct
{
  SearchLine line;
  Edges edges;
  const SearchPlugin *plugin;
  const gconstpointer *prepared;
  gsize n_prepared;
  Found *next; /* Each pattern's next match in the line. */
  gboolean is_broken;
} Lines;

typedef struct
{
  SearchRuleScan inner;
  Edges edges;
} Sieve;

static gboolean
is_edge (const Edges *self, gsize offset, gboolean is_end)
{
  SearchRuleScan *scan = self->scan;
  const guint8 *at = scan->bytes + offset;

  if (offset < scan->length &&
      search_utf8_find_start (scan->bytes, at, scan->bytes + scan->length) != at)
    return FALSE;
  return !self->whole_word || scan->is_word_edge (scan, offset, is_end);
}

static gboolean
is_edge_in_line (SearchLine *line, gsize offset, gboolean is_end)
{
  const Edges *edges = &((Lines *) line)->edges;

  return offset <= line->length &&
         is_edge (edges, line->bytes - edges->scan->bytes + offset, is_end);
}

static gboolean
may_start (SearchLine *line, gsize offset)
{
  return is_edge_in_line (line, offset, FALSE);
}

static gboolean
may_end (SearchLine *line, gsize offset)
{
  return is_edge_in_line (line, offset, TRUE);
}

static gboolean
is_line_cancelled (SearchLine *line)
{
  SearchRuleScan *scan = ((Lines *) line)->edges.scan;

  return scan->is_cancelled (scan);
}

static Found
find_from (Lines *self, gsize pattern, gsize from)
{
  SearchLine *line = &self->line;

  while (from < line->length)
    {
      Found found = { NO_MATCH, 0 };

      if (!self->plugin->find_in_line (self->prepared[pattern], line, from, &found.start,
                                       &found.end))
        break;
      self->is_broken |= found.start < from || found.end < found.start || found.end > line->length;
      if (self->is_broken || is_line_cancelled (line))
        break;
      if (found.end > found.start && may_start (line, found.start) && may_end (line, found.end))
        return found;

      /* A candidate that is rejected hides nothing. */
      from = found.start;
      do
        from++;
      while (from < line->length && !may_start (line, from));
    }
  return (Found){ NO_MATCH, 0 };
}

/* As among literal patterns, the longest at a position wins, then the first given. */
static gboolean
scan_line (Lines *self)
{
  SearchRuleScan *scan = self->edges.scan;
  gsize base = self->line.bytes - scan->bytes;

  for (gsize from = 0;;)
    {
      const Found *best = self->next;

      for (gsize i = 0; i < self->n_prepared; i++)
        {
          Found *next = &self->next[i];

          if (from == 0 || next->start < from)
            *next = find_from (self, i, from);
          if (next->start < best->start || (next->start == best->start && next->end > best->end))
            best = next;
        }
      if (self->is_broken || best->start == NO_MATCH)
        return !self->is_broken;
      if (!scan->report (scan, base + best->start, base + best->end, best - self->next, 0, NULL))
        return FALSE;
      from = best->end;
    }
}

/* The first CR or LF, or else `limit`. It looks a little at a time, since a text may lack either. */
static gsize
find_line_end (const guint8 *bytes, gsize from, gsize limit)
{
  for (gsize stretch = 128; from < limit; from += stretch, stretch *= 2)
    {
      gsize length = MIN (stretch, limit - from);
      const guint8 *feed = memchr (bytes + from, '\n', length);
      const guint8 *carriage =
          memchr (bytes + from, '\r', feed != NULL ? (gsize) (feed - bytes) - from : length);

      if (feed != NULL || carriage != NULL)
        return (carriage != NULL ? carriage : feed) - bytes;
    }
  return limit;
}

static void
scan_lines (Lines *self)
{
  SearchRuleScan *scan = self->edges.scan;

  for (scan->resume = scan->from; scan->resume < scan->to;)
    {
      gsize end = find_line_end (scan->bytes, scan->resume, scan->limit);

      if (end == scan->limit && !scan->is_last)
        return;
      self->line.bytes = scan->bytes + scan->resume;
      self->line.length = end - scan->resume;
      if (!scan_line (self) || scan->is_cancelled (scan))
        return;

      end += end + 1 < scan->limit && scan->bytes[end] == '\r' && scan->bytes[end + 1] == '\n';
      scan->resume = MIN (end + 1, scan->limit);
    }
}

static gboolean
sieve_report (SearchRuleScan *scan,
              gsize start,
              gsize end,
              guint32 pattern,
              guint32 edits,
              const gsize *groups)
{
  const Edges *edges = &((Sieve *) scan)->edges;

  /* What is out of range goes on, to be blamed. */
  if (start <= end && end <= edges->scan->length &&
      !(is_edge (edges, start, FALSE) && is_edge (edges, end, TRUE)))
    return TRUE;
  return edges->scan->report (edges->scan, start, end, pattern, edits, groups);
}

static gboolean
sieve_is_word_edge (SearchRuleScan *scan, gsize offset, gboolean is_end)
{
  SearchRuleScan *outer = ((Sieve *) scan)->edges.scan;

  return outer->is_word_edge (outer, offset, is_end);
}

static gboolean
sieve_is_cancelled (SearchRuleScan *scan)
{
  SearchRuleScan *outer = ((Sieve *) scan)->edges.scan;

  return outer->is_cancelled (outer);
}

static gboolean
scan_through_sieve (const SearchPlugin *plugin, gconstpointer prepared, Edges edges, GError **error)
{
  Sieve sieve = { *edges.scan, edges };
  gboolean succeeded;

  sieve.inner.report = sieve_report;
  sieve.inner.is_word_edge = sieve_is_word_edge;
  sieve.inner.is_cancelled = sieve_is_cancelled;
  succeeded = plugin->scan_rules (prepared, &sieve.inner, error);
  edges.scan->resume = sieve.inner.resume;
  return succeeded;
}

gboolean
search_syntax_scan (const SearchPlugin *plugin,
                    const gconstpointer *prepared,
                    gsize n_prepared,
                    SearchPluginFlags flags,
                    SearchRuleScan *scan,
                    GError **error)
{
  Lines lines = {
    .line = { .may_start = may_start, .may_end = may_end, .is_cancelled = is_line_cancelled },
    .edges = { scan, (flags & SEARCH_PLUGIN_WHOLE_WORD) != 0 },
    .plugin = plugin,
    .prepared = prepared,
    .n_prepared = n_prepared,
  };

  if (plugin->find_in_line == NULL)
    return scan_through_sieve (plugin, prepared[0], lines.edges, error);

  lines.next = g_new0 (Found, n_prepared);
  scan_lines (&lines);
  g_free (lines.next);
  if (lines.is_broken)
    g_set_error_literal (
        error, SEARCH_ERROR, SEARCH_ERROR_BAD_PLUGIN,
        _ ("It gave a match outside the part of the line that it was asked about"));
  return !lines.is_broken;
}
