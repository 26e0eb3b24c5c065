/* A worker does the search for one query: it has the chain and the agenda, and a thread that fills
 * the chain while there is work.
 *
 * All these functions are for the thread that owns the context. None waits for a scan. */
#pragma once

#include "search-question-private.h"

typedef struct SearchWorker SearchWorker;

typedef struct
{
  gsize segment_size;
  gint64 quick_cost_ns; /* A segment that took no longer is scanned again by the asking thread. */
  gsize window_size;    /* The matcher's, or 0 to leave it. */
} SearchWorkerTuning;

/* What it points to stays valid until the next change. */
typedef struct
{
  gint64 count;
  const GError *error;
  SearchMatcher *matcher;
  gboolean is_settled; /* It has failed, or has nothing left to do. */
} SearchWorkerStatus;

/* `news` is made ready whenever there is something new to ask about. */
SearchWorker *search_worker_new (const SearchQuery *query,
                                 SearchRegistry *registry,
                                 SearchText *text,
                                 const SearchRange *scope,
                                 const SearchWorkerTuning *tuning,
                                 GSource *news);

/* Gives up the search. Its thread ends in its own time. */
void search_worker_abandon (SearchWorker *self);

/* Unlike the functions below, these two start no work, so that a burst of edits costs one rescan.
 * With no `change`, everything is scanned again. */
void search_worker_change (SearchWorker *self,
                           SearchText *text,
                           const SearchRange *scope,
                           const SearchChange *change);
void search_worker_set_visible (SearchWorker *self, const SearchRange *range);

void search_worker_resume (SearchWorker *self);

SearchWorkerStatus search_worker_get_status (SearchWorker *self);
gint64 search_worker_get_cost_ns (SearchWorker *self);
guint64 search_worker_get_n_scanned (SearchWorker *self);

void search_worker_ask (SearchWorker *self, SearchQuestion *question);

/* For a complete search: turns each offset into about how many matches start before it. */
void search_worker_count_before (SearchWorker *self, guint64 *offsets, gsize n_offsets);

/* Blocks until it is settled or cancelled. */
void search_worker_wait (SearchWorker *self, GCancellable *cancellable);
