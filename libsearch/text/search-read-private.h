/* Where to put a buffer that read() fills. On some processors the kernel's copy is six times slower
 * when the buffer's place in its page is just past the file offset's place in its page, which is
 * where malloc() puts a large block. Giving the two the same place avoids it. */
#pragma once

#include <glib.h>

/* How many more bytes a buffer needs, so that it can be placed. */
#define SEARCH_READ_SLACK 4096

/* The slow places are 1 to 31 bytes past; this is a whole cache line. */
#define SEARCH_READ_SLOW_SPAN 64

/* Where in `memory` the byte at this offset of a file belongs. */
static inline guint8 *
search_read_place (void *memory, guint64 offset)
{
  return (guint8 *) memory + (offset - (guintptr) memory) % SEARCH_READ_SLACK;
}

static inline gboolean
search_read_is_slow (const void *buffer, guint64 offset)
{
  return ((guintptr) buffer - offset - 1) % SEARCH_READ_SLACK < SEARCH_READ_SLOW_SPAN - 1;
}
