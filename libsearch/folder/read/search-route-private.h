/* Searches one file by the quickest way that is right for it. */
#pragma once

#include "search-reading-private.h"

/* Searches the reading's open input, or its text. If this is the scan's first text, it
 * also makes the matcher from a sample of it. */
void search_route_read (SearchReading *reading);

/* Before that, reads the open input into the sheaf's room if it suits. If the reading then has a
 * `sheaf`, the input may be closed at once. */
void search_route_add_to_sheaf (SearchReading *reading, SearchSheaf *sheaf, guint8 *room);
