/* What the classic strategies share: the means to write one loop and compile it twice.
 *
 * Each has a search() that takes an observer. CLASSIC_DEFINE_SCANS() inlines it once with a real
 * observer and once with NULL, where the compiler removes every trace of it.
 */
#pragma once

#include "config.h"

#include <glib/gi18n-lib.h>
#include <libsearch/search-plugin.h>

#define CLASSIC_N_BYTES 256

#define CLASSIC_INLINE static inline __attribute__ ((always_inline))

#define CLASSIC_DEFINE_SCANS(search)                                                               \
  static void scan_plain (gconstpointer prepared, SearchScan *scan)                                \
  {                                                                                                \
    search (prepared, scan, NULL);                                                                 \
  }                                                                                                \
  static void scan_observed (gconstpointer prepared, SearchScan *scan, SearchObserver *observer)   \
  {                                                                                                \
    search (prepared, scan, observer);                                                             \
  }

/* The pattern now lies with its first byte at `start`. */
CLASSIC_INLINE void
classic_align (SearchObserver *observer, gsize start)
{
  if (observer != NULL)
    observer->align (observer, start);
}

/* text[i] == pattern[j] */
CLASSIC_INLINE gboolean
classic_equal (
    SearchObserver *observer, const guint8 *text, gsize i, const guint8 *pattern, gsize j)
{
  gboolean equal = text[i] == pattern[j];

  if (observer != NULL)
    observer->look (observer, i, j, equal ? SEARCH_LOOK_EQUAL : SEARCH_LOOK_UNEQUAL);
  return equal;
}

/* text[i], for a table or a hash. */
CLASSIC_INLINE guint8
classic_read (SearchObserver *observer, const guint8 *text, gsize i)
{
  if (observer != NULL)
    observer->look (observer, i, 0, SEARCH_LOOK_READ);
  return text[i];
}

/* Compares the window at `start` with the pattern, from the left. */
CLASSIC_INLINE gboolean
classic_window_equal (
    SearchObserver *observer, const guint8 *text, gsize start, const guint8 *pattern, gsize m)
{
  gsize j = 0;

  while (j < m && classic_equal (observer, text, start + j, pattern, j))
    j++;
  return j == m;
}
