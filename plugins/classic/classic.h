/* What the classic strategies share: the means to write one loop and compile it twice.
 *
 * Each has a search() that takes an observer. CLASSIC_DEFINE_SCANS() inlines it once with a real
 * observer and once with NULL, where the compiler removes every trace of it.
 *
 * As in the textbooks, the text has n bytes and the pattern m. The code counts positions from 0;
 * the tables that it shows count from 1.
 */
#pragma once

#include "config.h"

#include <glib/gi18n-lib.h>
#include <libsearch/search-plugin.h>

#define CLASSIC_N_BYTES 256

#define CLASSIC_INLINE static inline __attribute__ ((always_inline))

#define CLASSIC_DEFINE_SCANS(search, show_tables)                                                  \
  static void scan_plain (gconstpointer prepared, SearchScan *scan)                                \
  {                                                                                                \
    search (prepared, scan, NULL);                                                                 \
  }                                                                                                \
  static void scan_observed (gconstpointer prepared, SearchScan *scan, SearchObserver *observer)   \
  {                                                                                                \
    if (observer->max_columns > 0)                                                                 \
      show_tables (prepared, observer);                                                            \
    search (prepared, scan, observer);                                                             \
  }

/* The members that every classic descriptor has. */
#define CLASSIC_PLUGIN                                                                             \
  .abi_version = SEARCH_PLUGIN_ABI_VERSION, .struct_size = sizeof (SearchPlugin),                  \
  .prepare = prepare, .scan = scan_plain, .scan_observed = scan_observed

/* Steps */

/* The pattern now lies with its first byte at `start`. FALSE means stop scanning. */
CLASSIC_INLINE gboolean
classic_align (SearchObserver *observer, gsize start)
{
  if (observer == NULL)
    return TRUE;

  observer->align (observer, start);
  return !observer->has_seen_enough;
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

/* `value`, which a trace shows by name. */
CLASSIC_INLINE gsize
classic_note (SearchObserver *observer, const char *name, gsize value)
{
  if (observer != NULL)
    observer->note (observer, name, (gint64) value);
  return value;
}

CLASSIC_INLINE void
classic_count (SearchObserver *observer, const char *counter, guint64 amount)
{
  if (observer != NULL)
    observer->count (observer, counter, amount);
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

/* Compares from the right, leaving out the first `known` bytes. Returns the position of the
 * mismatch, counted from 1, or 0 if there is none. */
CLASSIC_INLINE gsize
classic_mismatch_from_right (SearchObserver *observer,
                             const guint8 *text,
                             gsize start,
                             const guint8 *pattern,
                             gsize m,
                             gsize known)
{
  for (gsize j = m; j > known; j--)
    if (!classic_equal (observer, text, start + j - 1, pattern, j - 1))
      return j;
  return 0;
}

/* Tables */

/* For each byte, how far its last place among the pattern's first `n_used` is from the pattern's
 * end; the pattern's length for a byte that is not there. */
static inline void
classic_fill_distances (guint32 *table, const SearchPluginPattern *pattern, gsize n_used)
{
  for (guint byte = 0; byte < CLASSIC_N_BYTES; byte++)
    table[byte] = (guint32) pattern->length;
  for (gsize j = 0; j < n_used; j++)
    table[pattern->bytes[j]] = (guint32) (pattern->length - 1 - j);
}

typedef struct
{
  char text[32];
} ClassicLabel;

static inline ClassicLabel
classic_byte_label (guint8 byte)
{
  ClassicLabel label;

  if (byte == ' ')
    g_strlcpy (label.text, "␣", sizeof label.text);
  else
    g_snprintf (label.text, sizeof label.text, g_ascii_isgraph (byte) ? "%c" : "%02X", byte);
  return label;
}

static inline ClassicLabel
classic_number_label (gsize number)
{
  ClassicLabel label;

  g_snprintf (label.text, sizeof label.text, "%" G_GSIZE_FORMAT, number);
  return label;
}

/* A number over a byte. */
static inline ClassicLabel
classic_position_label (gsize number, guint8 byte)
{
  ClassicLabel label;

  g_snprintf (label.text, sizeof label.text, "%" G_GSIZE_FORMAT "\n%s", number,
              classic_byte_label (byte).text);
  return label;
}

/* Shows a value for each position of the pattern. */
static inline void
classic_show_by_position (SearchObserver *observer,
                          const char *table,
                          const char *row,
                          const SearchPluginPattern *pattern,
                          const guint32 *values)
{
  for (gsize j = 0; j < MIN (pattern->length, observer->max_columns); j++)
    observer->cell (observer, table, row, classic_position_label (j + 1, pattern->bytes[j]).text,
                    values[j]);
}

/* Shows a table of shifts, whose value for every byte outside the pattern is the pattern's length. */
static inline void
classic_show_shifts (SearchObserver *observer,
                     const char *row,
                     const SearchPluginPattern *pattern,
                     const guint32 *shifts)
{
  const char *table = _ ("By text byte");

  for (guint byte = 0; byte < CLASSIC_N_BYTES; byte++)
    if (memchr (pattern->bytes, (int) byte, pattern->length) != NULL)
      observer->cell (observer, table, row, classic_byte_label (byte).text, shifts[byte]);
  observer->cell (observer, table, row, _ ("other"), (gint64) pattern->length);
}

static inline void
classic_show_nothing (gconstpointer prepared, SearchObserver *observer)
{
}
