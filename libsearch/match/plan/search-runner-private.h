/* A strategy prepared for some patterns. Every call into a plugin's scan goes through here, which
 * checks what it reports, and merges the scans of a plugin that takes one pattern at a time. */
#pragma once

#include "libsearch/strategy/search-strategy-private.h"
#include "libsearch/text/search-text.h"

#include <gio/gio.h>

typedef struct SearchRunner SearchRunner;

/* Occurrences, by start and then by length. `patterns` is NULL if there is only one pattern.
 * Returns FALSE to stop. */
typedef gboolean (*SearchHitsFunc) (const gsize *starts,
                                    const guint32 *patterns,
                                    gsize n_hits,
                                    gpointer user_data);

typedef struct
{
  const guint8 *bytes;
  gsize length;
  SearchText
      *text; /* If not NULL, a text in one piece that the bytes lie in: it keeps any index. */
  gboolean longest_only;
  SearchHitsFunc func;
  gpointer user_data;
  GCancellable *cancellable;
} SearchRun;

/* Only the request's patterns need outlive the runner. */
SearchRunner *
search_runner_new (SearchStrategy *strategy, const SearchPluginRequest *request, GError **error);
void search_runner_free (SearchRunner *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchRunner, search_runner_free)

SearchStrategy *search_runner_get_strategy (const SearchRunner *self);
const SearchPluginFacts *search_runner_get_facts (const SearchRunner *self);

gboolean search_runner_run (const SearchRunner *self, const SearchRun *run, GError **error);
gboolean search_runner_run_rules (const SearchRunner *self, SearchRuleScan *scan, GError **error);

void search_runner_list_required (const SearchRunner *self, SearchLiteralsFunc func, gpointer data);

/* Until this is called with NULL, instrumented plugins that this thread runs tell the observer. */
void search_runner_observe_thread (SearchObserver *observer);

gboolean search_runner_can_count (const SearchRunner *self);
gboolean search_runner_count (
    const SearchRunner *self, const guint8 *bytes, gsize length, guint64 *count, GError **error);

/* Sets the error for a position that breaks the plugin's contract, and returns FALSE. */
gboolean search_runner_blame (const SearchRunner *self, GError **error);
