#pragma once

#include "search-run-private.h"

/* The search that is under way or done; NULL while there is no query. */
SearchRun *search_context_get_run (SearchContext *self);
SearchRunStatus search_context_get_status (SearchContext *self);

/* Has the main loop emit "changed". */
void search_context_announce (SearchContext *self);

/* For tests. It applies from the next query. */
void search_context_set_tuning (SearchContext *self, const SearchRunTuning *tuning);
