/* Running a plugin's instrumented scan over the whole of a text. */
#pragma once

#include "libsearch/match/search-query.h"
#include "libsearch/strategy/search-direct-private.h"
#include "libsearch/text/search-text.h"

#include <gio/gio.h>

typedef struct SearchWatch SearchWatch;

/* Put this first in a struct of your own, which the observer's functions then get. */
struct SearchWatch
{
  SearchObserver observer;
  void (*found) (SearchWatch *self, gsize start); /* May be NULL. */

  SearchText *text; /* In one piece. */
  SearchStrategy *strategy;
  const char *const *settings;
  GCancellable *cancellable;

  /* The watch's own. The index is built once, and serves every run. */
  SearchScan scan;
  gpointer index;
  guint64 index_ns;
  gsize n_delivered; /* Of those in the scan's arrays. */
  guint n_polls;
};

/* Scans once for the patterns. Of a plugin that is not instrumented, it only builds the index. */
gboolean search_watch_run (SearchWatch *self,
                           const SearchPluginPattern *patterns,
                           gsize n_patterns,
                           GError **error);

/* For the observer to call at each alignment: delivers occurrences, and notices a cancellation. */
void search_watch_poll (SearchWatch *self);

void search_watch_clear (SearchWatch *self);

/* The query's patterns without repeats, as an array of SearchPluginPattern that points into it. */
GArray *search_watch_list_patterns (const SearchQuery *query);

guint64 search_now_ns (void);
