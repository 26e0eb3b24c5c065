/* A large file mapped into memory, which spares copying it. If it shrinks, or the disk fails, a read
 * of it raises SIGBUS. The program's handler calls search_part_mend_fault(), which puts zeros there
 * and marks the mapping as broken; what was made of it is then dropped, and read again with read(). */
#pragma once

#include "search-input-private.h"

/* Starts zeroed. */
typedef struct
{
  const guint8 *bytes; /* NULL if the file is not mapped. */
  gsize length;
  int is_broken; /* Atomic. */
} SearchMapping;

/* Maps the file only if that will be faster than reading it. */
void search_mapping_init (SearchMapping *self, const SearchInput *input);
void search_mapping_clear (SearchMapping *self);

/* Says which mapping this thread reads from now on, or none, and returns the one before. */
SearchMapping *search_mapping_enter (SearchMapping *self);

/* Gives back the pages of a stretch that is done with, so that memory does not grow. */
void search_mapping_release (const SearchMapping *self, gsize start, gsize end);
