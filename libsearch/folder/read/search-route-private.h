/* Searches one file by the quickest way that is right for it. */
#pragma once

#include "search-reading-private.h"

/* Searches the reading's open input, or its text. If this is the scan's first text, it
 * also makes the matcher from a sample of it. */
void search_route_read (SearchReading *reading);
