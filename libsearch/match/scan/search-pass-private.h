/* One pass over a source, a step at a time. Every match list comes from here. */
#pragma once

#include "libsearch/match/plan/search-plan-private.h"
#include "libsearch/match/search-matcher-private.h"
#include "search-source-private.h"

/* A batch stays in the first-level cache, beside the positions that it is made from. */
#define SEARCH_BATCH_CAPACITY 256

typedef struct
{
  gsize start;
  gsize end;
  guint32 needle;
} SearchOccurrence;

typedef struct
{
  SearchPlan *plan;
  SearchSource *source;
  SearchCursor *cursor;
  guint64 limit; /* No match ends past this. */
  guint64 stop;
  SearchBatchFunc func; /* NULL only counts. */
  gpointer user_data;
  GCancellable *cancellable;
  SearchWants wants;
  gboolean overlaps;
  gboolean notes_seen; /* The cursor's `seen` is wanted, so plugins get no more than they need. */

  /* The rest starts zeroed, and belongs to the pass. */
  gsize step;  /* How much text the next step should cover, */
  gsize slack; /* and how much more it needs, because the last one could not decide. */
  gboolean is_stopped;

  SearchMatch *matches;
  gsize n_matches;
  gsize n_blank; /* With independent hits: how many have been zeroed once. */
  gsize capacity;
  SearchRange *groups;

  const SearchChoice *narrow; /* NULL unless the pass surveys. */
  SearchFindings *findings;

  SearchFolded folded;
  SearchOccurrence *occurrences;
  gsize occurrences_capacity;
} SearchPass;

gboolean search_pass_run (SearchPass *self, GError **error);

/* Delivers the matches gathered so far. FALSE if the reader wants no more. */
gboolean search_pass_flush (SearchPass *self, guint64 done);

/* Each takes one step, moving the cursor if it can. */
gboolean search_pass_step_literal (SearchPass *self, GError **error);
gboolean search_pass_step_rules (SearchPass *self, GError **error);

/* search_runner_run_rules(), for a plan with a rule_folding. `text` holds the scan's bytes. */
gboolean search_run_rules_composed (const SearchPlan *plan,
                                    SearchSpan text,
                                    SearchRuleScan *scan,
                                    GError **error);

/* Fetches the window, and notes it as seen. */
gboolean search_pass_fetch (SearchPass *self, gsize before, guint64 end, GError **error);

/* The offset in the window from which on a match could reach past `end`; no less than `from`. */
gsize search_window_retreat (const SearchWindow *window,
                             const SearchNeedles *needles,
                             gsize from,
                             gsize end);

static inline guint64
search_subtract_or_zero (guint64 from, guint64 amount)
{
  return from - MIN (from, amount);
}
