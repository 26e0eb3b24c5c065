/* What the files that implement SearchContext share. */
#pragma once

#include "search-context.h"
#include "search-worker-private.h"

typedef struct
{
  gboolean is_set;
  SearchRange range;
} SearchOptionalRange;

struct _SearchContext
{
  GObject parent_instance;

  SearchDocument *document;
  SearchRegistry *registry;
  SearchQuery *query;
  SearchOptionalRange scope;
  SearchOptionalRange visible;
  gboolean scope_moved;

  SearchWorkerTuning tuning;
  SearchWorker *worker; /* NULL while there is no query. */
  GSource *news;
};

static inline SearchWorkerStatus
search_context_get_status (SearchContext *self)
{
  if (self->worker == NULL)
    return (SearchWorkerStatus){ .is_settled = TRUE };
  return search_worker_get_status (self->worker);
}

/* Has the main loop emit "changed". */
static inline void
search_context_announce (SearchContext *self)
{
  g_source_set_ready_time (self->news, 0);
}

/* For tests. It applies from the next query. */
void search_context_set_tuning (SearchContext *self, const SearchWorkerTuning *tuning);
