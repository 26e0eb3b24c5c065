#pragma once

#include <libsearch/search-plugin.h>

#include "alphabet.h"
#include "filter.h"

typedef struct
{
  gsize length; /* In characters. */

  /* For each symbol, the rows of the pattern that hold it, as blocks of bits. */
  guint64 *forward_rows;
  guint64 *backward_rows; /* Of the pattern read backwards. */

  Filter filter;
} Pattern;

/* A prepared search. */
typedef struct
{
  Alphabet *alphabet;
  Pattern *patterns;
  gsize n_patterns;
  gsize longest; /* In characters. */
  gsize max_edits;
  gboolean whole_word;

  /* Text this many bytes past a match's start cannot change it. */
  gsize horizon;

  gsize table_bytes;
  char *detail;
} Approximate;

gboolean approximate_scan (gconstpointer prepared, SearchRuleScan *scan, GError **error);
