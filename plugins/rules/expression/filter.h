/* Finds an expression's clue in the text, and so tells an engine where to try.
 *
 * A vector kernel tests a few of the clue's bytes at every place, and tables check more of them at
 * the places left. From a clue, the engine's own `retreat` says how far back a match could start.
 */
#pragma once

#include "sieve.h"

#define MAX_CHECKS 8

typedef struct
{
  const Kernel *kernel;
  Sieve sieve;
  Span before;

  /* For each check and byte, the traces that allow it. */
  guint n_checks;
  guint offsets[MAX_CHECKS];
  guint32 allowed[MAX_CHECKS][256];
} Filter;

/* NULL if no clue is worth looking for, when the engine alone takes `engine_ns` for each byte. Sets
 * `detail` to a description of the engine with its filter. */
Filter *filter_new (const Syntax *syntax,
                    const SearchPluginRequest *request,
                    const char *engine,
                    double engine_ns,
                    char **detail);

/* A place from `floor` to `at` before which no match starts that reaches `at`. */
typedef gsize (*RetreatFunc) (gpointer engine, gsize floor, gsize at);

/* No match starts before `first`. Those that start before `end` are for the engine to find. */
typedef struct
{
  gsize first;
  gsize end;
} Starts;

/* A filter at work on one window. */
typedef struct
{
  const Filter *filter;
  SearchRuleScan *scan;
  RetreatFunc retreat;
  gpointer engine;

  /* The clues up to `searched` that have not been passed. */
  gsize searched;
  gsize n_clues;
  gsize next_clue;
  gsize clues[4 * LIST_ROOM];
  Candidates found;
  gboolean is_sparse; /* The last stretch had few candidates. */

  /* Where clues are dense, it rests. */
  guint n_given;
  gsize counted_from;
  gsize rest_length;
} FilterScan;

/* `filter` may be NULL. */
void filter_scan_init (FilterScan *self,
                       const Filter *filter,
                       SearchRuleScan *scan,
                       RetreatFunc retreat,
                       gpointer engine);

/* The next starts from `position` on, which never moves back. They may lie past `stop`, and `end`
 * may be inside a character. If it is past the window, more text is needed to say more. */
Starts filter_scan_next (FilterScan *self, gsize position, gsize stop);
