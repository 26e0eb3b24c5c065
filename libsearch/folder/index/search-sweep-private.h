/* A sweep answers one query with an index, in two passes. The first reads only the files that the
 * index calls likely, so results come at once. The second walks the folder and looks at every file's
 * stamp, and gives the true list; it reads only what is new or changed. */
#pragma once

#include "search-index-private.h"
#include "search-stand-ins-private.h"

typedef struct
{
  SearchMatcher *matcher; /* Once it is made. */
  guint64 n_searched;     /* Files that are settled, whether or not that took reading them. */
  guint64 n_read;
  double fraction;
} SearchSweepStatus;

/* Takes the next results of a pass, in order. Calls come one at a time, from any thread. */
typedef void (*SearchSweepFunc) (GPtrArray *found,
                                 gboolean are_settled,
                                 const SearchSweepStatus *status,
                                 gpointer data);

typedef struct
{
  SearchIndex *index;
  const SearchChosen *chosen;
  const SearchQuery *query;
  guint query_number;  /* From 1. It is the same as before only for the same query and choice. */
  gboolean has_likely; /* The caller has earlier results to stand for the first pass. */
  SearchRegistry *registry;
  GArray *stand_ins;
  GCancellable *cancellable;
  SearchSweepFunc report;
  gpointer report_data;
} SearchSweep;

gboolean search_sweep_run (const SearchSweep *sweep, GError **error);
