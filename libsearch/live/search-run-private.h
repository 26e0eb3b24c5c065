/* The search for one query: its chain, and the thread that fills it while there is work.
 *
 * All these functions are for the thread that owns the context. None waits for a scan. */
#pragma once

#include "search-question-private.h"

typedef struct SearchRun SearchRun;

typedef struct
{
  gsize segment_size;
  gint64 quick_cost_ns; /* A segment that took no longer is scanned again by the asking thread. */
  gsize window_size;    /* The matcher's, or 0 to leave it. */
} SearchRunTuning;

/* What it points to stays valid until the next change. */
typedef struct
{
  gint64 count;
  const GError *error;
  SearchMatcher *matcher;
  gboolean is_settled; /* It has failed, or has nothing left to do. */
} SearchRunStatus;

/* `news` is made ready whenever there is something new to ask about. */
SearchRun *search_run_new (const SearchQuery *query,
                           SearchRegistry *registry,
                           SearchText *text,
                           const SearchRange *scope,
                           const SearchRunTuning *tuning,
                           GSource *news);

/* Gives up the run. Its thread ends in its own time. */
void search_run_abandon (SearchRun *self);

/* Unlike the functions below, these two start no work, so that a burst of edits costs one rescan.
 * With no `change`, everything is scanned again. */
void search_run_change (SearchRun *self,
                        SearchText *text,
                        const SearchRange *scope,
                        const SearchChange *change);
void search_run_set_visible (SearchRun *self, const SearchRange *range);

void search_run_resume (SearchRun *self);

SearchRunStatus search_run_get_status (SearchRun *self);
gint64 search_run_get_cost_ns (SearchRun *self);
guint64 search_run_get_n_scanned (SearchRun *self);

void search_run_ask (SearchRun *self, SearchQuestion *question);

/* For a complete run: turns each offset into about how many matches start before it. */
void search_run_count_before (SearchRun *self, guint64 *offsets, gsize n_offsets);

/* Blocks until it is settled or cancelled. */
void search_run_wait (SearchRun *self, GCancellable *cancellable);
