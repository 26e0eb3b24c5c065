/* Searches many files at once, and delivers what comes of them in order. */
#pragma once

#include "search-reading-private.h"

/* Fails for the query or on cancellation, never for a file. The caller frees the scan's matcher. */
gboolean search_scan_run (SearchScan *self, GError **error);
