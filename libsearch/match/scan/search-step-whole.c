/* The routes on which the plugin finds whole needles: in the text, or in a folded copy of it. */

#include "search-step-private.h"

typedef struct
{
  SearchStep *step;
  SearchRun run;
  const SearchPluginPattern *patterns;
  gsize base; /* Where the run's bytes start, in the window or the folded copy. */

  const SearchFolded *folded;
  const guint8 *folded_from;

  gboolean must_rerun;
} Finder;

typedef enum
{
  VERDICT_MATCH,
  VERDICT_REJECTED,
  VERDICT_COVERED,
  VERDICT_PAST_STEP,
} Verdict;

/* Only a match's range is written: the rest is zero, and stays so from one batch to the next. */
static inline __attribute__ ((always_inline)) SearchMatch *
write_matches (
    const Finder *finder, const gsize *starts, gsize n, SearchMatch *match, gboolean checks_end)
{
  typedef guint64 Pair __attribute__ ((vector_size (16), aligned (8), may_alias));
  const SearchStep *step = finder->step;
  gsize length = step->choice->longest;
  const guint8 *after = step->bytes + finder->base + length;
  Pair range = (Pair){ 0, length } + step->offset + finder->base;

#pragma GCC unroll 4
  for (gsize i = 0; i < n; i++)
    if (!checks_end || G_LIKELY (after[starts[i]] < SEARCH_FIRST_JOINING_LEAD) ||
        search_is_cut (step->needles->folding, step->text, after + starts[i]))
      *(Pair *) match++ = range + starts[i];
  return match;
}

/* Where occurrences cannot hide one another, dense ones spend their time here. */
static gboolean
take_independent (const gsize *starts, const guint32 *patterns, gsize n_hits, gpointer user_data)
{
  const Finder *finder = user_data;
  SearchStep *step = finder->step;
  SearchPass *pass = step->pass;
  const guint8 *last_end = step->bytes + finder->base + starts[n_hits - 1] + step->choice->longest;
  gboolean checks_end = step->choice->checks_ends;

  /* There is no byte to check after a match that ends the text. */
  gsize n_quick = n_hits - (last_end == step->text.end);

  for (gsize first = 0, n; first < n_quick; first += n)
    {
      SearchMatch *end;

      if (pass->n_matches == SEARCH_BATCH_CAPACITY &&
          !search_pass_flush (pass, step->offset + finder->base + starts[first]))
        return FALSE;
      n = MIN (n_quick - first, SEARCH_BATCH_CAPACITY - pass->n_matches);
      for (pass->n_blank = MAX (pass->n_blank, pass->n_matches);
           pass->n_blank < pass->n_matches + n; pass->n_blank++)
        pass->matches[pass->n_blank] = (SearchMatch){ 0 };
      end = pass->matches + pass->n_matches;
      end = checks_end ? write_matches (finder, starts + first, n, end, TRUE)
                       : write_matches (finder, starts + first, n, end, FALSE);
      pass->n_matches = end - pass->matches;
      if (pass->n_matches > 0 && !pass->overlaps)
        step->next = end[-1].end - step->offset;
    }
  return n_quick == n_hits ||
         search_step_offer (step, finder->base + starts[n_quick], last_end - step->bytes, 0);
}

static Verdict
judge_direct (const Finder *finder, gsize start, gsize end)
{
  const SearchStep *step = finder->step;
  SearchFolding folding = step->needles->folding;

  if (start >= step->to)
    return VERDICT_PAST_STEP;
  if (search_step_is_covered (step, start))
    return VERDICT_COVERED;
  if (step->choice->checks_ends &&
      !search_is_cut_after_letter (folding, step->text, step->bytes + end))
    return VERDICT_REJECTED;
  return VERDICT_MATCH;
}

/* Also turns the offsets from the folded copy's into the window's. */
static Verdict
judge_folded (const Finder *finder, gsize *start, gsize *end)
{
  const SearchStep *step = finder->step;
  SearchFolding folding = step->needles->folding;
  const guint8 *first;
  const guint8 *last;

  if (!search_folded_map_back (finder->folded, *start, start))
    return VERDICT_COVERED;
  first = finder->folded_from + *start;
  if (first >= step->bytes + step->to)
    return VERDICT_PAST_STEP;
  *start = first - step->bytes;
  if (first < step->bytes || search_step_is_covered (step, *start) ||
      !search_is_cut (folding, step->text, first))
    return VERDICT_COVERED;

  if (!search_folded_map_back (finder->folded, *end, end))
    return VERDICT_REJECTED;
  last = finder->folded_from + *end;
  if (search_folding_is_loose (folding) &&
      search_find_unit_start (folding, step->text, last) == last)
    last = search_find_match_end (folding, step->text, last);
  *end = last - step->bytes;
  return *end <= step->end && search_is_cut (folding, step->text, last) ? VERDICT_MATCH
                                                                        : VERDICT_REJECTED;
}

static gboolean
take_any (const gsize *starts, const guint32 *patterns, gsize n_hits, gpointer user_data)
{
  Finder *finder = user_data;
  SearchStep *step = finder->step;

  for (gsize i = 0; i < n_hits; i++)
    {
      guint32 needle = patterns != NULL ? patterns[i] : 0;
      gsize start = finder->base + starts[i];
      gsize end = start + finder->patterns[needle].length;
      Verdict verdict = finder->folded != NULL ? judge_folded (finder, &start, &end)
                                               : judge_direct (finder, start, end);

      if (verdict == VERDICT_PAST_STEP ||
          (verdict == VERDICT_MATCH && !search_step_offer (step, start, end, needle)))
        return FALSE;

      /* A shorter needle may match here, and the plugin was allowed to leave those out. */
      if (verdict == VERDICT_REJECTED && finder->run.longest_only)
        {
          finder->must_rerun = TRUE;
          finder->base += starts[i];
          return FALSE;
        }
    }
  return TRUE;
}

static gboolean
run_finder (
    Finder *finder, const SearchRunner *runner, const guint8 *bytes, gsize end, GError **error)
{
  const SearchStep *step = finder->step;

  finder->run.user_data = finder;
  finder->run.cancellable = step->pass->cancellable;
  finder->run.longest_only = step->needles->n > 1 && !step->pass->overlaps && !step->whole_word;
  do
    {
      finder->must_rerun = FALSE;
      finder->run.bytes = bytes + finder->base;
      finder->run.length = end - finder->base;
      if (!search_runner_run (runner, &finder->run, error))
        return FALSE;
      finder->run.longest_only = FALSE;
    }
  while (finder->must_rerun);
  return TRUE;
}

/* Counts all but the last few matches, which are listed so that the cursor ends up past them. */
static gboolean
count_bulk (Finder *finder, GError **error)
{
  const SearchStep *step = finder->step;
  SearchPass *pass = step->pass;
  guint64 count;

  if (pass->func != NULL || !step->choice->has_independent_hits || step->choice->checks_ends ||
      !search_runner_can_count (step->choice->runner) ||
      step->to - step->from <= step->choice->longest)
    return TRUE;

  finder->base = step->to - step->choice->longest;
  if (!search_runner_count (step->choice->runner, step->bytes + step->from,
                            step->to - 1 - step->from, &count, error))
    return FALSE;
  pass->cursor->n_matches += count;
  return TRUE;
}

gboolean
search_step_find_directly (SearchStep *self, GError **error)
{
  const SearchSource *source = self->pass->source;
  Finder finder = {
    .step = self,
    .run = { .text = source->is_flat ? source->text : NULL,
             .func = self->choice->has_independent_hits ? take_independent : take_any },
    .patterns = self->choice->patterns,
    .base = self->from,
  };

  return count_bulk (&finder, error) &&
         run_finder (&finder, self->choice->runner, self->bytes,
                     MIN (self->end, self->to + self->choice->longest - 1), error);
}

gboolean
search_step_find_by_folding (SearchStep *self, GError **error)
{
  SearchFolding folding = self->needles->folding;
  SearchFolded *folded = &self->pass->folded;
  const SearchRunner *runner =
      self->choice->route == SEARCH_ROUTE_FOLDED && self->choice->runner != NULL
          ? self->choice->runner
          : search_plan_get_folded_runner (self->pass->plan, error);
  Finder finder = {
    .step = self,
    .run = { .func = take_any },
    .patterns = self->needles->items,
    .folded = folded,
    .folded_from = search_find_unit_start (folding, self->text, self->bytes + self->from),
  };

  if (runner == NULL)
    return FALSE;
  search_fold (folding, self->text, finder.folded_from, self->bytes + self->end, folded);
  return run_finder (&finder, runner, folded->bytes, folded->length, error);
}
