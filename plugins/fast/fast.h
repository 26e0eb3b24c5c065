/* What the fast strategies share: confirming a candidate, and staying linear when that is slow. */
#pragma once

#include "config.h"

#include <glib/gi18n-lib.h>
#include <libsearch/search-plugin.h>
#include <string.h>

#define HEAD_LENGTH 16

typedef guint64 Head __attribute__ ((vector_size (HEAD_LENGTH), aligned (1), may_alias));

/* A pattern, with its first bytes laid out to be compared at once. */
typedef struct
{
  Head head;
  Head head_free_bits;
  SearchPluginPattern pattern;
} Needle;

void needle_init (Needle *self, const SearchPluginPattern *pattern);

/* How many bytes agree before the first that does not. The whole pattern must fit at `at`. */
gsize needle_count_equal (const Needle *self, const guint8 *at);

/* HEAD_LENGTH bytes must be readable at `at`, however short the pattern. */
static inline gboolean
needle_head_is_at (const Needle *self, const guint8 *at)
{
  Head differences = (*(const Head *) at | self->head_free_bits) ^ self->head;

  return (differences[0] | differences[1]) == 0;
}

static inline guint8
pattern_get_free_bits (const SearchPluginPattern *self, gsize index)
{
  return self->free_bits != NULL ? self->free_bits[index] : 0;
}

/* The share of the text that each byte value makes up. None is taken to be absent. */
typedef struct
{
  float of_byte[256];
} Shares;

void shares_init (Shares *self, const guint64 *frequencies);

/* The share of the text's bytes that one byte of a pattern matches. */
float shares_get (const Shares *self, const SearchPluginPattern *pattern, gsize index);

/* For each length of a matched prefix, from 0 to the pattern's: the length of its longest border. */
guint32 *borders_new (const SearchPluginPattern *pattern);

/* Whether comparing has cost so much more than the text is long that the scan should go linear. */
static inline gboolean
is_over_budget (gsize n_compared, gsize n_scanned, gsize pattern_length)
{
  /* Comparing takes eight bytes at a time, and the linear scan one. */
  return n_compared > 8 * n_scanned + 4 * pattern_length;
}

/* Reports the occurrences at some more starts from `*from` on, by Morris and Pratt's method, and
 * moves `*from` past those starts. FALSE if the scan should stop. */
gboolean scan_linearly (const SearchPluginPattern *pattern,
                        const guint32 *borders,
                        SearchScan *scan,
                        gsize *from);
