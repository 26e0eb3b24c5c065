#include "search-watch-private.h"

#include "libsearch/text/search-text-private.h"

#include <time.h>

#define POLLS_PER_CHECK 256

guint64
search_now_ns (void)
{
  struct timespec now;

  clock_gettime (CLOCK_MONOTONIC, &now);
  return (guint64) now.tv_sec * 1000000000 + (guint64) now.tv_nsec;
}

static void
deliver (SearchWatch *self)
{
  gsize n_found = MIN (self->scan.n_found, SEARCH_SCAN_CAPACITY);

  for (; self->found != NULL && self->n_delivered < n_found; self->n_delivered++)
    self->found (self, self->scan.starts[self->n_delivered]);
}

static gboolean
flush (SearchScan *scan)
{
  SearchWatch *self = (SearchWatch *) (gpointer) ((char *) scan - offsetof (SearchWatch, scan));

  deliver (self);
  scan->n_found = self->n_delivered = 0;
  return !g_cancellable_is_cancelled (self->cancellable);
}

void
search_watch_poll (SearchWatch *self)
{
  deliver (self);
  if (++self->n_polls % POLLS_PER_CHECK == 0 && g_cancellable_is_cancelled (self->cancellable))
    self->observer.has_seen_enough = TRUE;
}

gboolean
search_watch_run (SearchWatch *self,
                  const SearchPluginPattern *patterns,
                  gsize n_patterns,
                  GError **error)
{
  const SearchSample *sample = search_text_get_sample (self->text);
  g_auto (SearchDirect) direct = { 0 };
  gsize starts[SEARCH_SCAN_CAPACITY];
  guint32 numbers[SEARCH_SCAN_CAPACITY];

  direct.request = (SearchPluginRequest){
    .patterns = patterns,
    .n_patterns = n_patterns,
    .frequencies = search_text_get_frequencies (self->text),
    .sample = sample->bytes,
    .sample_length = sample->length,
  };
  self->scan = (SearchScan){
    .bytes = search_text_peek_flat (self->text),
    .length = search_text_get_length (self->text),
    .starts = starts,
    .patterns = numbers,
    .flush = flush,
  };
  if (!search_direct_prepare (&direct, self->strategy, self->settings, error))
    return FALSE;

  if (self->index == NULL && direct.plugin->build_index != NULL)
    {
      guint64 began = search_now_ns ();

      if (!search_direct_build_index (&direct, self->scan.bytes, self->scan.length, &self->index,
                                      error))
        return FALSE;
      self->index_ns = search_now_ns () - began;
    }
  self->scan.index = self->index;
  if (direct.plugin->scan_observed != NULL)
    direct.plugin->scan_observed (direct.prepared, &self->scan, &self->observer);
  flush (&self->scan);
  return !g_cancellable_set_error_if_cancelled (self->cancellable, error);
}

void
search_watch_clear (SearchWatch *self)
{
  g_clear_pointer (&self->index, search_strategy_get_plugin (self->strategy)->free_index);
}

GArray *
search_watch_list_patterns (const SearchQuery *query)
{
  g_autoptr (GHashTable) seen =
      g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref, NULL);
  GArray *patterns = g_array_new (FALSE, FALSE, sizeof (SearchPluginPattern));

  for (guint p = 0; p < search_query_get_n_patterns (query); p++)
    {
      SearchPluginPattern pattern = { 0 };

      pattern.bytes = search_query_get_pattern (query, p, &pattern.length);
      if (g_hash_table_add (seen, g_bytes_new_static (pattern.bytes, pattern.length)))
        g_array_append_val (patterns, pattern);
    }
  return patterns;
}
