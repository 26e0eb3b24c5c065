#pragma once

#include "search-document.h"

/* The bytes from `start` to `old_end` became those from `start` to `new_end`. */
typedef struct
{
  guint64 start;
  guint64 old_end;
  guint64 new_end;
} SearchChange;

/* Watchers hear of a change before any signal handler does, so no handler finds one out of date. */
typedef void (*SearchWatchFunc) (const SearchChange *change, gpointer user_data);

void search_document_watch (SearchDocument *self, SearchWatchFunc func, gpointer user_data);
void search_document_unwatch (SearchDocument *self, gpointer user_data);

/* For tests: makes edits cut chunks this small. */
void search_document_set_chunk_size (SearchDocument *self, gsize chunk_size);
