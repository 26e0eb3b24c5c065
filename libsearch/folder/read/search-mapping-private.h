/* A large file mapped into memory, which spares copying it. If it shrinks, or the disk fails, a read
 * of it raises SIGBUS. The program's handler calls search_part_leave_fault(), which abandons the work
 * on that piece. Putting zeros there and going on would change bytes that the work has relied on. */
#pragma once

#include "search-input-private.h"

/* Starts zeroed. */
typedef struct
{
  const guint8 *bytes; /* NULL if the file is not mapped. */
  gsize length;
} SearchMapping;

/* Maps the file only if that will be faster than reading it. */
void search_mapping_init (SearchMapping *self, const SearchInput *input);
void search_mapping_clear (SearchMapping *self);

/* Calls a function that reads the mapping, and holds no lock while it does. Returns FALSE if it was
 * cut short by a fault; what it had allocated is then lost. */
gboolean search_mapping_read (const SearchMapping *self, void (*func) (gpointer), gpointer data);

/* Gives back the pages of a stretch that is done with, so that memory does not grow. */
void search_mapping_release (const SearchMapping *self, gsize start, gsize end);
